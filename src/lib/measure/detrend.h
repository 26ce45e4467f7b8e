/* A surface made ready for a Fourier transform. */

#ifndef SCREE_MEASURE_DETREND_H
#define SCREE_MEASURE_DETREND_H

#include "core/field.h"

/* Fills `residue` with what is left of a surface without its best plane, with its voids bridged, in multiples of
 * `unit`. That is 0 if nothing but rounding is left. */
bool scree_residue(scree_patch surface, const scree_host *host, float *residue, double *unit, scree_error *error);

#endif
