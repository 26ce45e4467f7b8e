/* The header of a NumPy .npy array: a signature, and a Python dictionary that gives the type and the shape. A comment
 * may follow the dictionary, and NumPy ignores it. */

#ifndef SCREE_FORMAT_NPY_HEADER_H
#define SCREE_FORMAT_NPY_HEADER_H

#include "core/buffer.h"
#include "core/description.h"
#include "format/support/sample_type.h"

#include <stdio.h>

enum { SCREE_NPY_FIRST_BYTE = 0x93, SCREE_NPY_MAX_AXES = 32 };

/* Appends a header. `dtype` is as NumPy spells it, the sides are slowest first, and `comment` may be NULL. */
void scree_npy_add_header(const char *dtype, const int64_t *sides, int count, const char *comment, scree_buffer *bytes);

/* The same for a field: float32, shaped ([frames,] [depth,] height, width). */
void scree_npy_add_field_header(const scree_description *field, const char *comment, scree_buffer *bytes);

typedef struct scree_npy_header {
    scree_sample_type type;
    int64_t sides[SCREE_NPY_MAX_AXES];
    int axis_count;
    bool fortran_order;
    const char *comment; /* empty if there is none */
    char *text;
} scree_npy_header;

/* Leaves the file at the array's first item. Messages call it `name`. Either way the header is to be freed. */
bool scree_npy_read_header(FILE *file, const char *name, scree_npy_header *header, scree_error *error);
void scree_npy_header_free(scree_npy_header *header);

#endif
