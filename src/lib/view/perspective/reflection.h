/* The land and clouds that still water would reflect, at every other corner of the picture's pixels. */

#ifndef SCREE_VIEW_PERSPECTIVE_REFLECTION_H
#define SCREE_VIEW_PERSPECTIVE_REFLECTION_H

#include "view/perspective/ground.h"

struct scree_scenery;

/* Light that comes instead of the sky's, and the share of the sky that it hides. */
typedef struct scree_reflection {
    scree_vec3 light;
    float cover;
} scree_reflection;

typedef struct scree_facet {
    scree_reflection seen;
    float wet;   /* 1 on water; elsewhere it and what is seen are 0 */
    float depth; /* from the eye, by way of the water, to the land; infinity for the sky */
} scree_facet;

typedef struct scree_mirror {
    int64_t width, height;
    scree_facet *at;
} scree_mirror;

static inline scree_mirror scree_mirror_for(const scree_depths *depths)
{
    return (scree_mirror){(depths->width + 1) / 2, (depths->height + 1) / 2};
}

/* The first finds the water and the depths, once the picture's own are known. The second finds what is seen there. */
bool scree_mirror_trace(struct scree_scenery *scenery, const scree_host *host, scree_error *error);
bool scree_mirror_shade(struct scree_scenery *scenery, const scree_host *host, scree_error *error);

/* What is reflected at a point of the picture, where ripples shift that by some pixels and smear it up and down. */
scree_reflection scree_mirror_read(const scree_mirror *mirror, float x, float y, float right, float down, float smear);

#endif
