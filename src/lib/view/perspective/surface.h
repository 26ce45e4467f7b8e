/* The light that leaves the land and the sea. */

#ifndef SCREE_VIEW_PERSPECTIVE_SURFACE_H
#define SCREE_VIEW_PERSPECTIVE_SURFACE_H

#include "view/perspective/scenery.h"

/* A point of the picture that shows land or sea, and the share of the light from there that goes to a pixel. */
typedef struct scree_sample {
    float x, y;
    float nearest, farthest; /* bounds on its depth, which are equal if that is known */
    scree_vec3 share, *pixel;
} scree_sample;

typedef struct scree_batch {
    scree_sample at[SCREE_BUNDLE];
    int count;
    bool mirrored; /* the samples are seen in water, and their depths are by way of it */
} scree_batch;

/* Adds each sample's light to its pixel, and empties the batch. */
void scree_batch_shade(const scree_scenery *scenery, scree_batch *batch);

static inline void scree_batch_add(const scree_scenery *scenery, scree_batch *batch, scree_sample sample)
{
    batch->at[batch->count++] = sample;
    if (batch->count == SCREE_BUNDLE)
        scree_batch_shade(scenery, batch);
}

#endif
