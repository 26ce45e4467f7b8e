/* What the recursive methods hand to their kernels (kernel/subdivide_loops.h). */

#ifndef SCREE_KERNEL_SUBDIVIDE_H
#define SCREE_KERNEL_SUBDIVIDE_H

#include "kernel/kernel.h"

enum { SCREE_SPLIT_GRAIN = 16 }; /* the kernels read and write whole vectors, so arrays need this many spare items */

/* A row of new points. Point i is a mean of two pairs of old ones, plus `gain` times a normal deviate. Each old point
 * of the first pair has the weight shares[i % 2], and each of the second has 1/2 less that. */
struct scree_midpoints {
    const float *pairs[2][2];
    float shares[2];
    const uint32_t *columns;
    scree_row_key row;
    float gain;
};

enum { SCREE_DESCENT_ROOM = 256 };

/* Samples on their way down through triangles that are split at the centroid. */
struct scree_descent {
    /* Each sample's barycentric coordinates in its triangle: whole numbers that add up to the grid's width. */
    _Alignas(64) double coordinates[3][SCREE_DESCENT_ROOM];
    uint32_t triangles[SCREE_DESCENT_ROOM]; /* a hash of the way to that triangle */
    float heights[SCREE_DESCENT_ROOM];
    int64_t count;
};

#endif
