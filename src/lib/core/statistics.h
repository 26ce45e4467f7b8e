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
    double apart = more.mean - total->mean, share = (double)more.count / (double)(total->count + more.count);
    total->least = total->count ? fmin(total->least, more.least) : more.least;
    total->greatest = total->count ? fmax(total->greatest, more.greatest) : more.greatest;
    total->spread += more.spread + apart * apart * share * (double)total->count;
    total->mean += apart * share;
    total->count += more.count;
}

static inline double scree_statistics_deviation(scree_statistics tally)
{
    return sqrt(tally.spread / (double)tally.count);
}

/* The range from the least value to the greatest. If the two are almost equal it is widened, so that its length can be
 * divided by, but never beyond the limits of a usable range. */
static inline scree_range scree_statistics_range(scree_statistics tally)
{
    const bool flat = !(tally.greatest - tally.least >= 1e-30);
    const double room = flat ? fmax(1, fabs(tally.least) / 1024) : 0;
    return (scree_range){fmax(tally.least - room, fmin(tally.least, -1e37)),
                         fmin(tally.greatest + room, fmax(tally.greatest, 1e37))};
}

#endif
