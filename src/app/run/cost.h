/* What one point will take: its work, memory and disk, and which costly results it may share with other points. */

#ifndef RUN_COST_H
#define RUN_COST_H

#include "profile/point.h"

enum { COST_DIGESTS = 4 };

typedef struct cost {
    int64_t frames;
    double samples;        /* in one frame */
    double work;           /* of one frame, in about the time of a sample */
    double slow_work;      /* the part of that which is done before any band is made */
    double memory;         /* bytes, at the peak */
    double disk;           /* bytes of all its files, with a guess at how well PNGs compress */
    double least_disk;     /* without the guess */
    bool replays;          /* a frame needs the one before */
    bool has_still_result; /* something slow is computed once for all its frames */
    bool too_large;        /* it is a trial that will be skipped for want of memory */

    /* The bytes that a cache needs to keep its whole fields: for another point, and for the pass after `range: fit`. */
    double shared_bytes, fit_bytes;

    /* The digests of its first whole fields and of its last, in the plan's order, and then zeros. Points whose lists
     * begin alike can share those results. */
    uint64_t digests[COST_DIGESTS];
} cost;

/* All but the digests. */
cost cost_of(const point *p);

/* Adds them. This reads any file that a whole field depends on. */
void cost_add_digests(cost *c, const point *p);

/* For a point of a comparison over so many seeds; `p` is NULL if it could not be built. It has no digests, since each
 * trial is timed from the start. */
cost cost_of_trial(const point *p, int64_t seeds, double memory_at_hand);

/* Whether a frame is too small to keep several threads busy with its bands. */
static inline bool cost_is_small(const cost *c)
{
    enum { SMALL_SAMPLES = 1 << 20 };
    return c->samples <= SMALL_SAMPLES;
}

/* How many digests two points have in common, from the first. */
int cost_shared_digests(const cost *a, const cost *b);

#endif
