/* All that the mountain view shows at one frame, and how that becomes pixels. */

#ifndef SCREE_VIEW_SCENERY_H
#define SCREE_VIEW_SCENERY_H

#include "view/clouds.h"
#include "view/light.h"
#include "view/material.h"

typedef struct scree_scenery {
    scree_camera camera;
    scree_sky sky;
    scree_ground ground;
    scree_exposure exposure;
    scree_materials materials;
    scree_depths depths;
    scree_cloud *clouds; /* from the lowest up */
    int cloud_count;
} scree_scenery;

void scree_scenery_paint(const scree_scenery *scenery, int32_t row, uint32_t *pixels);

#endif
