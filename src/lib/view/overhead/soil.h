/* Dry and lush patches, sand and scree, for the terrain palette in a view from above. */

#ifndef SCREE_VIEW_OVERHEAD_SOIL_H
#define SCREE_VIEW_OVERHEAD_SOIL_H

#include "view/support/common_keys.h"
#include "view/support/texture_tile.h"

typedef struct scree_soil {
    const scree_tile *grain; /* which spans one world unit, so a field that tiles still does */
    float strength;
    float shore, unit; /* the value where land begins, and the inverse of the range's height */
    float barren;      /* the share of the range, over the shore, where patches end */
    float beach;       /* 1, or 0 with no sea */
    float slope;       /* of a difference of 1 across two samples */
    uint64_t step;     /* across the grain from one sample to the next, where a side is 2^64 */
} scree_soil;

/* Tints the colours of one row of `ground`, but for its first and last samples, which only give slopes. `sediment` is
 * for the same samples as `pixels`, or NULL. */
void scree_soil_tint(const scree_soil *soil, scree_patch ground, const float *sediment, int64_t row, uint32_t *pixels);

#endif
