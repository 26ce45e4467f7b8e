/* Shades the land and the water, a buffer of fragments at a time. */

#ifndef SCREE_VIEW_PERSPECTIVE_SURFACE_H
#define SCREE_VIEW_PERSPECTIVE_SURFACE_H

#include "view/perspective/scenery.h"

/* A position in the picture that shows land or water and is waiting to be shaded. `share` of its light is added to
 * `*pixel`. */
typedef struct scree_fragment {
    float x, y;
    float nearest, farthest; /* bounds on its depth, which are equal if that is known */
    scree_vec3 share, *pixel;
} scree_fragment;

typedef struct scree_fragment_buffer {
    scree_fragment at[SCREE_PACKET_RAYS];
    int count;
    bool mirrored; /* the fragments are seen in a reflection, and their depths include the way to the water */
} scree_fragment_buffer;

/* Adds each fragment's light to its pixel, and empties the buffer. */
void scree_fragments_shade(const scree_scenery *scenery, scree_fragment_buffer *fragments);

/* Adds a fragment, and shades the buffer if that fills it. */
static inline void scree_fragments_add(const scree_scenery *scenery, scree_fragment_buffer *fragments,
                                       scree_fragment fragment)
{
    fragments->at[fragments->count++] = fragment;
    if (fragments->count == SCREE_PACKET_RAYS)
        scree_fragments_shade(scenery, fragments);
}

#endif
