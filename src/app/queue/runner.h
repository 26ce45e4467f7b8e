/* The runner: the one process that makes a host's jobs. It takes them one at a time, since one job uses every core. */

#ifndef QUEUE_RUNNER_H
#define QUEUE_RUNNER_H

#include "queue/queue.h"

/* Works until the queue is empty or `stopping` says so, and leaves at once if another runner is there. A job that was
 * stopped goes back into the queue. */
bool runner_serve(queue *q, int (*stop_requested)(void), scree_error *error);

#endif
