/* A field that comes from outside: a file, a pipe, or the caller's memory. */

#ifndef SCREE_FORMAT_SOURCE_H
#define SCREE_FORMAT_SOURCE_H

#include "core/field.h"
#include "core/param.h"

#include <stdio.h>

/* What the user knows and a file may not say. All zeros is no hint. */
typedef struct scree_hints {
    enum { SCREE_ANY_AXES, SCREE_YX, SCREE_TYX, SCREE_ZYX, SCREE_TZYX } axes;
} scree_hints;

#define SCREE_AXES_NAMES "auto yx tyx zyx tzyx"

/* How one sample is stored. */
typedef struct scree_item {
    char kind; /* as NumPy has it: f, i, u or b */
    int size;
    bool big_endian;
} scree_item;

/* A reader parses a header into `shape` and `item`, and leaves `file` at the first sample. */
typedef struct scree_source {
    char *name;
    scree_field shape; /* it has samples if they are in memory */
    bool sequence;     /* it has an axis for frames, even if there is one */
    bool ranged;       /* the range is known */
    scree_item item;

    FILE *file;
    bool seekable; /* any thread may read any part; else they are read once, in order */
    int64_t start; /* the first sample's offset; in a pipe, the next sample's index */
    scree_arena arena;
} scree_source;

/* Opens a field of any format that scree reads; "-" is standard input. Finds its range if it states none. */
scree_source *scree_source_open(const char *path, const scree_hints *hints, scree_error *error);

/* Borrows the field's samples. */
scree_source *scree_source_of(const scree_field *field, scree_error *error);
void scree_source_free(scree_source *source);

/* Copies a pipe, before any of its samples are read, into a file with no name, so that they can be read again. */
bool scree_source_spool(scree_source *source, scree_error *error);

/* Samples [first, first + count) of all its frames together. */
bool scree_source_read(scree_source *source, int64_t first, int64_t count, float *samples, scree_error *error);

/* For readers: sets the shape from the sides of an array, slowest first. */
bool scree_source_shape(scree_source *source, const int64_t *sides, int count, unsigned axes, scree_error *error);

/* "PATH: message", as a failure. */
SCREE_PRINTF(3, 4) bool scree_source_fail(const scree_source *source, scree_error *error, const char *format, ...);

#endif
