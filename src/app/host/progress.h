/* How much of some work is done. Any thread may add to a meter, or read it. */

#ifndef HOST_PROGRESS_H
#define HOST_PROGRESS_H

#include <scree/base.h>

#include <stdatomic.h>

/* It starts as {0}, and counts in fixed point so that adding can be atomic. */
#define PROGRESS_UNITS_IN_ALL 0x1p60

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
        atomic_fetch_add_explicit(&piece.meter->units, (int_least64_t)(piece.share * PROGRESS_UNITS_IN_ALL),
                                  memory_order_relaxed);
}

/* From 0 to 1. */
static inline double progress_fraction(progress_meter *m)
{
    double share = (double)atomic_load_explicit(&m->units, memory_order_relaxed) / PROGRESS_UNITS_IN_ALL;
    return share < 1 ? share : 1;
}

/* A host that passes its loops on to another, and counts the progress that whole fields report on a meter. */
typedef struct counting_host {
    scree_host host;
    const scree_host *inner;
    progress_share progress;
    double reached;                        /* how much of that has been counted, from 0 to 1 */
    atomic_int_least64_t other_threads_ns; /* their CPU time in its loops */
} counting_host;

void counting_host_start(counting_host *counter, const scree_host *inner);

/* Counts what is left of the current share as done, and begins the next. */
void counting_host_next(counting_host *counter, progress_share next);

/* A clock of the CPU time that the calling thread has used, and that others have used in this host's loops. */
double counting_host_seconds(counting_host *counter);

#endif
