/* Checks that a method gives the same kind of landscape far away, the same landscape at another size or with fewer
 * meshes, and the stated mean and deviation. */

#include "subjects.h"

#include "measure/measure.h"

#include <string.h>

static double roughness(const scree_field *field, int dx, int dy)
{
    scree_window all = {0, 0, field->width, field->height};
    return sqrt(scree_mean_square(scree_patch_of(all, 0, field->samples), dx, dy));
}

/* If positions lost their low bits, the far field would be terraced or flat, and its roughness wrong by a large
 * factor. Chance accounts for only a few percent. */
START_TEST(far_away_is_as_rough_as_the_origin)
{
    subject s = subject_at(_i);
    scree_field *near = field_of("%s size=256", s.words);
    scree_field *far = field_of("%s size=256 window=[1e12,-1e12,256,256]", s.words);
    for (int step = 1; step <= 2; step++) {
        ck_assert_double_eq_tol(roughness(far, step, 0) / roughness(near, step, 0), 1, 0.1);
        ck_assert_double_eq_tol(roughness(far, 0, step) / roughness(near, 0, step), 1, 0.1);
    }
    scree_field_free(near);
    scree_field_free(far);
}
END_TEST

START_TEST(a_small_field_is_every_eighth_sample_of_a_large_one)
{
    subject s = subject_at(_i);
    scree_field *small = field_of("field.meshes=7 %s size=128", s.words);
    scree_field *large = field_of("field.meshes=7 %s size=1024", s.words);
    scree_field *thinned = scree_field_new(128, 128, 1, 1, NULL);
    for (int64_t i = 0; i < samples_in(thinned); i++)
        thinned->samples[i] = sample_at(large, i % 128 * 8, i / 128 * 8);
    double difference = largest_difference(small, thinned);
    ck_assert_msg(difference < 1e-5, "%s differs by %g", s.words, difference);
    scree_field_free(small);
    scree_field_free(large);
    scree_field_free(thinned);
}
END_TEST

/* A list of weights picks out mesh k alone. Its share of the infinite series is 2^(-H k) sqrt(1 - 2^(-2 H)). */
START_TEST(fewer_meshes_give_a_partial_sum)
{
    static const char *const alone[] = {"[1]", "[0,1]", "[0,0,1]", "[0,0,0,1]", "[0,0,0,0,1]"};
    const double hurst = 0.6;
    scree_field *sum = scree_field_new(64, 64, 1, 1, NULL);
    for (int k = 0; k < (int)SCREE_COUNT(alone); k++) {
        scree_field *mesh = field_of("size=64 field.weights=%s", alone[k]);
        for (int64_t i = 0; i < samples_in(sum); i++)
            sum->samples[i] += (float)(mesh->samples[i] * exp2(-hurst * k) * sqrt(1 - exp2(-2 * hurst)));
        scree_field *partial = field_of("size=64 field.hurst=%g field.meshes=%d", hurst, k + 1);
        ck_assert_double_lt(largest_difference(partial, sum), 1e-5);
        scree_field_free(partial);
        scree_field_free(mesh);
    }
    scree_field_free(sum);
}
END_TEST

/* Samples of one field are not independent, but seeds are, so the mean's standard error comes from between them. */
static void check_moments(const subject *s, const char *words, int seeds, double tolerance)
{
    scree_statistics samples = {0}, means = {0};
    for (int seed = 1; seed <= seeds; seed++) {
        scree_field *field = field_of("%s %s seed=%d", s->words, words, seed);
        scree_statistics one = statistics_of(field);
        scree_statistics_merge(&samples, one);
        scree_statistics_merge(&means, (scree_statistics){.count = 1, .mean = one.mean});
        scree_field_free(field);
    }
    /* A fold's mean is measured and not derived, so a little bias is allowed on top. */
    double room = 5 * scree_statistics_deviation(means) / sqrt(seeds - 1) + 0.002;
    double deviation = scree_statistics_deviation(samples);
    ck_assert_msg(fabs(samples.mean) < room, "%s %s has the mean %g", s->words, words, samples.mean);
    ck_assert_msg(fabs(deviation / 0.25 - 1) < tolerance, "%s %s has the deviation %g", s->words, words, deviation);
}

/* A field spans only a few of its largest features, which leaves 128 seeds a standard error near 2%. The detail below
 * one sample, which is missing, takes up to 3% more. */
START_TEST(the_deviation_is_a_quarter_at_every_roughness)
{
    static const char *const hursts[] = {"0.3", "0.6", "0.9"};
    subject s = subject_at(_i);
    for (size_t i = 0; i < SCREE_COUNT(hursts); i++)
        check_moments(&s, scree_short_printf("size=128 field.hurst=%s", hursts[i]).text, 128, 0.12);
}
END_TEST

/* Small cells put thousands of independent values in these seeds, for a standard error under 1%. */
START_TEST(the_deviation_is_a_quarter_in_every_variant)
{
    subject s = subject_at(_i);
    check_moments(&s, "size=48 field.cell=0.0371 field.meshes=6", 32, 0.04);
}
END_TEST

SUITE(landscape)
{
    tcase_add_test(tests, fewer_meshes_give_a_partial_sum);
    for (int i = 0; i < subject_count(); i++) {
        subject s = subject_at(i);
        if (s.role != SCREE_METHOD || !scree_param_find(s.op->table.params, "hurst"))
            continue;
        if (s.op->reach < SCREE_WHOLE)
            tcase_add_loop_test(tests, far_away_is_as_rough_as_the_origin, i, i + 1);
        if (strcmp(s.op->name, "cellular") == 0) /* it makes objects, and is no sum of noise about 0 */
            continue;
        if (scree_param_find(s.op->table.params, "meshes"))
            tcase_add_loop_test(tests, a_small_field_is_every_eighth_sample_of_a_large_one, i, i + 1);
        if (i < op_count())
            tcase_add_loop_test(tests, the_deviation_is_a_quarter_at_every_roughness, i, i + 1);
        else if (scree_param_find(s.op->table.params, "cell"))
            tcase_add_loop_test(tests, the_deviation_is_a_quarter_in_every_variant, i, i + 1);
    }
}
