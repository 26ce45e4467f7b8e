/* The ground's texture: bumps too fine for the field to hold, and patches of dry and lush land. */

#ifndef SCREE_VIEW_SUPPORT_GROUND_TEXTURE_H
#define SCREE_VIEW_SUPPORT_GROUND_TEXTURE_H

#include "view/support/texture_tile.h"

/* Slopes and heights of bumps, and an extra channel of broad patches. Each has a mean of 0 and a deviation of 1. The
 * first call makes it. */
const scree_tile *scree_grain_get(void);

/* How dry the land is at a point of the map, in deviations. The tile is turned, so that its repeats form no rows. */
static inline float scree_aridity(const scree_tile *grain, float x, float y)
{
    return scree_tile_read(grain, 150 * x + 70 * y, 150 * y - 70 * x).at[SCREE_EXTRA];
}

#endif
