/* A field that comes from outside: a file, a pipe, or the caller's memory. */

#ifndef SCREE_FORMAT_SOURCE_H
#define SCREE_FORMAT_SOURCE_H

#include "core/field.h"
#include "format/read_options.h"
#include "format/support/compress.h"
#include "format/support/sample_type.h"

#include <stdatomic.h>
#include <stdio.h>

typedef struct scree_source {
    char *name;
    scree_field shape; /* it has samples if they are in memory */
    bool sequence;     /* it has an axis for frames, even if there is one */
    bool ranged;       /* the range is known */
    bool fitted;       /* it has no header, and its shape is the plan's grid */
    scree_sample_type item;
    double void_value; /* NaN if there is none */
    double cell;       /* a sample's width in the units of the values; 0 if that is not known */

    FILE *file;
    bool seekable;    /* any thread may read any part; else they are read once, in order */
    int64_t start;    /* the first sample's offset; in a pipe, the next sample's index */
    atomic_bool lost; /* a read has failed */
    scree_arena arena;
} scree_source;

/* Opens a field of any format that scree reads; "-" is standard input. Finds its range if it states none. */
scree_source *scree_source_open(const char *path, const scree_read_options *hints, scree_error *error);

/* Borrows the field's samples. */
scree_source *scree_source_of(const scree_field *field, scree_error *error);
void scree_source_free(scree_source *source);

/* Copies a pipe, before any of its samples are read, into a file with no name, so that they can be read again. */
bool scree_source_spool(scree_source *source, scree_error *error);

/* Samples [first, first + count) of all its frames together. */
bool scree_source_read(scree_source *source, int64_t first, int64_t count, float *samples, scree_error *error);

/* Of all its samples, which tells one version of a file from another. */
bool scree_source_checksum(scree_source *source, scree_checksum *checksum, scree_error *error);

static inline int64_t scree_source_count(const scree_source *source)
{
    return source->shape.width * source->shape.height * source->shape.depth * source->shape.frames;
}

/* "PATH: message", as a failure. */
SCREE_PRINTF(3, 4) void scree_source_set_error(const scree_source *source, scree_error *error, const char *format, ...);
#define scree_source_fail(...) (scree_source_set_error(__VA_ARGS__), scree_false())

#endif
