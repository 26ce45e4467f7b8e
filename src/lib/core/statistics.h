/* Running statistics of samples. */

#ifndef SCREE_CORE_STATISTICS_H
#define SCREE_CORE_STATISTICS_H

#include <scree/field.h>

#include <math.h>

/* An empty tally is {0}. Voids are only counted. */
typedef struct scree_statistics {
    int64_t count, voids, clipped;
    double least, greatest, mean;
    double spread; /* the sum of the squared distances from the mean */
} scree_statistics;

/* The result depends on the order of merging in its last bits, so callers keep to one order. */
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

/* From the least value to the greatest; but never empty, so that it can be divided by. */
static inline scree_range scree_statistics_range(scree_statistics tally)
{
    double room = tally.greatest - tally.least >= 1e-30 ? 0 : fmax(1, fabs(tally.least) / 1024);
    return (scree_range){fmax(tally.least - room, fmin(tally.least, -1e37)),
                         fmin(tally.greatest + room, fmax(tally.greatest, 1e37))};
}

#endif
