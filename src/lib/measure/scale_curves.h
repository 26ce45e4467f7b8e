/* How a surface's roughness is spread over scales. For a fractal both curves are straight on log-log axes. */

#ifndef SCREE_MEASURE_SCALE_CURVES_H
#define SCREE_MEASURE_SCALE_CURVES_H

#include "measure/measure.h"

enum { SCREE_MAX_CURVE_POINTS = 48 };

/* The x values increase, and depend only on the surface's size. Every y is positive and finite. A curve may be empty.
 */
typedef struct scree_curve {
    int count;
    double x[SCREE_MAX_CURVE_POINTS], y[SCREE_MAX_CURVE_POINTS];
} scree_curve;

/* The mean of D(s,0)² and D(0,s)² against the lag s in samples (measure/measure.h). Its slope is 2H. */
bool scree_variogram(scree_patch surface, const scree_host *host, scree_curve *curve, scree_error *error);

/* The power, averaged in rings, against the frequency in cycles per width. Its slope is -(2H + 2), for a single
 * row too. */
bool scree_spectrum(scree_patch surface, const scree_host *host, scree_curve *curve, scree_error *error);

/* The slope of that spectrum, fitted over the frequencies that neither the Hann window nor aliasing distorts. */
bool scree_spectral_slope(scree_patch surface, const scree_host *host, scree_measure *slope, scree_error *error);

#endif
