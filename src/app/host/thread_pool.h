/* Runs the library's parallel loops on libuv's thread pool.
 *
 * The thread that starts a loop works on it too. When no parts are left, it cancels the requests that libuv has not yet
 * started. So it only ever waits for a part that is running, and it may itself be one of libuv's threads without risk
 * of deadlock. */

#ifndef HOST_THREAD_POOL_H
#define HOST_THREAD_POOL_H

#include "core/base.h"

typedef struct pool pool;

/* Sizes libuv's pool, and must be called before its first use. Each loop runs on `threads` threads, and libuv gets
 * `threads - outside` of them. `outside` is 1 when the main thread starts the loops. It is -N when up to N of libuv's
 * own tasks start loops at once, since each of those occupies a thread. */
void pool_prepare(int threads, int outside);

/* Changes the number of threads for each loop, to no more than were prepared. No pool may exist at the time. */
void pool_limit(int threads);

/* The number of threads that each loop runs on. */
int pool_threads(void);

/* Called on the thread that owns the pool, about 20 times a second while there is work. Returning false cancels all
 * further work. */
typedef bool pool_tick(void *context);

/* The calling thread owns the pool, and must be the one to free it. `tick` may be NULL. */
pool *pool_new(pool_tick *tick, void *context, scree_error *error);
void pool_free(pool *p);

/* The host to pass to the library. A loop nested in another loop runs serially, on the thread that starts it. */
const scree_host *pool_host(pool *p);

/* Cancels all later work. Any thread may call it. */
void pool_cancel(pool *p);

/* Seconds on the monotonic clock. */
double monotonic_seconds(void);

#endif
