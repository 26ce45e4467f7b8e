/* A whole profile, checked point by point, with what it will take to run. */

#ifndef RUN_BATCH_H
#define RUN_BATCH_H

#include "profile/point.h"

typedef struct cost {
    int64_t frames;
    double samples;    /* in one frame */
    double work;       /* of one frame, in about the time of a sample */
    double slow;       /* the part of that which is done before any band is made */
    double memory;     /* bytes, at the peak */
    double disk;       /* bytes of all its files, with a guess at how well PNGs compress */
    double least_disk; /* without the guess */
    bool replays;      /* a frame needs the one before */
    bool settles;      /* something slow is computed once for all its frames */
    bool too_large;    /* it is a trial that will be skipped for want of memory */
} cost;

typedef struct batch {
    profile *profile;
    sweep sweep;
    cost *costs; /* by point */
    cost total;  /* the samples and work of all frames, and the greatest memory */
    uint64_t digest;
    scree_buffer text; /* the profile with every value spelled out */
} batch;

/* Copies the profile. The caller frees the batch. */
batch *batch_new(const profile *p, const scree_host *host, scree_error *error);
void batch_free(batch *b);

cost cost_of(const point *p);

/* "runs/mountain-3f9a1c". The caller frees it; NULL when memory is short. */
char *batch_folder(const batch *b);

/* Refuses a batch that needs more memory than this machine has at hand. */
bool batch_fits(const batch *b, scree_error *error);

#endif
