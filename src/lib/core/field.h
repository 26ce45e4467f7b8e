/* Rectangles of samples. */

#ifndef SCREE_CORE_FIELD_H
#define SCREE_CORE_FIELD_H

#include "core/base.h"

#include <scree/field.h>

enum { SCREE_LONGEST_SIDE = 1 << 20 }; /* of anything that is written, or held whole */

/* Whether floats can span it, and tell its ends apart. */
static inline bool scree_range_is_usable(scree_range range)
{
    return range.low >= -1e37 && range.high <= 1e37 && range.high - range.low >= 1e-30;
}

typedef struct scree_window {
    int64_t x, y, width, height;
} scree_window;

/* A window of one plane, and the memory for it: sample (x + i, y + j) is samples[j * stride + i]. */
typedef struct scree_patch {
    int64_t x, y, width, height, z;
    float *samples;
    int64_t stride;
} scree_patch;

static inline scree_window scree_patch_window(scree_patch patch)
{
    return (scree_window){patch.x, patch.y, patch.width, patch.height};
}

static inline bool scree_window_contains(scree_window outer, scree_window inner)
{
    return inner.x >= outer.x && inner.x + inner.width <= outer.x + outer.width && inner.y >= outer.y &&
           inner.y + inner.height <= outer.y + outer.height;
}

static inline float *scree_patch_row(scree_patch patch, int64_t row)
{
    return patch.samples + row * patch.stride;
}

/* Rows [first, first + count) of a patch, or as many as it has. */
static inline scree_patch scree_patch_rows(scree_patch patch, int64_t first, int64_t count)
{
    patch.samples = scree_patch_row(patch, first);
    patch.y += first;
    patch.height = scree_min(count, patch.height - first);
    return patch;
}

/* The same for columns. */
static inline scree_patch scree_patch_columns(scree_patch patch, int64_t first, int64_t count)
{
    patch.samples += first;
    patch.x += first;
    patch.width = scree_min(count, patch.width - first);
    return patch;
}

static inline scree_patch scree_patch_of(scree_window window, int64_t z, float *samples)
{
    return (scree_patch){window.x, window.y, window.width, window.height, z, samples, window.width};
}

/* A patch that is `margin` samples larger on each side, with new memory, which is NULL if there is none to be had. */
scree_patch scree_patch_around(scree_patch patch, int64_t margin);

/* Turns its rows upside down. */
void scree_patch_flip(scree_patch patch);

/* How many rows of this width make one short task. It depends on nothing else, so that neither do files and sums. */
int64_t scree_band_rows(int64_t width);

/* One cleared block for a header and then a grid of samples or pixels with these sides, to be released with free(). */
void *scree_grid_alloc(size_t header, const int64_t *sides, size_t count, scree_error *error);

#endif
