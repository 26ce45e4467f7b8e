/* How much of some work is done. Any thread may add to a meter, or read it. */

#ifndef HOST_PROGRESS_H
#define HOST_PROGRESS_H

#include <scree/base.h>

#include <stdatomic.h>

/* It starts as {0}. */
typedef struct progress_meter {
    atomic_int_least64_t units;
} progress_meter;

/* A piece of the work, and the meter that it counts on, which may be NULL. */
typedef struct progress_share {
    progress_meter *meter;
    double share;
} progress_share;

static inline progress_share progress_part(progress_share whole, double share)
{
    return (progress_share){whole.meter, whole.share * share};
}

static inline void progress_add(progress_share piece)
{
    if (piece.meter)
        atomic_fetch_add_explicit(&piece.meter->units, (int_least64_t)(piece.share * 0x1p60), memory_order_relaxed);
}

/* From 0 to 1. */
static inline double progress_fraction(progress_meter *m)
{
    double share = (double)atomic_load_explicit(&m->units, memory_order_relaxed) * 0x1p-60;
    return share < 1 ? share : 1;
}

/* A host that passes its loops on to another, and counts the progress of slow stages on a stake. */
typedef struct counting_host {
    scree_host host;
    const scree_host *inner;
    progress_share progress;
    double reached;
    atomic_int_least64_t lent; /* nanoseconds of other threads' CPU time */
} counting_host;

void counting_host_start(counting_host *g, const scree_host *inner);

/* Counts what is left of the stake in hand as done, and takes up another. */
void counting_host_next(counting_host *g, progress_share next);

/* A clock of the CPU time that the calling thread has used, and that others have used in the gauge's loops. */
double counting_host_seconds(counting_host *g);

#endif
