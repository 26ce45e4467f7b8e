/* Shades the land and the water, a buffer of fragments at a time. */

#ifndef SCREE_VIEW_PERSPECTIVE_SURFACE_H
#define SCREE_VIEW_PERSPECTIVE_SURFACE_H

#include "view/perspective/scenery.h"

/* A position in the picture that shows land or water and is waiting to be shaded. `share` of its light is added to
 * `*pixel`. */
typedef struct scree_sample {
    float x, y;
    float nearest, farthest; /* bounds on its depth, which are equal if that is known */
    scree_vec3 share, *pixel;
} scree_sample;

typedef struct scree_batch {
    scree_sample at[SCREE_BUNDLE];
    int count;
    bool mirrored; /* the fragments are seen in a reflection, and their depths include the way to the water */
} scree_batch;

/* Adds each fragment's light to its pixel, and empties the buffer. */
void scree_batch_shade(const scree_scenery *scenery, scree_batch *batch);

/* Adds a fragment, and shades the buffer if that fills it. */
static inline void scree_batch_add(const scree_scenery *scenery, scree_batch *batch, scree_sample sample)
{
    batch->at[batch->count++] = sample;
    if (batch->count == SCREE_BUNDLE)
        scree_batch_shade(scenery, batch);
}

#endif
