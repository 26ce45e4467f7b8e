/* What the recursive methods share. They tile the plane with root cells half a world unit wide, as wide as
 * superposition's coarsest. Level 0 gives the cells' corners their heights, and each later level splits what the one
 * before left, and displaces the new points.
 *
 * A displacement is a normal deviate drawn from the seed, the level and the point's position alone. So no height
 * depends on the order of visits, and neighbours agree on the side that they share: Fournier's internal and external
 * consistency. */

#ifndef SCREE_METHOD_SUBDIVIDE_LEVELS_H
#define SCREE_METHOD_SUBDIVIDE_LEVELS_H

#include "core/hash.h"
#include "method/support/common_keys.h"

enum { SCREE_ROOT_CELLS = 2 /* in a world unit */, SCREE_MAX_LEVELS = 64 };

#define SCREE_LEVEL_KEYS(options) \
    SCREE_HURST_KEY(options), SCREE_AMPLITUDE_KEY(options), \
    { \
        SCREE_PARAM(options, levels), .initial = "auto", .words = "auto", .min = 1, .max = SCREE_MAX_LEVELS, \
                                      .help = "stops the displacing early; auto goes down to one sample" \
    }

static inline bool scree_level_is_displaced(int64_t levels, int level)
{
    return levels == SCREE_WORD || level < levels;
}

/* Where a sample lies on one axis: in the root cell `cell`, and offset / width of the way through it, where width is
 * the grid's. Whole numbers keep this exact at any distance. */
typedef struct scree_root_position {
    int64_t cell, offset;
} scree_root_position;

/* Fills a patch that lies within one root cell, where its first sample is at (x, y). */
typedef void scree_root_fill(const scree_node *node, scree_root_position x, scree_root_position y, scree_patch patch);

/* Divides a patch along the borders of the root cells, and calls `fill` for each piece. */
void scree_fill_roots(const scree_node *node, scree_patch patch, scree_root_fill *fill);

/* The normal deviate of a level's point (i, j). */
float scree_normal_deviate(scree_hash_keys keys, int64_t i, int64_t j);

#endif
