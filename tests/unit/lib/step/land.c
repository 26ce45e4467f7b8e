/* Erosion and drainage at the extremes. Their properties are tested end to end, in test_land.py. */

#include "unit.h"

#define KEY " field.steps.0."

static const char *const STEPS[] = {
    "erode", "erode" KEY "kind=hydraulic", "erode" KEY "kind=thermal", "fill", "lakes", "rivers",
};

/* The result must have no voids, and stay within one length of its range on either side. */
static void check_plausible(const char *step, const char *words)
{
    scree_field *field = field_of("size=24 field.steps.0=%s %s", step, words);
    const scree_statistics statistics = statistics_of(field);
    const double span = field->range.high - field->range.low;
    ck_assert_msg(!statistics.voids && statistics.least > field->range.low - span &&
                      statistics.greatest < field->range.high + span,
                  "%s %s gives %g to %g", step, words, (double)statistics.least, (double)statistics.greatest);
    scree_field_free(field);
}

START_TEST(any_shape_of_field_will_do)
{
    static const char *const shapes[] = {
        "size=1",
        "size=2",
        "size=1x40",
        "size=170x1",
        "size=170x3",
        "size=9x8x3",
        "size=1 field.periodic=true",
        "size=2 field.periodic=true",
        "size=1 field.mapping=sphere",
        "size=170x3 field.mapping=sphere",
        "field.amplitude=1e6",
        "field.rise=0.001",
    };
    for (size_t i = 0; i < SCREE_COUNT(shapes); i++)
        check_plausible(STEPS[_i], shapes[i]);
    assert_refused("limited to", "size=40000 field.steps.0=%s", STEPS[_i]);
}
END_TEST

START_TEST(every_key_works_at_its_limits)
{
    scree_plan *plan = plan_of("size=8 field.steps.0=%s", STEPS[_i]);
    const scree_op *op = plan->nodes[1]->op;
    scree_plan_free(plan);
    for (const scree_param *p = op->table.params; p->name; p++)
        for (int end = 0; p->type != SCREE_CHOICE && end < 2; end++) {
            const double most = p->type == SCREE_INTEGER ? 400 : p->max;
            check_plausible(STEPS[_i], scree_short_printf(KEY "%s=%g", p->name, end ? most : p->min).text);
        }
}
END_TEST

typedef struct {
    int asked;   /* checks for cancellation so far */
    int allowed; /* how many of them to answer with no */
    double done;
} host_state;

static bool is_cancelled(void *context)
{
    host_state *w = context;
    return ++w->asked > w->allowed;
}

static void note_progress(void *context, double share)
{
    host_state *w = context;
    ck_assert_double_ge(share, w->done - 1e-9);
    w->done = share;
}

START_TEST(a_step_reports_progress_and_stops_when_told)
{
    scree_plan *plan = plan_of("size=90x30 field.steps.0=%s", STEPS[_i]);
    scree_error error;
    host_state w = {.allowed = INT32_MAX};
    const scree_host host = {.cancelled = is_cancelled, .progress = note_progress, .context = &w};
    scree_field_free(scree_plan_field(plan, 0, &host, &error));
    ck_assert_double_eq(w.done, 1);
    for (int allowed = w.asked - 1; allowed > 0; allowed = allowed * 2 / 3) {
        w = (host_state){.allowed = allowed};
        ck_assert_ptr_null(scree_plan_field(plan, 0, &host, &error));
        ck_assert_int_eq(error.status, SCREE_CANCELLED);
    }
    scree_plan_free(plan);
}
END_TEST

SUITE(land)
{
    tcase_add_loop_test(tests, any_shape_of_field_will_do, 0, SCREE_COUNT(STEPS));
    tcase_add_loop_test(tests, every_key_works_at_its_limits, 0, SCREE_COUNT(STEPS));
    tcase_add_loop_test(tests, a_step_reports_progress_and_stops_when_told, 0, SCREE_COUNT(STEPS));
}
