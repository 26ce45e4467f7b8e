/* Measures of a surface, all from second differences: D(d) = z(p + d) - 2 z(p) + z(p - d), wherever all three samples
 * exist and none is a void. Second differences ignore a tilt, and tell roughness apart up to H = 2. */

#ifndef SCREE_MEASURE_MEASURE_H
#define SCREE_MEASURE_MEASURE_H

#include "core/field.h"
#include "core/statistics.h"

/* Rounding to floats alone leaves second differences of about this share of the values. */
#define SCREE_ROUNDING 2.5e-7

typedef enum { SCREE_HURST, SCREE_CREASE, SCREE_ANISOTROPY, SCREE_SPIKES, SCREE_MEASURES } scree_measure_name;

typedef struct scree_measure {
    double value;       /* NaN if there is none */
    const char *reason; /* why there is none, or NULL */
} scree_measure;

#define SCREE_TOO_SMALL "the field is too small"
#define SCREE_TOO_FLAT "the field is too flat"

/* The name that users see: "hurst", "crease" and so on. */
const char *scree_measure_word(scree_measure_name name);

/* The mean of D(dx, dy)², or NaN if it exists nowhere. dy is not negative. */
double scree_mean_square(scree_patch surface, int dx, int dy);

/* The statistics of the surface's own values. */
scree_statistics scree_surface_statistics(scree_patch surface);

/* The mean square of D that rounding error alone could give this surface. A measure ignores anything below it. */
double scree_rounding_floor(scree_patch surface);

/* Takes all the measures, on the host's threads. */
bool scree_measure_surface(scree_patch surface, const scree_host *host, scree_measure measures[SCREE_MEASURES],
                           scree_error *error);

/* Sorts the values, and returns the one a share of the way through them; NaN if there are none. */
double scree_percentile(double *values, int64_t count, double share);

/* The slope of the least-squares line through some points. */
double scree_fit_slope(const double *x, const double *y, int count);

#endif
