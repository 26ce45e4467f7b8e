/* What the unit tests share. Under the sanitizers they all run in one process, so a test frees what it makes and
 * restores what it changes. */

#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include "core/owned_field.h"
#include "core/statistics.h"
#include "graph/evaluator.h"

#include <check.h>

/* Ends a file of tests: `SUITE(hash) { tcase_add_test(tests, avalanche); }`. CK_RUN_SUITE=hash runs one alone. */
#define SUITE(name) \
    static void add_##name(TCase *tests); \
    __attribute__((constructor)) static void enrol_##name(void) \
    { \
        enrol_suite(#name, add_##name); \
    } \
    static void add_##name(TCase *tests)

void enrol_suite(const char *name, void (*add)(TCase *tests));

/* A spec from "path=value" words with spaces between, such as "size=64 field.wind=[1,0]". */
SCREE_PRINTF(1, 2) scree_spec *spec_of(const char *format, ...);

/* The plan, or frame 0 of its field or picture, from such words. The test fails if there is an error. */
SCREE_PRINTF(1, 2) scree_plan *plan_of(const char *format, ...);
SCREE_PRINTF(1, 2) scree_field *field_of(const char *format, ...);
SCREE_PRINTF(1, 2) scree_picture *picture_of(const char *format, ...);

/* An evaluator with no cache. `host` may be NULL. */
scree_evaluator *evaluator_of(const scree_plan *plan, const scree_host *host);

/* The test fails unless such words are refused, with a message that contains `expected`. */
SCREE_PRINTF(2, 3) void assert_refused(const char *expected, const char *format, ...);

static inline int64_t samples_in(const scree_field *field)
{
    return field->width * field->height * field->depth * field->frames;
}

static inline float sample_at(const scree_field *field, int64_t x, int64_t y)
{
    return field->samples[y * field->width + x];
}

/* How many samples' widths tall one unit of value stands. */
static inline double steepness_of(const scree_field *field)
{
    const scree_description description = scree_field_description(field);
    return scree_field_steepness(&description);
}

scree_statistics statistics_of(const scree_field *field);

/* The largest difference between two fields of one size; infinite where only one has a void. */
double largest_difference(const scree_field *a, const scree_field *b);
bool same_bits(const scree_field *a, const scree_field *b);

#endif
