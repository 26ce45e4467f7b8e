#include "unit.h"

#include "kernel/kernel.h"

#include <stdlib.h>
#include <string.h>

static SRunner *runner;

void enrol_suite(const char *name, void (*add)(TCase *tests))
{
    Suite *suite = suite_create(name);
    TCase *tests = tcase_create(name);
    tcase_set_timeout(tests, 120);
    add(tests);
    suite_add_tcase(suite, tests);
    if (runner)
        srunner_add_suite(runner, suite);
    else
        runner = srunner_create(suite);
}

SCREE_PRINTF(1, 0) static scree_spec *spec_from(const char *format, va_list arguments)
{
    scree_buffer words = {0};
    scree_buffer_vprintf(&words, format, arguments);
    scree_error error;
    scree_spec *spec = scree_spec_new(&error);
    char *rest = words.data;
    for (char *word; (word = strsep(&rest, " "));) {
        char *path = strsep(&word, "=");
        if (*path)
            ck_assert_msg(word && scree_spec_set(spec, path, word, &error), "cannot set %s", path);
    }
    scree_buffer_free(&words);
    return spec;
}

#define SPEC_FROM(spec, format) \
    va_list arguments; \
    va_start(arguments, format); \
    scree_spec *spec = spec_from(format, arguments); \
    va_end(arguments)

scree_spec *spec_of(const char *format, ...)
{
    SPEC_FROM(spec, format);
    return spec;
}

static scree_plan *plan_from(scree_spec *spec)
{
    scree_error error;
    scree_plan *plan = scree_plan_new(spec, NULL, &error);
    ck_assert_msg(plan, "%s", error.message);
    scree_spec_free(spec);
    return plan;
}

scree_plan *plan_of(const char *format, ...)
{
    SPEC_FROM(spec, format);
    return plan_from(spec);
}

scree_field *field_of(const char *format, ...)
{
    SPEC_FROM(spec, format);
    scree_plan *plan = plan_from(spec);
    scree_error error;
    scree_field *field = scree_plan_field(plan, plan->first_frame, NULL, &error);
    ck_assert_msg(field, "%s", error.message);
    scree_plan_free(plan);
    return field;
}

scree_picture *picture_of(const char *format, ...)
{
    SPEC_FROM(spec, format);
    scree_plan *plan = plan_from(spec);
    scree_error error;
    scree_picture *picture = scree_plan_picture(plan, plan->first_frame, NULL, &error);
    ck_assert_msg(picture, "%s", error.message);
    scree_plan_free(plan);
    return picture;
}

scree_evaluator *evaluator_of(const scree_plan *plan, const scree_host *host)
{
    scree_error error;
    scree_evaluator *evaluator = scree_evaluator_of_fitted(plan, host, NULL, &error);
    ck_assert_msg(evaluator, "%s", error.message);
    return evaluator;
}

void assert_refused(const char *expected, const char *format, ...)
{
    SPEC_FROM(spec, format);
    scree_error error;
    ck_assert_msg(!scree_plan_new(spec, NULL, &error), "accepted, but expected: %s", expected);
    ck_assert_int_eq(error.status, SCREE_REFUSED);
    ck_assert_msg(strstr(error.message, expected), "\"%s\" lacks \"%s\"", error.message, expected);
    scree_spec_free(spec);
}

scree_statistics statistics_of(const scree_field *field)
{
    return scree_kernels_get()->statistics(field->samples, samples_in(field), field->range);
}

double largest_difference(const scree_field *a, const scree_field *b)
{
    ck_assert_int_eq(samples_in(a), samples_in(b));
    double largest = 0;
    for (int64_t i = 0; i < samples_in(a); i++) {
        if (isnan(a->samples[i]) != isnan(b->samples[i]))
            return INFINITY;
        largest = fmax(largest, fabs((double)a->samples[i] - b->samples[i]));
    }
    return largest;
}

bool same_bits(const scree_field *a, const scree_field *b)
{
    const void *left = a->samples, *right = b->samples;
    return samples_in(a) == samples_in(b) && memcmp(left, right, (size_t)samples_in(a) * sizeof(float)) == 0;
}

int main(void)
{
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner), run = srunner_ntests_run(runner);
    srunner_free(runner);
    return failed == 0 && run > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
