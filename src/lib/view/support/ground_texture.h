/* The ground's texture: bumps too fine for the field to hold, and patches of dry and lush land. */

#ifndef SCREE_VIEW_SUPPORT_GROUND_TEXTURE_H
#define SCREE_VIEW_SUPPORT_GROUND_TEXTURE_H

#include "view/support/texture_tile.h"

/* The texture's tile, which the first call makes. It holds the slopes and heights of the bumps, and broad patches in
 * its extra channel. Each channel has a mean of 0 and a standard deviation of 1. */
const scree_tile *scree_ground_texture(void);

/* How dry the land is at (x, y) on the map, in standard deviations. The tile is rotated, so that its repeats do not
 * line up in visible rows. */
static inline float scree_aridity(const scree_tile *tile, float x, float y)
{
    return scree_tile_read(tile, 150 * x + 70 * y, 150 * y - 70 * x).at[SCREE_TILE_EXTRA];
}

#endif
