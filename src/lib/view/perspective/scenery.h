/* All that the mountain view shows at one frame, and how that becomes pixels. */

#ifndef SCREE_VIEW_PERSPECTIVE_SCENERY_H
#define SCREE_VIEW_PERSPECTIVE_SCENERY_H

#include "view/perspective/clouds.h"
#include "view/perspective/forest_3d.h"
#include "view/perspective/lighting.h"
#include "view/perspective/material.h"
#include "view/perspective/reflection_map.h"
#include "view/perspective/ripples.h"

enum { SCREE_MAX_RAYS = 4 };

typedef struct scree_scenery {
    scree_camera camera;
    scree_sky sky;
    scree_ground ground;
    scree_light_maps light_maps;
    scree_materials materials;
    scree_depth_buffer depths;
    scree_reflection_map reflections; /* its size is 0 if there is no water */
    scree_ripples ripples;
    int rays;            /* a pixel on a silhouette gets rays × rays of them */
    scree_cloud *clouds; /* from the lowest up */
    int cloud_count;
    scree_forest_3d *trees; /* NULL if there are no plants */
} scree_scenery;

/* Paints rows [first, last). Fails only when memory is short. */
bool scree_scenery_paint(const scree_scenery *scenery, int32_t first, int32_t last, uint32_t *pixels);

#endif
