/* Hands a shard's points to the threads. A large frame has all the threads on its bands. Small ones take a thread each:
 * whole points side by side, or the frames of one long sequence. */

#ifndef RUN_DISPATCH_H
#define RUN_DISPATCH_H

#include "run/run_point.h"
#include "run/shard.h"

/* Does one task, on any thread, and deals with its failure. */
typedef void task_runner(void *context, point_task task);

/* Returns false if the host cancels or memory is short. */
bool dispatch_shard(const batch *b, const shard *frames, const scree_host *host, task_runner *run, void *context,
                    scree_error *error);

#endif
