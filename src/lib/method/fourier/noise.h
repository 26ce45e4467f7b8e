/* Filtered white noise. It is drawn from the wave numbers, so a larger grid has the waves of a smaller one, and more.
 */

#ifndef SCREE_METHOD_FOURIER_NOISE_H
#define SCREE_METHOD_FOURIER_NOISE_H

#include "core/fourier.h"

/* The standard deviations of `count` waves from (u, first) on, on any thread. Wave (u, -v) has that of (u, v). */
typedef void scree_wave_sizes(const void *data, int64_t u, int64_t first, int64_t count, float *sizes);

/* Synthesises Gaussian waves of those sizes. */
bool scree_filter_noise(const scree_fourier *fourier, uint64_t seed, scree_wave_sizes *sizes, const void *data,
                        scree_patch to, scree_error *error);

#endif
