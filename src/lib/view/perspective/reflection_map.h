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

typedef struct scree_facet {
    scree_reflection seen;
    float wet;   /* 1 on water; on dry land both this and `seen` are 0 */
    float depth; /* from the eye, by way of the water, to the land; infinity for the sky */
} scree_facet;

typedef struct scree_mirror {
    int64_t width, height;
    scree_facet *at;
} scree_mirror;

/* A map of the right size for a depth buffer, with no texels allocated yet. */
static inline scree_mirror scree_mirror_for(const scree_depths *depths)
{
    return (scree_mirror){(depths->width + 1) / 2, (depths->height + 1) / 2};
}

/* The reflection at (x, y) in the picture. Ripples shift it by `right` and `down`, and blur it vertically by
 * `smear`. All are in pixels. */
scree_reflection scree_mirror_read(const scree_mirror *mirror, float x, float y, float right, float down, float smear);

#endif
