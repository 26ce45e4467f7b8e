/* One file under a name that the user chose, or a pipe, with the sidecar and the by-products that go with it. */

#ifndef SCREE_FORMAT_NAMED_FILE_H
#define SCREE_FORMAT_NAMED_FILE_H

#include "format/format.h"

#include <stdio.h>

/* One that is {0} is closed. */
typedef struct scree_named_file {
    char *path;
    scree_file_writer writer;   /* for the caller to write the file's own bytes to */
    scree_file_writer products; /* beside a file */
    FILE *waiting_products;     /* in a pipe, those that must wait for the field's last frame */
} scree_named_file;

/* Whether a path is standard output ("-"), a pipe or a device. */
bool scree_path_is_piped(const char *path);

/* Whether by-products can go with a format's file: they need a sidecar, or in a pipe a description in the head. */
bool scree_format_carries_products(const scree_format *format, bool piped);

/* Either way the file is to be freed. */
bool scree_named_file_open(scree_named_file *file, const char *path, scree_error *error);

/* Adds to the series of by-products (format/by_products.h), after the frame that they belong to has been written. */
bool scree_named_file_add_products(scree_named_file *file, const scree_layout *layout, const scree_buffer *bytes,
                                   scree_error *error);

/* Writes the sidecar, and gives the files their names. */
bool scree_named_file_keep(scree_named_file *file, const scree_layout *layout, scree_error *error);

/* Removes what was not kept. */
void scree_named_file_free(scree_named_file *file);

#endif
