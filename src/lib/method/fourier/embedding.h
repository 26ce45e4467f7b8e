/* Stein's circulant embedding (2002). Fractional Brownian motion is not stationary, but within a disc of diameter 1 it
 * is a stationary field plus a random plane. That field's covariance ends at a finite distance, so it fits on a torus,
 * where its eigenvectors are waves. */

#ifndef SCREE_METHOD_FOURIER_EMBEDDING_H
#define SCREE_METHOD_FOURIER_EMBEDDING_H

#include "core/fourier.h"

/* The covariance at a distance r is c0 - r^2H + c2 r² up to 1, then tail (reach - r)³ / r up to `reach`. */
typedef struct scree_embedding {
    int64_t width, height; /* of the torus */
    double hurst, step;    /* the distance between samples */
    double c0, c2, tail, reach;
} scree_embedding;

/* For a field of this size, and 0 < H < 1. */
scree_embedding scree_embedding_of(int64_t width, int64_t height, double hurst);

/* The bytes that finding its waves needs, and those that they then take. */
double scree_embedding_peak(const scree_embedding *embedding);
double scree_embedding_memory(const scree_embedding *embedding);

/* The standard deviation of wave (u, ±v), at [u * (height / 2 + 1) + v], or NULL. They serve every seed, so the last
 * few are kept for the whole process. Finding them takes the scene's progress from 0 to `share`. */
const float *scree_embedding_borrow(const scree_embedding *embedding, const scree_scene *scene, double share,
                                    scree_error *error);
void scree_embedding_return(const float *sizes);

#endif
