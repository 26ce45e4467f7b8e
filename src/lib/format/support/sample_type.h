/* How one sample is stored. */

#ifndef SCREE_FORMAT_SUPPORT_SAMPLE_TYPE_H
#define SCREE_FORMAT_SUPPORT_SAMPLE_TYPE_H

#include "core/base.h"

typedef struct scree_sample_type {
    char kind;    /* as NumPy has it: f, i, u or b */
    uint8_t size; /* 1, 2, 4 or 8 */
    bool big_endian;
} scree_sample_type;

/* To float32. One that equals `void_value` becomes NaN, and so does one that is infinite or beyond ±1e37, as the
 * "no data" of many programs is. `bytes` may be the samples' own memory if a stored sample has their size. */
void scree_samples_to_floats(scree_sample_type type, double void_value, const void *bytes, int64_t count,
                             float *samples);

#endif
