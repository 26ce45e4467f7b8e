/* Flow routing: which neighbour each sample drains to, and how much land drains through it. Water leaves at outlets,
 * which are the sea, voids and edges. A sphere and a periodic field have no edges, and land with no outlet drains to
 * its lowest sample. */

#ifndef SCREE_STEP_HYDROLOGY_DRAINAGE_H
#define SCREE_STEP_HYDROLOGY_DRAINAGE_H

#include "step/support/terrain.h"

/* The memory to allow for each sample: the four arrays of a scree_drainage, and a float's worth for a small array of
 * the caller's. */
enum { SCREE_DRAINAGE_BYTES = 2 * sizeof(int32_t) + sizeof(uint8_t) + sizeof(uint64_t) + sizeof(float) };

typedef struct scree_drainage {
    /* The index of every sample, each after its receiver. Voids and the sea come first. The rest follow as a rising
     * flood reaches them, so the samples of a depression are consecutive. */
    int32_t *order;
    int32_t *receiver; /* the neighbour that a sample drains to; an outlet's is itself */
    uint8_t *states;   /* working memory: how far the flood has got with each sample */
    uint64_t *heap;    /* working memory: the priority queue */
} scree_drainage;

/* Allocates the arrays in the terrain's arena. */
bool scree_drainage_allocate(scree_drainage *drainage, const scree_terrain *terrain);

/* Fills in `order` and `receiver` for water that runs over `surface`, which need not be the ground. `seed` varies the
 * random choice among lower neighbours. */
bool scree_drainage_route(scree_drainage *drainage, const scree_terrain *terrain, const float *surface, uint64_t seed);

/* Flow accumulation: the area that drains through each sample, as a share of the unit square. */
bool scree_drainage_flow(const scree_drainage *drainage, const scree_terrain *terrain, float *flow);

/* Items [first, last) of `order`: samples that all lie below `level`, at which the depression spills. */
typedef struct scree_depression {
    int32_t first, last;
    float level;
} scree_depression;

/* Advances `depression`, which starts as {0}, to the next one in the routed surface. Returns false when there are no
 * more. */
bool scree_next_depression(const scree_drainage *drainage, const scree_terrain *terrain, const float *surface,
                           scree_depression *depression);

#endif
