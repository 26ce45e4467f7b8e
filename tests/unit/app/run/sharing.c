/* Points that share a costly result are made together, and compute it once. */

#include "unit.h"

#include "host/thread_pool.h"
#include "run/dispatch.h"

#include <string.h>

static batch *batch_of(const char *text)
{
    scree_error error;
    profile *p = profile_read("test", NULL, text, strlen(text), &error);
    batch *b = p ? batch_new(p, NULL, &error) : NULL;
    ck_assert_msg(b, "%s", error.message);
    profile_free(p);
    return b;
}

typedef struct {
    const batch *batch;
    scree_cache *cache;
    int64_t visits[64];
} rehearsal;

static void paint_point(void *context, point_task task)
{
    rehearsal *r = context;
    point *p = point_new(&r->batch->sweep, task.point, NULL);
    scree_evaluator *evaluator = scree_evaluator_new(p->plan, NULL, r->cache, NULL);
    ck_assert(scree_evaluator_seek(evaluator, p->plan->view, 0, NULL));
    r->visits[task.point]++;
    scree_evaluator_free(evaluator);
    point_free(p);
}

/* The sun is the slowest axis, so in their numbered order the points of one seed lie far apart. There are 12 erosions
 * and 24 sets of lakes, which is more than the cache holds. */
START_TEST(each_shared_result_is_computed_once)
{
    const int usual_threads = pool_threads();
    pool_limit(_i);
    batch *b = batch_of("{size: 96, field: {steps: [erode: {iterations: 1}, lakes]}, sweep: {view.sun-azimuth: [0, 90],"
                        " field.steps.1.fullness: [0.5, 1], seed: 1..12}}");
    rehearsal r = {b, scree_cache_new(b->cache_bytes)};
    const shard all = shard_of(b, 0, 1);
    ck_assert(dispatch_shard(b, &all, NULL, paint_point, &r, NULL));
    for (int64_t i = 0; i < b->sweep.points; i++)
        ck_assert_int_eq(r.visits[i], 1);
    ck_assert_int_eq(scree_cache_usage_of(r.cache).misses, 12 + 24);
    ck_assert_double_lt(b->cache_bytes, (12 * 3 + 24 * 2) * sizeof(float[96][96]));
    scree_cache_free(r.cache);
    batch_free(b);
    pool_limit(usual_threads);
}
END_TEST

START_TEST(points_that_share_nothing_keep_their_order_and_need_no_cache)
{
    static const char *const profiles[] = {
        "{size: 16, field: {steps: [erode]}, sweep: {seed: 1..4}}",
        "{size: 16, sweep: {view.sun-azimuth: [0, 90]}}",
        "{size: 16, compare: {methods: [spectral, {label: again, method: spectral}], seeds: 2}}",
    };
    batch *b = batch_of(profiles[_i]);
    ck_assert(!b->order && b->cache_bytes == 0);
    batch_free(b);
}
END_TEST

SUITE(sharing)
{
    tcase_add_loop_test(tests, each_shared_result_is_computed_once, 1, 4);
    tcase_add_loop_test(tests, points_that_share_nothing_keep_their_order_and_need_no_cache, 0, 3);
}
