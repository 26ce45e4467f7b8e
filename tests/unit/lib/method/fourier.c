/* Checks the Fourier transforms against direct sums, the methods `spectral` and `exact` against their theory, and
 * the variogram and spectrum against those methods. */

#include "unit.h"

#include "core/fourier.h"
#include "core/hash.h"
#include "core/maths.h"
#include "measure/scale_curves.h"
#include "method/fourier/embedding_cache.h"

#include <pthread.h>
#include <stdlib.h>

static const scree_fourier SHAPES[] = {{1, 1}, {2, 1}, {1, 6}, {7, 5}, {8, 6}, {38, 11}};
static const char *const METHODS[] = {"spectral", "exact"};

static scree_patch surface_of(const scree_field *field)
{
    return scree_patch_of((scree_window){0, 0, field->width, field->height}, 0, field->samples);
}

static double angle_of(const scree_fourier *f, int64_t u, int64_t v, int64_t x, int64_t y)
{
    return SCREE_TAU * ((double)(u * x) / (double)f->width + (double)(v * y) / (double)f->height);
}

static scree_complex some_wave(int64_t u, int64_t v)
{
    return (scree_complex){(float)scree_hash_unit(u, 2 * v), (float)scree_hash_unit(u, 2 * v + 1)};
}

static void make_some(const void *data, int64_t u, scree_complex *column)
{
    for (int64_t v = 0; v < ((const scree_fourier *)data)->height; v++)
        column[v] = some_wave(u, v);
}

START_TEST(synthesis_is_the_sum_of_its_waves)
{
    const scree_fourier *f = &SHAPES[_i];
    scree_field *field = scree_field_new(f->width, f->height, 1, 1, NULL);
    ck_assert(scree_fourier_synthesise(f, make_some, f, surface_of(field), NULL));
    for (int64_t i = 0; i < samples_in(field); i++) {
        double sum = 0;
        for (int64_t u = 0; u <= f->width / 2; u++)
            for (int64_t v = 0; v < f->height; v++) {
                double angle = angle_of(f, u, v, i % f->width, i / f->width);
                sum += some_wave(u, v).real * cos(angle) - some_wave(u, v).imaginary * sin(angle);
            }
        ck_assert_double_eq_tol(field->samples[i], sum, 1e-4);
    }
    scree_field_free(field);
}
END_TEST

START_TEST(analysis_is_the_sum_over_its_samples)
{
    const scree_fourier *f = &SHAPES[_i];
    scree_field *field = field_of("size=%dx%d", (int)f->width, (int)f->height);
    scree_coefficients waves;
    ck_assert(scree_fourier_analyse(f, field->samples, &waves, NULL));
    for (int64_t u = 0; u <= f->width / 2; u++)
        for (int64_t v = 0; v < f->height; v++) {
            double real = 0, imaginary = 0;
            for (int64_t i = 0; i < samples_in(field); i++) {
                real += field->samples[i] * cos(angle_of(f, u, v, i % f->width, i / f->width));
                imaginary -= field->samples[i] * sin(angle_of(f, u, v, i % f->width, i / f->width));
            }
            scree_complex wave = waves.at[v * waves.stride + u];
            ck_assert_double_lt(hypot(wave.real - real, wave.imaginary - imaginary), 1e-4);
        }
    free(waves.at);
    scree_field_free(field);
}
END_TEST

/* The variance of the difference between two samples, from the waves and the plane. */
static double variance_at(const scree_embedding *e, const float *sizes, int64_t x, int64_t y)
{
    const scree_fourier torus = {e->width, e->height};
    double sum = 2 * e->c2 * (double)(x * x + y * y) * e->step * e->step;
    for (int64_t u = 0; u <= e->width / 2; u++)
        for (int64_t v = 0; v < e->height; v++) {
            double size = sizes[u * (e->height / 2 + 1) + llabs(scree_fourier_cycles(v, e->height))];
            sum += size * size * (2 - 2 * cos(angle_of(&torus, u, v, x, y)));
        }
    return sum;
}

/* It tries more values of H than the cache keeps, so entries are evicted too. */
START_TEST(the_embedding_is_exact_from_one_sample_to_the_far_corner)
{
    static const double hursts[] = {0.01, 0.3, 0.5, 0.75, 0.76, 0.85, 0.9, 0.95, 0.99, 0.9999};
    const int64_t width = _i == 1 ? 1 : 37, height = _i == 2 ? 1 : 23;
    const int64_t lags[][2] = {{width > 1, height > 1}, {width / 2, height / 3}, {width - 1, 1 - height}};
    for (size_t i = 0; i < SCREE_COUNT(hursts); i++) {
        scree_embedding e = scree_embedding_of(width, height, hursts[i]);
        const float *sizes = scree_embedding_acquire(&e, &(scree_scene){0}, 1, NULL);
        ck_assert_ptr_nonnull(sizes);
        for (size_t k = 0; k < SCREE_COUNT(lags); k++) {
            double r = hypot((double)lags[k][0], (double)lags[k][1]) * e.step;
            ck_assert_double_eq_tol(variance_at(&e, sizes, lags[k][0], lags[k][1]) / pow(r, 2 * hursts[i]), 2, 1e-5);
        }
        scree_embedding_release(sizes);
    }
}
END_TEST

static void *acquire(void *embedding)
{
    return (void *)scree_embedding_acquire(embedding, &(scree_scene){0}, 1, NULL);
}

START_TEST(threads_share_one_embedding)
{
    scree_embedding e = scree_embedding_of(150, 90, 0.61);
    pthread_t threads[4];
    void *sizes[SCREE_COUNT(threads)];
    for (size_t i = 0; i < SCREE_COUNT(threads); i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, acquire, &e), 0);
    for (size_t i = 0; i < SCREE_COUNT(threads); i++)
        pthread_join(threads[i], &sizes[i]);
    for (size_t i = 0; i < SCREE_COUNT(threads); i++) {
        ck_assert(sizes[i] && sizes[i] == sizes[0]);
        scree_embedding_release(sizes[i]);
    }
}
END_TEST

/* A host's `cancelled` that says yes once it has been asked a given number of times. */
static bool counts_down(void *left)
{
    return (*(int *)left)-- <= 0;
}

START_TEST(cancelling_anywhere_spoils_nothing)
{
    scree_plan *plan = plan_of("size=50x40 field.method=%s field.hurst=0.37", METHODS[_i]);
    scree_field *field = NULL;
    int tries = 0;
    for (; !field; tries++) {
        scree_error error;
        field = scree_plan_field(plan, 0, &(scree_host){.cancelled = counts_down, .context = &(int){tries}}, &error);
        ck_assert(field || error.status == SCREE_CANCELLED);
    }
    scree_field *whole = scree_plan_field(plan, 0, NULL, NULL);
    ck_assert(tries > 2 && same_bits(field, whole));
    scree_field_free(field);
    scree_field_free(whole);
    scree_plan_free(plan);
}
END_TEST

static double mean_hurst(const char *method, const char *size, double hurst)
{
    enum { SEEDS = 16 };
    double sum = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        scree_field *field = field_of("size=%s seed=%d field.method=%s field.hurst=%g", size, seed, method, hurst);
        scree_measure measures[SCREE_MEASURES];
        ck_assert(scree_measure_surface(surface_of(field), NULL, measures, NULL));
        sum += measures[SCREE_HURST].value;
        scree_field_free(field);
    }
    return sum / SEEDS;
}

START_TEST(hurst_is_recovered_from_exact)
{
    const double hurst = 0.2 + 0.3 * _i;
    ck_assert_double_eq_tol(mean_hurst("exact", "300x270", hurst), hurst, 0.02);
}
END_TEST

START_TEST(a_single_line_has_the_hurst_and_deviation_of_a_surface)
{
    enum { SEEDS = 256 };
    const char *method = METHODS[_i % 2];
    ck_assert_double_eq_tol(mean_hurst(method, _i < 2 ? "3001x1" : "1x3001", 0.7), 0.7, 0.03);
    scree_statistics all = {0};
    for (int seed = 1; seed <= SEEDS; seed++) {
        scree_field *field = field_of("size=%s seed=%d field.method=%s", _i < 2 ? "99x1" : "1x99", seed, method);
        scree_statistics_merge(&all, statistics_of(field));
        scree_field_free(field);
    }
    ck_assert_double_eq_tol(scree_statistics_deviation(all), 0.25, 0.025);
}
END_TEST

/* The two fields differ by the waves that only the large one has, which are faint on smooth land. */
START_TEST(spectral_is_one_landscape_at_every_size)
{
    scree_field *small = field_of("size=45x30 field.method=spectral field.hurst=2");
    scree_field *large = field_of("size=135x90 field.method=spectral field.hurst=2");
    for (int64_t i = 0; i < samples_in(small); i++)
        ck_assert_double_eq_tol(small->samples[i], sample_at(large, i % 45 * 3, i / 45 * 3), 0.005);
    scree_field_free(small);
    scree_field_free(large);
}
END_TEST

START_TEST(what_cannot_be_made_is_refused)
{
    assert_refused("below 1", "field.method=exact field.hurst=1");
    assert_refused("not volumes", "size=8x8x8 field.method=%s", METHODS[_i]);
}
END_TEST

static double variogram_slope(scree_patch surface)
{
    scree_curve curve;
    ck_assert(scree_variogram(surface, NULL, &curve, NULL));
    ck_assert(curve.count > 7 && curve.x[3] == 4 && curve.x[7] == 16);
    return log2(curve.y[7] / curve.y[3]) / 2;
}

/* The slopes must be right even for a window that does not tile, on a steep plane, with a disc of voids and some
 * scattered ones. */
START_TEST(the_curves_slopes_are_true)
{
    enum { SEEDS = 8 };
    const double hurst = 0.5 + 0.5 * _i;
    double spectral = 0, lagged = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        scree_field *field =
            field_of("size=384 window=[0,0,300,256] seed=%d field.method=spectral field.hurst=%g", seed, hurst);
        for (int64_t i = 0; i < samples_in(field); i++) {
            int64_t x = i % field->width, y = i / field->width;
            bool missing = scree_hash_unit(seed, i) < 0.01 || hypot((double)x - 120, (double)y - 140) < 10;
            field->samples[i] += missing ? NAN : (float)(x - y) / 50;
        }
        scree_measure slope;
        ck_assert(scree_spectral_slope(surface_of(field), NULL, &slope, NULL));
        spectral += slope.value / SEEDS;
        lagged += variogram_slope(surface_of(field)) / SEEDS;
        scree_field_free(field);
    }
    ck_assert_double_eq_tol(spectral, -2 * hurst - 2, 0.15);
    ck_assert_double_eq_tol(lagged, 2 * hurst, 0.1);
}
END_TEST

START_TEST(a_plane_or_a_speck_has_no_curves)
{
    static const scree_size sizes[] = {{1, 1}, {3, 2}, {64, 1}, {1, 64}, {50, 70}};
    scree_field *field = scree_field_new(sizes[_i].width, sizes[_i].height, 1, 1, NULL);
    for (int64_t y = 0; y < field->height; y++)
        for (int64_t x = 0; x < field->width; x++)
            field->samples[y * field->width + x] = (float)(3 + 0.1 * (double)x - 0.03 * (double)y);
    scree_curve variogram, spectrum;
    ck_assert(scree_variogram(surface_of(field), NULL, &variogram, NULL));
    ck_assert(scree_spectrum(surface_of(field), NULL, &spectrum, NULL));
    ck_assert(variogram.count == 0 && spectrum.count == 0);
    scree_field_free(field);
}
END_TEST

SUITE(fourier)
{
    tcase_add_loop_test(tests, synthesis_is_the_sum_of_its_waves, 0, SCREE_COUNT(SHAPES));
    tcase_add_loop_test(tests, analysis_is_the_sum_over_its_samples, 0, SCREE_COUNT(SHAPES));
    tcase_add_loop_test(tests, the_embedding_is_exact_from_one_sample_to_the_far_corner, 0, 3);
    tcase_add_test(tests, threads_share_one_embedding);
    tcase_add_loop_test(tests, cancelling_anywhere_spoils_nothing, 0, 2);
    tcase_add_loop_test(tests, hurst_is_recovered_from_exact, 0, 3);
    tcase_add_loop_test(tests, a_single_line_has_the_hurst_and_deviation_of_a_surface, 0, 4);
    tcase_add_test(tests, spectral_is_one_landscape_at_every_size);
    tcase_add_loop_test(tests, what_cannot_be_made_is_refused, 0, 2);
    tcase_add_loop_test(tests, the_curves_slopes_are_true, 0, 3);
    tcase_add_loop_test(tests, a_plane_or_a_speck_has_no_curves, 0, 5);
}
