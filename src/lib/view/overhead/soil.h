/* Dry and lush patches, sand and scree, for the terrain palette in a view from above. */

#ifndef SCREE_VIEW_OVERHEAD_SOIL_H
#define SCREE_VIEW_OVERHEAD_SOIL_H

#include "view/support/common_keys.h"
#include "view/support/texture_tile.h"

typedef struct scree_soil {
    /* The ground's texture; it spans one world unit, so the picture of a periodic field still tiles. */
    const scree_tile *tile;
    float strength;
    float shore, unit; /* the value where land begins, and 1 / (high - low) of the range */
    float barren;      /* the height over the shore where dry patches end, as a share of the range */
    float beach;       /* 1, or 0 with no sea */
    float slope;       /* rise over run, for a difference of 1 between a sample's two neighbours */
    uint64_t step;     /* the distance between samples on the tile, whose side counts as 2^64 */
} scree_soil;

/* Tints the pixels of one row of `ground`. The row's first and last samples have no pixels and only give slopes.
 * `sediment` has a value for each pixel, or is NULL. */
void scree_soil_tint(const scree_soil *soil, scree_patch ground, const float *sediment, int64_t row, uint32_t *pixels);

#endif
