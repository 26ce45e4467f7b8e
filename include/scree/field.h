/* Fields and pictures in memory. */

#ifndef SCREE_FIELD_H
#define SCREE_FIELD_H

#include <scree/base.h>

typedef struct scree_range {
    double low, high;
} scree_range;

/* Samples are ordered by frame, depth, row and column. Row 0 is north, and NaN marks a void.
 *
 * A field that the library returns also remembers its seed, its wrapping, its place on the map and its by-products,
 * such as lakes. One that the caller builds or copies has only these members. */
typedef struct scree_field {
    int64_t width, height, depth, frames;
    scree_range range; /* the values that become black and white */
    double rise;       /* how tall the range stands, as a share of the width */
    float *samples;
} scree_field;

/* Pixels are 0xRRGGBB in sRGB, by row from the top. */
typedef struct scree_picture {
    int64_t width, height;
    uint32_t *pixels;
} scree_picture;

/* A field of zeros with the range [-1, 1]. The caller frees it. */
SCREE_API scree_field *scree_field_new(int64_t width, int64_t height, int64_t depth, int64_t frames,
                                       scree_error *error);
SCREE_API void scree_field_free(scree_field *field);

/* A black picture. The caller frees it. */
SCREE_API scree_picture *scree_picture_new(int64_t width, int64_t height, scree_error *error);
SCREE_API void scree_picture_free(scree_picture *picture);

#endif
