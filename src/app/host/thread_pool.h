/* libuv's thread pool as a host for the library.
 *
 * The thread that asks for a loop works on it too, and takes back any request that has not started when the parts run
 * out. So it may itself be a thread of the pool, and never waits for anything but a part that is running. */

#ifndef HOST_THREAD_POOL_H
#define HOST_THREAD_POOL_H

#include "core/base.h"

typedef struct pool pool;

/* Sizes libuv's pool, before its first use: `threads` for each loop, of which `outside` are not libuv's. That is
 * negative where tasks of the pool ask for loops side by side, and each needs a thread of its own. */
void pool_prepare(int threads, int outside);

/* Changes the `threads` to no more than were prepared, while there is no pool. */
void pool_limit(int threads);

/* The `threads` of each loop. */
int pool_threads(void);

/* Called on the pool's own thread, about 20 times a second while there is work. False cancels all later work. */
typedef bool pool_tick(void *context);

/* Belongs to the calling thread, which frees it. `tick` may be NULL. */
pool *pool_new(pool_tick *tick, void *context, scree_error *error);
void pool_free(pool *p);

/* A loop inside another loop's part runs on that part's thread. */
const scree_host *pool_host(pool *p);

/* Cancels all later work. Any thread may call it. */
void pool_cancel(pool *p);

/* Seconds on a clock that only goes forwards. */
double pool_clock(void);

#endif
