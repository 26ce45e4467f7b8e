/* A source is a field that comes from outside: a file, a pipe, or the caller's memory. */

#ifndef SCREE_FORMAT_SOURCE_H
#define SCREE_FORMAT_SOURCE_H

#include "core/op.h"
#include "format/read_options.h"
#include "format/support/compress.h"
#include "format/support/sample_type.h"

#include <stdatomic.h>
#include <stdio.h>

/* The by-products that came with a source (format/by_products.h). */
typedef struct scree_source_products {
    /* What the description says. */
    scree_product_names names;
    bool in_own_file; /* if not, they follow the samples */
    uint32_t crc;     /* of that file; and once they are found, of all their bytes */

    /* What was found. */
    int count;
    struct scree_source_product {
        scree_short_text name;
        scree_port_type type;
        scree_range range;
        double rise;
    } at[SCREE_MAX_PORTS - 1];
    FILE *file;
    int64_t start, end;
    struct scree_byte_span {
        int64_t offset, size;
    } * spans; /* of each frame of each: spans[frame * count + product] */
} scree_source_products;

typedef struct scree_source {
    char *name;
    scree_description description;
    bool has_range;     /* the file states it; if not, opening it finds the least and greatest value */
    bool sized_by_plan; /* it has no header, and its size is that of the plan's grid */
    scree_sample_type type;
    double void_value;  /* NaN if there is none */
    double ground_cell; /* a sample's width in the units of the values; 0 if that is not known */
    char *warning;      /* something that was ignored in opening it, or NULL */
    scree_source_products products;

    float *samples; /* if they are all in memory */
    FILE *file;
    bool seekable;    /* any thread may read any part; otherwise the samples are read once, in order */
    int64_t start;    /* the first sample's offset; in a pipe, the next sample's index */
    atomic_bool lost; /* a read has failed */
    atomic_uint_least64_t known_checksum; /* 0 until the samples' CRC-32 is taken; then that, plus 2^32 */
    scree_arena arena;
} scree_source;

/* Opens a field of any format that scree reads; "-" is standard input. */
scree_source *scree_source_open(const char *path, const scree_read_options *options, scree_error *error);

/* Borrows the field's samples and by-products. */
scree_source *scree_source_of(const scree_field *field, scree_error *error);
void scree_source_free(scree_source *source);

/* Copies a pipe, before any of its samples are read, into a temporary file, so that they can be read again. */
bool scree_source_spool(scree_source *source, scree_error *error);

/* Samples [first, first + count) of all its frames together. */
bool scree_source_read(scree_source *source, int64_t first, int64_t count, float *samples, scree_error *error);

/* The CRC-32 of all its samples, which tells one version of a file from another. It is taken once. */
bool scree_source_crc(scree_source *source, uint32_t *crc, scree_error *error);

/* A hash of its samples, description and by-products; 0 for a pipe, or if it cannot be read. */
uint64_t scree_source_digest(scree_source *source);

static inline int64_t scree_source_count(const scree_source *source)
{
    return scree_frame_samples(&source->description) * source->description.frames;
}

/* "PATH: message", as a failure. */
SCREE_PRINTF(3, 4) void scree_source_set_error(const scree_source *source, scree_error *error, const char *format, ...);
#define scree_source_fail(...) (scree_source_set_error(__VA_ARGS__), scree_false())

/* Sets the warning, unless there is one. */
SCREE_PRINTF(2, 3) void scree_source_warn(scree_source *source, const char *format, ...);

#endif
