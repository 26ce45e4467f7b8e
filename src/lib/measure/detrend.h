/* Prepares a surface for a Fourier transform, by removing its trend and its voids. */

#ifndef SCREE_MEASURE_DETREND_H
#define SCREE_MEASURE_DETREND_H

#include "core/field.h"

/* Fills `residuals` with the surface minus its least-squares plane, with its voids interpolated. They are divided by
 * `unit`, the surface's largest magnitude, so that their squares cannot overflow. `unit` is set to 0 if nothing but
 * rounding error is left. */
bool scree_detrend(scree_patch surface, const scree_host *host, float *residuals, double *unit, scree_error *error);

#endif
