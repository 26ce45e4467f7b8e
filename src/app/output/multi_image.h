/* The outputs that bind many pictures into one file: `sheet` and `apng`. */

#ifndef OUTPUT_MULTI_IMAGE_H
#define OUTPUT_MULTI_IMAGE_H

#include "profile/output_files.h"

#include <stdio.h>

/* A PNG, and what it is called. */
typedef struct leaf {
    FILE *file; /* NULL if there is no picture */
    scree_buffer name, label;
} leaf;

/* Fills in an empty leaf, which the album closes. It is asked in order, and a sheet may skip some. */
typedef bool leaf_opener(void *context, int64_t index, leaf *into, scree_error *error);

typedef struct album {
    const output *output;
    scree_size picture; /* the size of the first */
    int64_t count;
    int64_t period; /* if not 0, the pictures come in runs of this many, which make good rows */
    leaf_opener *open;
    void *context;
    const char *profile; /* text for the file to carry, or NULL */
} album;

album album_of_frames(const output *o, const scree_plan *plan, leaf_opener *open, void *context);

/* Opens a file as a leaf's picture. */
bool leaf_open(leaf *l, const char *folder, const char *name, scree_error *error);

/* Leaves that the callback does not label are labelled as frames. */
bool album_write(const album *a, scree_file_writer *out, const scree_host *host, scree_error *error);

#endif
