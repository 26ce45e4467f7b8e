/* Splitting a batch into shards. Its frames are numbered through all its points, and a shard is a stretch of them with
 * an equal part of the work. Frames that need the one before stay together. */

#ifndef RUN_SHARD_H
#define RUN_SHARD_H

#include "run/batch.h"

typedef struct shard {
    int64_t first, last; /* frames */
    double work, samples, least_disk;
} shard;

/* It is empty if there are more shards than can be given work. */
shard shard_of(const batch *b, int64_t index, int64_t count);

/* The most shards that could all have work. */
int64_t shard_limit(const batch *b);

#endif
