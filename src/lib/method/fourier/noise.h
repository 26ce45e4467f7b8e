/* Filtered white noise. Each wave's random numbers are drawn from its wave numbers, so a larger grid has all the
 * waves of a smaller one, and shorter ones too. */

#ifndef SCREE_METHOD_FOURIER_NOISE_H
#define SCREE_METHOD_FOURIER_NOISE_H

#include "core/fourier.h"

/* The filter. It writes the standard deviations of the `count` waves from (u, first) on, and may be called on any
 * thread. Wave (u, -v) gets the same as (u, v). */
typedef void scree_noise_filter(const void *data, int64_t u, int64_t first, int64_t count, float *amplitudes);

/* Fills `to` with the sum of Gaussian waves that have those standard deviations. */
bool scree_filter_noise(const scree_fourier *fourier, uint64_t seed, scree_noise_filter *amplitudes, const void *data,
                        scree_patch to, scree_error *error);

#endif
