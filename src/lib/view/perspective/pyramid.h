/* A mipmap pyramid: one plane of a bounded field at every halving of its size. Voids are filled in from the land
 * around them. */

#ifndef SCREE_VIEW_PERSPECTIVE_PYRAMID_H
#define SCREE_VIEW_PERSPECTIVE_PYRAMID_H

#include "core/scene.h"

enum { SCREE_PYRAMID_LEVELS = 22 }; /* enough to halve SCREE_LONGEST_SIDE down to one sample */

typedef struct scree_pyramid {
    scree_patch levels[SCREE_PYRAMID_LEVELS];
    int count;
    unsigned wraps;
} scree_pyramid;

double scree_pyramid_memory(const scree_port *port);

/* The pyramid of one plane of a port, from the scene's cache or built anew. It does not depend on the camera. It lasts
 * until `holder` is freed. */
const scree_pyramid *scree_pyramid_of(const scree_port *port, const scree_scene *scene, int64_t plane,
                                      scree_arena *holder, scree_error *error);

/* Fills a patch of the grid that takes one sample in every 2^halvings. The patch may lie outside the field, which is
 * then mirrored or repeated. */
void scree_pyramid_read(const scree_pyramid *pyramid, int halvings, scree_patch patch);

#endif
