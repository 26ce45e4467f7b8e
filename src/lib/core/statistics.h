/* Running statistics of samples. */

#ifndef SCREE_CORE_STATISTICS_H
#define SCREE_CORE_STATISTICS_H

#include <scree/field.h>

#include <math.h>

/* It starts as {0}. Voids are counted in `voids` and affect nothing else. `clipped` counts the samples outside a range.
 */
typedef struct scree_statistics {
    int64_t count, voids, clipped;
    double least, greatest, mean;
    double spread; /* the sum of the squared distances from the mean */
} scree_statistics;

/* Adds `more` to `total`. The last bits of the result depend on the order of merging, so callers keep to one order. */
static inline void scree_statistics_merge(scree_statistics *total, scree_statistics more)
{
    total->voids += more.voids;
    total->clipped += more.clipped;
    if (more.count == 0)
        return;
    double difference = more.mean - total->mean, share = (double)more.count / (double)(total->count + more.count);
    total->least = total->count ? fmin(total->least, more.least) : more.least;
    total->greatest = total->count ? fmax(total->greatest, more.greatest) : more.greatest;
    total->spread += more.spread + difference * difference * share * (double)total->count;
    total->mean += difference * share;
    total->count += more.count;
}

static inline double scree_statistics_deviation(scree_statistics statistics)
{
    return sqrt(statistics.spread / (double)statistics.count);
}

/* The range from the least value to the greatest. If the two are almost equal it is widened, so that its length can be
 * divided by, but never beyond the limits of a usable range. */
static inline scree_range scree_statistics_range(scree_statistics statistics)
{
    const bool flat = !(statistics.greatest - statistics.least >= 1e-30);
    const double padding = flat ? fmax(1, fabs(statistics.least) / 1024) : 0;
    return (scree_range){fmax(statistics.least - padding, fmin(statistics.least, -1e37)),
                         fmin(statistics.greatest + padding, fmax(statistics.greatest, 1e37))};
}

#endif
