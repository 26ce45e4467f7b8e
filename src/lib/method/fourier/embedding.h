/* Stein's circulant embedding (2002). Fractional Brownian motion is not stationary, but within a disc of diameter 1 it
 * is a stationary field plus a random plane. That field's covariance ends at a finite distance, so it fits on a torus,
 * where its eigenvectors are waves. */

#ifndef SCREE_METHOD_FOURIER_EMBEDDING_H
#define SCREE_METHOD_FOURIER_EMBEDDING_H

#include "core/fourier.h"

/* Distances are in diagonals of the field. The covariance at a distance r is c0 - r^2H + c2 r² up to 1, then tail
 * (cutoff - r)³ / r up to `cutoff`, and 0 beyond. */
typedef struct scree_embedding {
    int64_t width, height; /* of the torus */
    double hurst;
    double step; /* the distance between samples */
    double c0, c2, tail, cutoff;
} scree_embedding;

/* The embedding for a field of this size. It needs 0 < H < 1. */
scree_embedding scree_embedding_of(int64_t width, int64_t height, double hurst);

/* The bytes needed while the amplitudes are computed, and the bytes of the amplitudes alone. */
double scree_embedding_peak_memory(const scree_embedding *embedding);
double scree_embedding_memory(const scree_embedding *embedding);

/* Computes the standard deviation of each wave (u, ±v), at [u * (height / 2 + 1) + v]. The caller frees the array.
 * Returns NULL on failure. It takes the scene's progress from 0 to `share`. */
float *scree_embedding_amplitudes(const scree_embedding *embedding, const scree_scene *scene, double share,
                                  scree_error *error);

#endif
