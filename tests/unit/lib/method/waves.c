/* Waves have the length, direction and speed that they were given, and loop. */

#include "unit.h"

#include "core/maths.h"

#include <complex.h>

#define WAVES "field.method=waves "

static const char *const KINDS[] = {"sine", "gerstner", "ocean"};

/* The complex amplitude of the wave that makes u cycles eastwards and v southwards. */
static double complex wave_in(const scree_field *f, int u, int v)
{
    double complex sum = 0, step = cexp(-I * SCREE_TAU * u / (double)f->width);
    for (int y = 0; y < f->height; y++) {
        double complex turn = cexp(-I * SCREE_TAU * v * y / (double)f->height);
        for (int x = 0; x < f->width; x++) {
            sum += sample_at(f, x, y) * turn;
            turn *= step;
        }
    }
    return 2 * sum / (double)samples_in(f);
}

/* How far that wave has moved between two frames, in cycles. */
static double travel(const scree_field *before, const scree_field *after, int u, int v)
{
    return carg(wave_in(before, u, v) / wave_in(after, u, v)) / SCREE_TAU;
}

/* A bearing of 36.87° is 3 east to 4 north. */
START_TEST(a_train_has_its_length_direction_and_speed)
{
    scree_field *frames[2];
    for (int k = 0; k < 2; k++)
        frames[k] = field_of(WAVES "field.kind=%s field.count=1 field.wavelength=0.2 field.direction=36.8699 "
                                   "field.speed=0.3 field.choppiness=0.3 size=64 frames=10 frame=%d",
                             KINDS[_i], k);
    ck_assert_double_eq_tol(cabs(wave_in(frames[0], 3, -4)), 0.25 * sqrt(2), 0.015);
    ck_assert_double_eq_tol(scree_statistics_deviation(statistics_of(frames[0])), 0.25, 0.01);
    ck_assert_double_eq_tol(travel(frames[0], frames[1], 3, -4) * 0.2, 0.03, 1e-4);
    for (int k = 0; k < 2; k++)
        scree_field_free(frames[k]);
}
END_TEST

/* Water at angle a lies at a - q sin a, and stands cos a high, about a mean of -q / 2. */
START_TEST(a_gerstner_wave_is_a_trochoid)
{
    enum { WIDTH = 4096 };
    const double q = 0.6;
    scree_field *f = field_of(WAVES "field.kind=gerstner field.count=1 field.wavelength=1 field.direction=90 "
                                    "field.choppiness=%g size=%dx1",
                              q, WIDTH);
    const double crest = -carg(wave_in(f, 1, 0));
    for (int i = 0; i < 50; i++) {
        double a = SCREE_TAU * i / 50;
        int64_t x = scree_mod(llround((crest + a - q * sin(a)) / SCREE_TAU * WIDTH), WIDTH);
        ck_assert_double_eq_tol(sample_at(f, x, 0), 0.25 * sqrt(2) * (cos(a) + q / 2), 0.005);
    }
    scree_field_free(f);
}
END_TEST

START_TEST(ocean_waves_go_downwind_at_the_speed_of_deep_water)
{
    scree_field *frames[2];
    for (int k = 0; k < 2; k++)
        frames[k] = field_of(WAVES "field.wavelength=0.125 field.direction=%d field.speed=0.1 field.choppiness=0 "
                                   "size=96 frames=10 frame=%d",
                             _i ? 270 : 90, k);
    for (int u = 8; u <= 32; u += 12)
        ck_assert_double_eq_tol(travel(frames[0], frames[1], u, 0) / u, (_i ? -0.01 : 0.01) * sqrt(8.0 / u), 1e-5);
    for (int k = 0; k < 2; k++)
        scree_field_free(frames[k]);
}
END_TEST

START_TEST(the_ocean_is_strongest_at_its_wavelength)
{
    double rings[3] = {0}; /* around 4, 8 and 16 cycles */
    scree_field *f = field_of(WAVES "field.wavelength=0.125 field.spread=90 size=64");
    for (int u = 0; u < 18; u++)
        for (int v = u ? -17 : 1; v < 18; v++)
            for (int k = 0; k < 3; k++)
                if (fabs(hypot(u, v) - (4 << k)) < 1.5)
                    rings[k] += pow(cabs(wave_in(f, u, v)), 2);
    ck_assert_double_gt(rings[1], 1.5 * fmax(rings[0], rings[2]));
    scree_field_free(f);
}
END_TEST

/* The sum of the squared second differences along the rows at crests, divided by that in troughs. */
static double bend_ratio(const scree_field *f)
{
    double sums[2] = {0};
    for (int64_t y = 0; y < f->height; y++)
        for (int64_t x = 1; x + 1 < f->width; x++) {
            double bend = sample_at(f, x - 1, y) - 2 * sample_at(f, x, y) + sample_at(f, x + 1, y);
            sums[bend < 0] += bend * bend;
        }
    return sums[1] / sums[0];
}

START_TEST(choppy_crests_are_sharper_than_the_troughs)
{
    double sharpness[2] = {0};
    for (int choppy = 0; choppy < 2; choppy++) {
        scree_field *f = field_of(WAVES "field.kind=%s field.wavelength=0.07 field.octaves=1 field.choppiness=%g "
                                        "size=256",
                                  KINDS[_i], 0.7 * choppy);
        ck_assert_double_eq_tol(creal(wave_in(f, 0, 0)) / 2, 0, 0.03);
        ck_assert_double_eq_tol(scree_statistics_deviation(statistics_of(f)), 0.25, 0.04);
        sharpness[choppy] = bend_ratio(f);
        scree_field_free(f);
    }
    ck_assert_double_eq_tol(sharpness[0], 1, 0.15);
    ck_assert_double_gt(sharpness[1], 2);
}
END_TEST

/* Frame N is frame 0 by definition, so it is the step into it that shows a true loop. */
START_TEST(a_loop_closes)
{
    static const int numbers[] = {0, 1, 199, 200};
    scree_field *frames[4];
    for (int k = 0; k < 4; k++)
        frames[k] = field_of(WAVES "field.kind=%s field.speed=0.37 field.loop=true size=48x30 frames=200 frame=%d",
                             KINDS[_i], numbers[k]);
    ck_assert(same_bits(frames[0], frames[3]));
    ck_assert_double_gt(largest_difference(frames[0], frames[1]), 0.01);
    ck_assert_double_lt(largest_difference(frames[2], frames[3]), 1.5 * largest_difference(frames[0], frames[1]));
    for (int k = 0; k < 4; k++)
        scree_field_free(frames[k]);
}
END_TEST

START_TEST(every_size_shows_the_same_sea)
{
    scree_field *small = field_of(WAVES "field.kind=%s field.wavelength=0.3 field.octaves=2 size=90x60", KINDS[_i]);
    scree_field *large = field_of(WAVES "field.kind=%s field.wavelength=0.3 field.octaves=2 size=180x120", KINDS[_i]);
    for (int64_t y = 0; y < 60; y++)
        for (int64_t x = 0; x < 90; x++)
            small->samples[y * 90 + x] -= sample_at(large, 2 * x, 2 * y);
    ck_assert_double_lt(scree_statistics_deviation(statistics_of(small)), 0.01);
    scree_field_free(small);
    scree_field_free(large);
}
END_TEST

START_TEST(far_windows_join)
{
    scree_field *whole = field_of(WAVES "field.kind=%s size=99 window=[-1000000000040,7,70,1]", KINDS[_i]);
    scree_field *part = field_of(WAVES "field.kind=%s size=99 window=[-1000000000011,7,41,1]", KINDS[_i]);
    ck_assert_double_gt(scree_statistics_deviation(statistics_of(whole)), 0.05);
    ck_assert_mem_eq(whole->samples + 29, part->samples, 41 * sizeof(float));
    scree_field_free(whole);
    scree_field_free(part);
}
END_TEST

SUITE(waves)
{
    tcase_add_loop_test(tests, a_train_has_its_length_direction_and_speed, 0, 2);
    tcase_add_test(tests, a_gerstner_wave_is_a_trochoid);
    tcase_add_loop_test(tests, ocean_waves_go_downwind_at_the_speed_of_deep_water, 0, 2);
    tcase_add_test(tests, the_ocean_is_strongest_at_its_wavelength);
    tcase_add_loop_test(tests, choppy_crests_are_sharper_than_the_troughs, 1, 3);
    tcase_add_loop_test(tests, a_loop_closes, 0, 3);
    tcase_add_loop_test(tests, every_size_shows_the_same_sea, 0, 3);
    tcase_add_loop_test(tests, far_windows_join, 0, 3);
}
