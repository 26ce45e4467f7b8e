/* The arguments that the recursive subdivision methods pass to their kernels (kernel/subdivide_loops.h). */

#ifndef SCREE_KERNEL_SUBDIVIDE_H
#define SCREE_KERNEL_SUBDIVIDE_H

#include "kernel/kernel.h"

/* The kernels read and write whole vectors, so arrays need this many spare items. */
enum { SCREE_VECTOR_PADDING = 16 };

/* A row of new points for midpoint displacement. Point i is a weighted mean of two pairs of old points, plus `gain`
 * times a normal deviate. Each point of the first pair has the weight shares[i % 2], and each point of the second
 * has the weight 1/2 - shares[i % 2]. */
struct scree_midpoints {
    const float *pairs[2][2];
    float shares[2];
    const uint32_t *columns; /* with `row`, the keys from which the deviates are drawn */
    scree_row_key row;
    float gain;
};

enum { SCREE_MAX_CENTROID_SAMPLES = 256 };

/* Samples of the centroid method, each in the triangle that holds it at the current level. */
struct scree_centroid_samples {
    /* Each sample's barycentric coordinates in its triangle: whole numbers that add up to the grid's width. */
    _Alignas(SCREE_VECTOR_ALIGNMENT) double coordinates[3][SCREE_MAX_CENTROID_SAMPLES];
    uint32_t triangles[SCREE_MAX_CENTROID_SAMPLES]; /* a hash of the path from the root to that triangle */
    float heights[SCREE_MAX_CENTROID_SAMPLES];
    int64_t count;
};

#endif
