/* One plane of a bounded field at every halving of its size, with its voids filled in from the land around them. */

#ifndef SCREE_VIEW_PERSPECTIVE_PYRAMID_H
#define SCREE_VIEW_PERSPECTIVE_PYRAMID_H

#include "core/scene.h"

typedef struct scree_pyramid {
    scree_patch levels[22]; /* from SCREE_LONGEST_SIDE down to one sample */
    int count;
    unsigned wraps;
    scree_arena arena; /* the caller frees it, whether or not building succeeds */
} scree_pyramid;

double scree_pyramid_memory(const scree_port *port);
bool scree_pyramid_build(scree_pyramid *pyramid, const scree_port *port, const scree_scene *scene, int64_t plane,
                         scree_error *error);

/* Fills a patch, anywhere, of the grid that takes one sample in every 2^halvings. */
void scree_pyramid_read(const scree_pyramid *pyramid, int halvings, scree_patch patch);

#endif
