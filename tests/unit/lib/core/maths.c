/* Our elementary functions against libm's, and running statistics against plain sums. */

#include "unit.h"

#include "core/maths.h"
#include "kernel/kernel.h"

enum { TRIALS = 2000 };

static const double TOLERANCE = 1e-14;

static double between(double low, double high, uint64_t trial)
{
    return low + (high - low) * scree_hash_unit(1, trial);
}

START_TEST(powers_and_logarithms_agree_with_libm)
{
    for (uint64_t i = 0; i < TRIALS; i++) {
        double x = between(-1000, 1000, i), base = between(0.01, 10, i), exponent = between(-3, 3, i + TRIALS);
        ck_assert_double_eq_tol(scree_exp2(x) / exp2(x), 1, TOLERANCE);
        ck_assert_double_eq_tol(scree_log2(exp2(x)), log2(exp2(x)), TOLERANCE * fmax(1, fabs(x)));
        ck_assert_double_eq_tol(scree_log2(base), log2(base), TOLERANCE);
        ck_assert_double_eq_tol(scree_pow(base, exponent) / pow(base, exponent), 1, TOLERANCE);
    }
}
END_TEST

/* Whole turns are dropped first, as multiplying them by 2π would cost libm the very digits in question. */
START_TEST(sines_and_cosines_agree_with_libm)
{
    for (uint64_t i = 0; i < TRIALS; i++) {
        double turns = i % 2 ? between(-1, 1, i) : between(-1e9, 1e9, i), angle = 2 * M_PI * remainder(turns, 1);
        ck_assert_double_eq_tol(scree_sin(turns), sin(angle), TOLERANCE);
        ck_assert_double_eq_tol(scree_cos(turns), cos(angle), TOLERANCE);
    }
}
END_TEST

START_TEST(limiting_cases_are_exact)
{
    ck_assert_double_eq(scree_exp2(-10), 1 / 1024.0);
    ck_assert_double_eq(scree_log2(1024), 10);
    ck_assert_double_eq(scree_exp2(-1e9), 0);
    ck_assert_double_infinite(scree_exp2(1e9));
    ck_assert_double_eq(scree_pow(0, 2), 0);
    ck_assert_double_eq(scree_pow(0, 0), 1);
    ck_assert_double_eq(scree_sin(0.5), 0);
    ck_assert_double_eq(scree_cos(0.25), 0);
}
END_TEST

static const scree_range RANGE = {999.5, 1000.75};

static void check_statistics(scree_statistics statistics, const float *samples, int count)
{
    scree_statistics plain = {.least = INFINITY, .greatest = -INFINITY};
    for (int i = 0; i < count; i++)
        if (!isnan(samples[i])) {
            plain.count++;
            plain.clipped += samples[i] < RANGE.low || samples[i] > RANGE.high;
            plain.least = fmin(plain.least, samples[i]);
            plain.greatest = fmax(plain.greatest, samples[i]);
            plain.mean += samples[i];
        }
    plain.mean /= (double)plain.count;
    for (int i = 0; i < count; i++)
        plain.spread += isnan(samples[i]) ? 0 : (samples[i] - plain.mean) * (samples[i] - plain.mean);

    ck_assert_int_eq(statistics.count, plain.count);
    ck_assert_int_eq(statistics.voids, count - plain.count);
    ck_assert_int_eq(statistics.clipped, plain.clipped);
    ck_assert_double_eq(statistics.least, plain.least);
    ck_assert_double_eq(statistics.greatest, plain.greatest);
    ck_assert_double_eq_tol(statistics.mean, plain.mean, 1e-6);
    ck_assert_double_eq_tol(scree_statistics_deviation(statistics), scree_statistics_deviation(plain), 1e-6);
}

/* The samples are far from 0, where sums of squares in floats would keep nothing, and the first is a void. The counts
 * fall on both sides of a vector and of a run of single-precision sums. */
START_TEST(statistics_only_count_voids)
{
    static const int counts[] = {2, 15, 16, 17, 511, 512, 513, 530, TRIALS};
    float samples[TRIALS];
    for (uint64_t i = 0; i < TRIALS; i++)
        samples[i] = i % 7 ? (float)between(999, 1001, i) : NAN;
    for (size_t tier = 0; scree_kernels_at(tier); tier++)
        for (size_t i = 0; i < SCREE_COUNT(counts); i++) {
            const scree_kernels *kernels = scree_kernels_at(tier);
            int count = counts[i], half = count / 2;
            check_statistics(kernels->statistics(samples, count, RANGE), samples, count);
            scree_statistics merged = {0};
            scree_statistics_merge(&merged, kernels->statistics(samples, half, RANGE));
            scree_statistics_merge(&merged, kernels->statistics(samples + half, count - half, RANGE));
            check_statistics(merged, samples, count);
        }
}
END_TEST

START_TEST(flat_or_void_samples_still_have_a_range)
{
    static const float flats[] = {0, -3, 1e30F, NAN};
    for (size_t i = 0; i < SCREE_COUNT(flats); i++) {
        scree_statistics total = {0};
        scree_statistics_merge(&total, scree_kernels_get()->statistics(&flats[i], 1, RANGE));
        scree_range range = scree_statistics_range(total);
        ck_assert(scree_range_is_usable(range));
        ck_assert(isnan(flats[i]) || (range.low < flats[i] && flats[i] < range.high));
    }
}
END_TEST

SUITE(maths)
{
    tcase_add_test(tests, powers_and_logarithms_agree_with_libm);
    tcase_add_test(tests, sines_and_cosines_agree_with_libm);
    tcase_add_test(tests, limiting_cases_are_exact);
    tcase_add_test(tests, statistics_only_count_voids);
    tcase_add_test(tests, flat_or_void_samples_still_have_a_range);
}
