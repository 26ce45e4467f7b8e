/* The runner: the one process that runs a host's jobs. It takes them one at a time, since one job uses every core. */

#ifndef QUEUE_RUNNER_H
#define QUEUE_RUNNER_H

#include "queue/queue.h"

/* Runs jobs until the queue is empty or `stop_requested` returns nonzero; a job that is interrupted goes back into the
 * queue. Returns at once if another runner is active. */
bool runner_serve(queue *q, int (*stop_requested)(void), scree_error *error);

#endif
