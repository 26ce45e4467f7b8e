/* Where water goes. It leaves at outlets: the sea, voids, and edges. A sphere and a periodic field have no edges, and
 * land with no outlet drains to its lowest sample. */

#ifndef SCREE_STEP_HYDROLOGY_DRAINAGE_H
#define SCREE_STEP_HYDROLOGY_DRAINAGE_H

#include "step/support/terrain.h"

enum { SCREE_DRAINAGE_BYTES = 21 }; /* a sample */

typedef struct scree_drainage {
    /* Every sample, each after its receiver. Voids and the sea come first, and the rest as a rising flood reaches
     * them, so the samples of a depression are together. */
    int32_t *order;
    int32_t *receiver; /* the neighbour that a sample drains to; an outlet's is itself */
    uint8_t *states;
    uint64_t *heap;
} scree_drainage;

/* Finds memory for it in the terrain's arena. */
bool scree_drainage_start(scree_drainage *drainage, const scree_terrain *terrain);

/* Routes water over `surface`, which need not be the ground. `seed` varies the choice among ways down. */
bool scree_drain(scree_drainage *drainage, const scree_terrain *terrain, const float *surface, uint64_t seed);

/* The area that drains through each sample, as a share of the unit square. */
bool scree_drainage_flow(const scree_drainage *drainage, const scree_terrain *terrain, float *flow);

/* Places [first, last) in the order, whose samples all lie under the level at which they spill. */
typedef struct scree_depression {
    int32_t first, last;
    float level;
} scree_depression;

/* Moves on to the next depression of the surface that was drained, from {0}. False when there are no more. */
bool scree_next_depression(const scree_drainage *drainage, const scree_terrain *terrain, const float *surface,
                           scree_depression *depression);

#endif
