/* A batch to a run folder. This is the one way to compute for the command line, the queue and the workstation. */

#ifndef RUN_RUN_H
#define RUN_RUN_H

#include "run/batch.h"

typedef struct run_progress {
    double share;           /* of this shard's work that is done, from 0 to 1 */
    double seconds;         /* so far */
    double left;            /* seconds; negative until that can be told */
    double rate;            /* samples a second */
    int64_t frames, failed; /* frames that are done, and points that are not going to be */
    int64_t kept;           /* of the frames that are done, those that were there already */
    int64_t total;          /* frames */
} run_progress;

/* Both may be NULL. They are called on the thread that called run_batch. */
typedef struct run_watcher {
    bool (*tick)(void *context, const run_progress *progress); /* often, and at the end; false stops the run */
    void (*message)(void *context, const char *message);       /* a point has failed, or the run must wait */
    void *context;
} run_watcher;

typedef struct run_request {
    const char *folder;
    int64_t shard, shards; /* 0 shards is the same as 1 */
    bool gather;           /* make nothing: only gather what the shards have made */
    run_watcher watcher;
} run_request;

/* Makes what the folder lacks. False with SCREE_CANCELLED if the watcher stopped it, and with SCREE_FAILED if any point
 * failed. pool_prepare has been called. */
bool run_batch(const batch *b, const run_request *request, scree_error *error);

#endif
