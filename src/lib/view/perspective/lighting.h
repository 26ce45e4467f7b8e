/* Light maps of the ground: how much sun and sky each sample sees, and how well snow and soil lie on it. */

#ifndef SCREE_VIEW_PERSPECTIVE_LIGHTING_H
#define SCREE_VIEW_PERSPECTIVE_LIGHTING_H

#include "view/perspective/ground.h"

/* Three maps for each ring of the ground, with a byte for each sample. Sun (shadows) and sky (ambient occlusion) run
 * from 0 to 1. Shelter is the cosine of the hillside's slope, raised in hollows and lowered on ridges. Sky and
 * shelter are computed only within the camera's field of view. */
typedef struct scree_light_maps {
    uint8_t *sun[SCREE_MAX_LOD_RINGS], *sky[SCREE_MAX_LOD_RINGS], *shelter[SCREE_MAX_LOD_RINGS];
} scree_light_maps;

enum { SCREE_LIGHT_MAP_ONE = 220 }; /* the byte that stands for 1; shelter can exceed it */

/* `sun` points at the sun. The first call takes the maps' memory from `arena`. */
bool scree_light_maps_compute(scree_light_maps *light_maps, const scree_ground *ground, const scree_camera *camera,
                              scree_vec3 sun, const scree_host *host, scree_arena *arena, scree_error *error);

/* Interpolates one of the maps bilinearly, in fixed point with 8 fractional bits on each axis. */
static inline float scree_light_map_read(const scree_lod_ring *ring, const uint8_t *map, scree_lod_position position)
{
    const uint8_t *above = map + position.row * ring->window.width + position.column,
                  *below = above + ring->window.width;
    const int32_t across = (int32_t)(256 * position.across), down = (int32_t)(256 * position.down);
    const int32_t upper = 256 * above[0] + across * (above[1] - above[0]);
    const int32_t lower = 256 * below[0] + across * (below[1] - below[0]);
    return (float)(256 * upper + down * (lower - upper)) * (1.0F / (256 * 256 * SCREE_LIGHT_MAP_ONE));
}

#endif
