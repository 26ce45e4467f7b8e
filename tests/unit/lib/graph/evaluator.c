/* Digests, and what an evaluator computes and does not compute with a cache. */

#include "subjects.h"

#include "graph/digest.h"
#include "graph/in_memory.h"

#include <stdlib.h>
#include <string.h>

#define LAND "size=32 field.steps=[erode,lakes,plant] field.steps.2.spacing=0.05"
#define MOUNTAIN " view.kind=mountain view.resolution=48x27"
#define FLOOD "size=16 frames=8 field.steps=[shallow-water]"

static const double ROOMY = 64e6;

static scree_plan *built_plan(const char *words, const char *more)
{
    scree_error error;
    scree_plan *plan = scree_plan_build(spec_of("%s %s", words, more), NULL, &error);
    ck_assert_msg(plan, "%s", error.message);
    return plan;
}

static void count_stage(void *stages, double share)
{
    *(int *)stages += share == 1;
}

/* The plan is gone by the time that the next one uses what it left in the cache. */
static scree_picture *picture_through(scree_cache *cache, const char *words, const char *more)
{
    scree_error error;
    scree_plan *plan = built_plan(words, more);
    scree_evaluator *evaluator = scree_evaluator_new(plan, NULL, cache, &error);
    scree_picture *picture = evaluator ? scree_evaluator_picture(evaluator, plan->first_frame, &error) : NULL;
    ck_assert_msg(picture, "%s: %s", more, error.message);
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
    return picture;
}

/* Paints a plan through the cache, checks it against the same with none, and returns how many results it computed. */
static int64_t misses_of(scree_cache *cache, const char *words, const char *more)
{
    const int64_t before = scree_cache_usage_of(cache).misses;
    scree_picture *cached = picture_through(cache, words, more), *plain = picture_through(NULL, words, more);
    const size_t bytes = (size_t)(plain->width * plain->height) * sizeof *plain->pixels;
    ck_assert_msg(memcmp(cached->pixels, plain->pixels, bytes) == 0, "the cache changes %s %s", words, more);
    scree_picture_free(cached);
    scree_picture_free(plain);
    return scree_cache_usage_of(cache).misses - before;
}

START_TEST(a_cached_result_gives_the_same_picture)
{
    const subject s = subject_at(_i);
    const char *words = "size=40x24 frames=2 frame=1";
    scree_cache *cache = scree_cache_new(ROOMY);
    const int64_t first = misses_of(cache, words, s.words);
    ck_assert_msg(first > 0 || s.windowed || s.role == SCREE_VIEW, "%s was not cached", s.words);
    ck_assert_int_eq(misses_of(cache, words, s.words), 0);
    scree_cache_free(cache);
}
END_TEST

/* Each change, and how many of the three steps must run again for it. */
static const struct {
    const char *words;
    int steps;
} CHANGES[] = {
    {"view.sun-azimuth=10", 0},
    {"view.palette=desert", 0},
    {"window=[4,4,20,20]", 0},
    {"field.range=fit", 0},
    {"field.hurst=8e-1 field.steps.0.kind=FLUVIAL", 0}, /* the defaults, spelled another way */
    {"field.steps.2.cover=0.3", 1},
    {"field.steps.2.species.0.kind=shrub", 1},
    {"field.steps.1.fullness=0.5", 2},
    {"field.hurst=0.7", 3},
    {"seed=2", 3},
    {"size=33", 3},
    {"field.rise=0.2", 3},
    {"field.range=[-3,3]", 3}, /* which changes the rise that the steps see, after they are prepared */
};

START_TEST(a_change_runs_only_the_steps_that_depend_on_it)
{
    scree_cache *cache = scree_cache_new(ROOMY);
    ck_assert_int_eq(misses_of(cache, LAND, ""), 3);
    ck_assert_int_eq(misses_of(cache, LAND, CHANGES[_i].words), CHANGES[_i].steps);
    scree_cache_free(cache);
}
END_TEST

START_TEST(a_camera_that_turns_prepares_no_terrain_again)
{
    scree_cache *cache = scree_cache_new(ROOMY);
    ck_assert_int_gt(misses_of(cache, LAND MOUNTAIN, ""), 3);
    ck_assert_int_eq(misses_of(cache, LAND MOUNTAIN, "view.camera-azimuth=30 view.camera-elevation=40"), 0);
    scree_cache_free(cache);
}
END_TEST

/* A late step may be found in the cache when an earlier one, whose water the view reads, has been dropped. */
START_TEST(a_cache_of_any_size_changes_nothing_and_keeps_to_its_limit)
{
    const double limit = 6000.0 * _i;
    scree_cache *cache = scree_cache_new(limit);
    static const char *const turns[] = {"", "seed=2", "", "field.steps.2.cover=0.3", MOUNTAIN, ""};
    for (size_t i = 0; i < SCREE_COUNT(turns); i++) {
        misses_of(cache, LAND, turns[i]);
        ck_assert_double_le(scree_cache_usage_of(cache).bytes, limit);
    }
    scree_cache_free(cache);
}
END_TEST

static int computes;

static bool counting_compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    computes++;
    return scree_op_find(SCREE_STEP, node->op->name)->compute(node, scene, store, error);
}

/* How many frames the simulation steps through to reach one. */
static int frames_simulated(scree_cache *cache, int64_t frame)
{
    scree_plan *plan = built_plan(FLOOD, "");
    scree_op counting = *plan->field->node->op;
    counting.compute = counting_compute;
    plan->nodes[plan->field->node->index]->op = &counting;
    scree_evaluator *evaluator = scree_evaluator_new(plan, NULL, cache, NULL);
    computes = 0;
    ck_assert(scree_evaluator_seek(evaluator, plan->view, frame, NULL));
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
    return computes;
}

START_TEST(a_simulation_goes_on_from_where_an_earlier_plan_left_it)
{
    scree_cache *cache = scree_cache_new(ROOMY);
    ck_assert_int_eq(frames_simulated(cache, 4), 5);
    ck_assert_int_eq(frames_simulated(cache, 4), 0);
    ck_assert_int_eq(frames_simulated(cache, 6), 2);
    ck_assert_int_eq(misses_of(cache, FLOOD, "frame=6"), 0);
    ck_assert_int_eq(misses_of(cache, FLOOD, "frame=7"), 1);
    ck_assert_int_eq(frames_simulated(cache, 2), 3);
    scree_cache_free(cache);
}
END_TEST

/* With no cache, and through the public functions. Each whole field that is computed brings progress to 1 once. */
START_TEST(a_fitted_range_computes_its_field_once)
{
    int stages = 0;
    const scree_host host = {.progress = count_stage, .context = &stages};
    scree_spec *spec = spec_of("size=32 field.method=spectral field.range=fit");
    scree_plan *plan = scree_plan_build(scree_spec_copy(spec), NULL, NULL);
    scree_evaluator *evaluator = scree_evaluator_new(plan, &host, NULL, NULL);
    const int once = stages;
    scree_field *field = scree_evaluator_field(evaluator, 0, 1, NULL);
    ck_assert(once > 0 && stages == once);

    scree_plan *public_plan = scree_plan_new(spec, &host, NULL);
    scree_field *again = scree_plan_field(public_plan, 0, &host, NULL);
    ck_assert_int_eq(stages, 2 * once);
    ck_assert(same_bits(field, again));
    scree_field_free(field);
    scree_field_free(again);
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
    scree_plan_free(public_plan);
    scree_spec_free(spec);
}
END_TEST

static uint64_t field_digest(const char *words)
{
    scree_plan *plan = built_plan(words, "");
    uint64_t *digests = scree_plan_digests(plan);
    const uint64_t digest = digests[plan->field->node->index];
    free(digests);
    scree_plan_free(plan);
    return digest;
}

static uint64_t digest_of_file(const char *samples)
{
    const scree_short_text path = temporary_file(samples, strlen(samples));
    scree_buffer words = {0};
    scree_buffer_printf(&words, "field.method=file field.type=uint8 field.path=%s", path.text);
    scree_plan *plan = built_plan(words.data, "");
    const uint64_t digest = scree_source_digest(plan->field->node->source);
    ck_assert_uint_ne(field_digest(words.data), 0);
    scree_plan_free(plan);
    scree_buffer_free(&words);
    return digest;
}

START_TEST(a_digest_covers_the_samples_of_a_file)
{
    ck_assert_uint_eq(digest_of_file("abcd"), digest_of_file("abcd"));
    ck_assert_uint_ne(digest_of_file("abcd"), digest_of_file("acbd"));
}
END_TEST

START_TEST(a_digest_covers_a_layer_that_is_read_and_no_other)
{
#define BLEND "size=8 layers.low.cell=0.3 layers.unread.cell=0.3 field.steps=[blend] field.steps.0.with=low"
    ck_assert_uint_ne(field_digest(BLEND), field_digest(BLEND " layers.low.cell=0.2"));
    ck_assert_uint_ne(field_digest(BLEND), field_digest(BLEND " layers.low.range=[0,1]"));
    ck_assert_uint_eq(field_digest(BLEND), field_digest(BLEND " layers.unread.cell=0.2"));
}
END_TEST

SUITE(evaluator)
{
    tcase_add_loop_test(tests, a_cached_result_gives_the_same_picture, 0, op_count());
    tcase_add_loop_test(tests, a_change_runs_only_the_steps_that_depend_on_it, 0, SCREE_COUNT(CHANGES));
    tcase_add_test(tests, a_camera_that_turns_prepares_no_terrain_again);
    tcase_add_loop_test(tests, a_cache_of_any_size_changes_nothing_and_keeps_to_its_limit, 0, 10);
    tcase_add_test(tests, a_simulation_goes_on_from_where_an_earlier_plan_left_it);
    tcase_add_test(tests, a_fitted_range_computes_its_field_once);
    tcase_add_test(tests, a_digest_covers_the_samples_of_a_file);
    tcase_add_test(tests, a_digest_covers_a_layer_that_is_read_and_no_other);
}
