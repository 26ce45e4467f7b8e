/* Resampling a plane to another grid, with a separable filter. */

#ifndef SCREE_CORE_RESAMPLE_H
#define SCREE_CORE_RESAMPLE_H

#include "core/field.h"

#define SCREE_FILTER_NAMES "cubic linear nearest"
typedef enum { SCREE_CUBIC_FILTER, SCREE_LINEAR_FILTER, SCREE_NEAREST_FILTER } scree_filter;

/* Sample (i, j) of `to` lies at (i * x_step, j * y_step) in `from`; the patches' own positions are not used. Where a
 * step is over 1 the filter widens, so that nothing aliases. Beyond its edges `from` is repeated along the axes in
 * `wraps`, and mirrored along the others. A new sample is a void if voids have at least half of its weight. */
typedef struct scree_resampling {
    scree_patch from, to;
    double x_step, y_step;
    scree_filter filter;
    unsigned wraps;
} scree_resampling;

bool scree_resample(const scree_resampling *resampling, const scree_host *host, scree_error *error);

#endif
