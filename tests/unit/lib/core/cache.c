/* The cache's limit, its order of dropping, and threads that want the same result. */

#include "unit.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum { ITEM_BYTES = 1000 };

/* Returns the entry, filled with its key if there was room. */
static scree_cache_entry *acquire_filled(scree_cache *cache, uint64_t key, int64_t bytes)
{
    scree_cache_entry *entry = scree_cache_acquire(cache, key, NULL, NULL);
    if (scree_cache_value(entry))
        return entry;
    scree_arena arena = {0};
    uint64_t *value = scree_arena_new(&arena, bytes, 1);
    *value = key;
    scree_cache_fill(entry, value, &arena);
    scree_arena_free(&arena);
    return entry;
}

static bool holds(scree_cache *cache, uint64_t key)
{
    scree_cache_entry *entry = scree_cache_acquire(cache, key, NULL, NULL);
    const uint64_t *value = scree_cache_value(entry);
    const bool held = value && *value == key;
    scree_cache_release(entry);
    return held;
}

START_TEST(the_result_used_longest_ago_is_dropped_first)
{
    scree_cache *cache = scree_cache_new(3 * ITEM_BYTES);
    static const uint64_t uses[] = {1, 2, 3, 1, 4};
    for (size_t i = 0; i < SCREE_COUNT(uses); i++)
        scree_cache_release(acquire_filled(cache, uses[i], ITEM_BYTES));
    ck_assert(!holds(cache, 2));
    ck_assert(holds(cache, 1) && holds(cache, 3) && holds(cache, 4));
    scree_cache_free(cache);
}
END_TEST

START_TEST(a_result_in_use_stays_and_the_limit_holds)
{
    scree_cache *cache = scree_cache_new(2.5 * ITEM_BYTES);
    scree_cache_entry *first = acquire_filled(cache, 1, ITEM_BYTES);
    scree_cache_release(acquire_filled(cache, 2, ITEM_BYTES));
    scree_cache_release(acquire_filled(cache, 3, 2 * ITEM_BYTES));
    ck_assert(holds(cache, 1) && holds(cache, 2) && !holds(cache, 3));
    for (uint64_t key = 4; key < 100; key++) {
        scree_cache_release(acquire_filled(cache, key, 8 + (int64_t)key * 37 % ITEM_BYTES));
        ck_assert_double_le(scree_cache_usage_of(cache).bytes, 2.5 * ITEM_BYTES);
    }
    ck_assert_uint_eq(*(const uint64_t *)scree_cache_value(first), 1);
    scree_cache_release(first);
    scree_cache_free(cache);
}
END_TEST

static bool always_cancel(void *context)
{
    (void)context;
    return true;
}

START_TEST(waiting_for_a_result_can_be_cancelled)
{
    scree_cache *cache = scree_cache_new(ITEM_BYTES);
    scree_cache_entry *being_made = scree_cache_acquire(cache, 1, NULL, NULL);
    scree_error error;
    ck_assert(!scree_cache_acquire(cache, 1, &(scree_host){.cancelled = always_cancel}, &error));
    ck_assert_int_eq(error.status, SCREE_CANCELLED);
    scree_cache_release(being_made);
    scree_cache_free(cache);
}
END_TEST

typedef struct {
    scree_cache *cache;
    atomic_int attempts, served;
} race;

/* The first thread to be asked to compute gives up, as a cancelled one does. */
static void *compete(void *data)
{
    race *r = data;
    scree_cache_entry *entry = scree_cache_acquire(r->cache, 1, NULL, NULL);
    if (!scree_cache_value(entry)) {
        usleep(2000); /* so that the others arrive meanwhile */
        scree_arena arena = {0};
        if (r->attempts++ > 0)
            scree_cache_fill(entry, scree_arena_new(&arena, 1, 1), &arena);
    }
    r->served += scree_cache_value(entry) != NULL;
    scree_cache_release(entry);
    return NULL;
}

START_TEST(threads_that_want_one_result_compute_it_once)
{
    enum { THREADS = 6 };
    race r = {scree_cache_new(ITEM_BYTES)};
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, compete, &r), 0);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    ck_assert_int_eq(r.attempts, 2);
    ck_assert_int_eq(r.served, THREADS - 1);
    scree_cache_free(r.cache);
}
END_TEST

SUITE(cache)
{
    tcase_add_test(tests, the_result_used_longest_ago_is_dropped_first);
    tcase_add_test(tests, a_result_in_use_stays_and_the_limit_holds);
    tcase_add_test(tests, waiting_for_a_result_can_be_cancelled);
    tcase_add_test(tests, threads_that_want_one_result_compute_it_once);
}
