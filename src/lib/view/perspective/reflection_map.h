/* An image of the land and clouds that still water would reflect, with a texel at every second corner of the picture's
 * pixels. view/perspective/reflection.h fills it. */

#ifndef SCREE_VIEW_PERSPECTIVE_REFLECTION_MAP_H
#define SCREE_VIEW_PERSPECTIVE_REFLECTION_MAP_H

#include "view/perspective/ground.h"

/* The reflected light of land and clouds, and the share of the sky that they hide. */
typedef struct scree_reflection {
    scree_vec3 light;
    float cover;
} scree_reflection;

typedef struct scree_reflection_texel {
    scree_reflection seen;
    float wet;   /* 1 on water; on dry land both this and `seen` are 0 */
    float depth; /* from the eye, by way of the water, to the land; infinity for the sky */
} scree_reflection_texel;

typedef struct scree_reflection_map {
    int64_t width, height;
    scree_reflection_texel *at;
} scree_reflection_map;

/* A map of the right size for a depth buffer, with no texels allocated yet. */
static inline scree_reflection_map scree_reflection_map_for(const scree_depth_buffer *depths)
{
    return (scree_reflection_map){(depths->width + 1) / 2, (depths->height + 1) / 2};
}

/* The reflection at (x, y) in the picture. Ripples shift it by `right` and `down`, and blur it vertically by
 * `smear`. All are in pixels. */
scree_reflection scree_reflection_map_read(const scree_reflection_map *reflections, float x, float y, float right,
                                           float down, float smear);

#endif
