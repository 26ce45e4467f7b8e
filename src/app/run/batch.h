/* A batch is a whole profile, checked point by point, with what it will take to run. */

#ifndef RUN_BATCH_H
#define RUN_BATCH_H

#include "run/cost.h"
#include "rundir/folder.h"

typedef struct batch {
    profile *profile;
    sweep sweep;
    cost *costs;        /* by point */
    cost total;         /* the frames, samples, work and disk of all points, and the greatest memory of one */
    int32_t *order;     /* of the points (run/point_order.h); NULL if they are made as they are numbered */
    double cache_bytes; /* the size of the cache that it runs with; 0 if no result would be used twice */
    uint64_t digest;
    scree_buffer text;     /* the profile with every value spelled out */
    scree_buffer warnings; /* lines about the files that it reads (graph/warnings.h) */
} batch;

/* Copies the profile. The caller frees the batch. */
batch *batch_new(const profile *p, const scree_host *host, scree_error *error);
void batch_free(batch *b);

/* What its run folder must know of it. It borrows from the batch. */
run_identity batch_identity(const batch *b);

/* "runs/mountain-3f9a1c". The caller frees it; NULL when memory is short. */
char *batch_folder(const batch *b);

/* The bytes that it takes at the peak, with its cache. */
static inline double batch_memory(const batch *b)
{
    return b->total.memory + b->cache_bytes;
}

/* Refuses a batch that needs more memory than this machine has at hand. */
bool batch_fits(const batch *b, scree_error *error);

#endif
