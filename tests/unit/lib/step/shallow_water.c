/* The Saint-Venant step against exact solutions, and a scene's handling of sequences. */

#include "unit.h"

#include "core/scene.h"
#include "preview/preview.h"

#define KEY " field.steps.0."
#define STEP "field.steps.0=shallow-water"

/* A level bed, on which a value of 1 stands 0.1 world units tall. */
#define FLAT "field.amplitude=1e-6 field.range=[-1,1] field.rise=0.2 frames=1 " STEP KEY "friction=0"

static scree_field *water_in(const scree_plan *plan, scree_evaluator *evaluator, int64_t frame)
{
    scree_error error;
    scree_field *water = scree_field_new(plan->grid.width, plan->grid.height, 1, 1, &error);
    ck_assert_msg(scree_evaluator_seek(evaluator, plan->field->node, frame, &error), "%s", error.message);
    ck_assert(scree_read_window(scree_port_product(plan->field, "water"), &evaluator->scene, plan->window,
                                water->samples, &error));
    return water;
}

static scree_field *water_at(const scree_plan *plan, int64_t frame, const scree_host *host)
{
    scree_evaluator *evaluator = evaluator_of(plan, host);
    scree_field *water = water_in(plan, evaluator, frame);
    scree_evaluator_free(evaluator);
    return water;
}

static double mean_depth(const scree_field *water)
{
    double sum = 0;
    for (int64_t i = 0; i < samples_in(water); i++) {
        ck_assert(water->samples[i] >= 0);
        sum += water->samples[i];
    }
    return sum / (double)samples_in(water);
}

START_TEST(still_water_stays_still)
{
    static const char *const lands[] = {"field.hurst=0.1 field.rise=2", "field.method=cellular field.kind=tiles",
                                        "field.method=dunes"};
    scree_plan *plan = plan_of("size=48x40 %s " STEP KEY "sea=0" KEY "reservoir=none" KEY "friction=0", lands[_i]);
    scree_field *before = water_at(plan, 0, NULL), *after = water_at(plan, 3, NULL);
    int dry = 0;
    for (int64_t i = 0; i < samples_in(before); i++) {
        dry += before->samples[i] == 0;
        ck_assert((before->samples[i] == 0) == (after->samples[i] == 0));
    }
    ck_assert(dry > 100 && dry < samples_in(before) - 100);
    ck_assert_double_lt(largest_difference(before, after), 1e-5);
    scree_field_free(before);
    scree_field_free(after);
    scree_plan_free(plan);
}
END_TEST

START_TEST(water_is_conserved)
{
    static const struct {
        const char *words;
        double rain; /* in the field's units */
    } cases[] = {
        {"", 0},
        {"field.hurst=0.1 field.rise=3" KEY "friction=0", 0},
        {"field.evolve=0.3", 0},
        {KEY "rain=0.05", 0.1},
    };
    scree_plan *plan = plan_of("size=48x40 frames=4 " STEP KEY "level=0.8 %s", cases[_i].words);
    scree_field *before = water_at(plan, 0, NULL), *after = water_at(plan, 4, NULL);
    ck_assert_double_gt(largest_difference(before, after), 0.2);
    ck_assert_double_eq_tol(mean_depth(after), mean_depth(before) + cases[_i].rain, 2e-5);
    scree_field_free(before);
    scree_field_free(after);
    scree_plan_free(plan);
}
END_TEST

/* Ritter's solution. With c = √h₀, the depth at x / t = s is (2c - s)² / 9, from s = -c to the front at 2c. */
START_TEST(a_dam_breaks_on_a_dry_bed_as_ritter_found)
{
    enum { LENGTH = 1000 };
    const double c = sqrt(0.1), time = 0.7;
    const bool southwards = _i;
    scree_plan *plan;
    if (southwards)
        plan = plan_of("size=1x1000 " FLAT " field.rise=200" KEY "sea=none" KEY "level=1" KEY
                       "reservoir=[0,0,1,400]" KEY "duration=%g",
                       time * sqrt(LENGTH));
    else
        plan = plan_of("size=1000x1 " FLAT KEY "sea=none" KEY "level=1" KEY "reservoir=[0,0,0.4,1]" KEY "duration=%g",
                       time);
    scree_field *water = water_at(plan, 1, NULL);
    double front = 0; /* where it is a hundredth as deep as it was */
    for (int i = 0; i < LENGTH; i++) {
        double s = ((i + 0.5) / LENGTH - 0.4) / time;
        ck_assert_double_eq_tol(water->samples[i], pow(2 - fmin(fmax(s / c, -1), 2), 2) / 9, 0.02);
        front = water->samples[i] > 0.01 ? s : front;
    }
    ck_assert_double_eq_tol(front / c / 1.7, 1, 0.05);
    scree_field_free(water);
    scree_plan_free(plan);
}
END_TEST

/* Stoker's solution: into water a tenth as deep, a bore 0.396 deep runs at 0.991 c. */
START_TEST(a_bore_has_stokers_height_and_speed)
{
    scree_plan *plan =
        plan_of("size=1000x1 " FLAT KEY "sea=0.1" KEY "level=1" KEY "reservoir=[0,0,0.4,1]" KEY "duration=1");
    scree_field *water = water_at(plan, 1, NULL);
    int front = 400;
    while (front < 999 && water->samples[front] > 0.25)
        front++;
    ck_assert_double_eq_tol((front - 400) / 1000.0 / sqrt(0.1), 0.991, 0.015);
    ck_assert_double_eq_tol(water->samples[600], 0.396, 0.005);
    scree_field_free(water);
    scree_plan_free(plan);
}
END_TEST

/* Two shallow-water steps over a moving field of whole reach. The second starts from the first one's water. */
#define CHAIN \
    "size=40x32 frames=12 field.method=waves " STEP KEY "duration=1 field.steps.1=shallow-water field.steps.1.level=1"

START_TEST(a_frame_is_the_same_however_it_is_reached)
{
    static const int path[] = {0, 1, 2, 10, 10, 4, 13, 10};
    scree_plan *plan = plan_of(CHAIN);
    scree_evaluator *evaluator = evaluator_of(plan, NULL);
    for (size_t i = 0; i < SCREE_COUNT(path); i++) {
        scree_field *walked = water_in(plan, evaluator, path[i]), *alone = water_at(plan, path[i], NULL);
        ck_assert(same_bits(walked, alone));
        scree_field_free(walked);
        scree_field_free(alone);
    }
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
}
END_TEST

typedef struct {
    double share, largest_step, stop_at;
} progress_log;

static void note_progress(void *context, double share)
{
    progress_log *w = context;
    ck_assert_double_ge(share, w->share);
    w->largest_step = fmax(w->largest_step, share - w->share);
    w->share = share;
}

static bool is_past_stop(void *context)
{
    return ((progress_log *)context)->share > ((progress_log *)context)->stop_at;
}

START_TEST(a_replay_shows_steady_progress_and_survives_cancelling)
{
    scree_error error;
    scree_plan *plan = plan_of(CHAIN);
    progress_log w = {.stop_at = 0.5};
    const scree_host host = {.cancelled = is_past_stop, .progress = note_progress, .context = &w};
    scree_evaluator *evaluator = evaluator_of(plan, &host);
    ck_assert(!scree_evaluator_seek(evaluator, plan->field->node, 10, &error));
    ck_assert_int_eq(error.status, SCREE_CANCELLED);

    evaluator->scene.host = NULL;
    w = (progress_log){.stop_at = 2};
    scree_field *resumed = water_in(plan, evaluator, 10), *alone = water_at(plan, 10, &host);
    ck_assert(same_bits(resumed, alone));
    ck_assert(w.share == 1 && w.largest_step < 0.05);
    scree_field_free(resumed);
    scree_field_free(alone);
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
}
END_TEST

START_TEST(a_preview_plays_and_rewinds)
{
    static const int path[] = {10, 3, 10};
    scree_plan *plan = plan_of("size=2048 frames=12 " STEP);
    preview *p = preview_new(plan, 40, 40, NULL, NULL);
    scree_picture *pictures[3];
    for (int k = 0; k < 3; k++)
        pictures[k] = preview_frame(p, path[k], NULL, NULL);
    ck_assert_mem_eq(pictures[0]->pixels, pictures[2]->pixels, sizeof(uint32_t[40][40]));
    ck_assert_mem_ne(pictures[0]->pixels, pictures[1]->pixels, sizeof(uint32_t[40][40]));
    for (int k = 0; k < 3; k++)
        scree_picture_free(pictures[k]);
    preview_free(p);
    scree_plan_free(plan);
}
END_TEST

START_TEST(what_cannot_flow_is_refused)
{
    assert_refused("not volumes", "size=8x8x8 " STEP);
    assert_refused("above 0", STEP KEY "reservoir=[0,0,-1,1]");
    scree_error error;
    scree_plan *plan = plan_of("size=8 " STEP KEY "level=1e30");
    ck_assert(!scree_plan_field(plan, 1, NULL, &error));
    ck_assert_int_eq(error.status, SCREE_FAILED);
    scree_plan_free(plan);
}
END_TEST

SUITE(shallow_water)
{
    tcase_add_loop_test(tests, still_water_stays_still, 0, 3);
    tcase_add_loop_test(tests, water_is_conserved, 0, 4);
    tcase_add_loop_test(tests, a_dam_breaks_on_a_dry_bed_as_ritter_found, 0, 2);
    tcase_add_test(tests, a_bore_has_stokers_height_and_speed);
    tcase_add_test(tests, a_frame_is_the_same_however_it_is_reached);
    tcase_add_test(tests, a_replay_shows_steady_progress_and_survives_cancelling);
    tcase_add_test(tests, a_preview_plays_and_rewinds);
    tcase_add_test(tests, what_cannot_flow_is_refused);
}
