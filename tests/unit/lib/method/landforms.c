/* The methods sines, dunes and cellular. */

#include "unit.h"

#include "core/maths.h"
#include "method/support/voronoi_sites.h"

#include <stdlib.h>

/* Every sine obeys f(x - 1) + f(x + 1) = 2 cos(2π / wavelength) f(x). */
START_TEST(one_sine_has_its_wavelength)
{
    scree_field *f = field_of("field.method=sines field.count=1 field.wavelength=0.1 size=200x1");
    ck_assert_double_eq_tol(scree_statistics_deviation(statistics_of(f)), 0.25, 0.002);
    for (int x = 1; x < 199; x++)
        ck_assert_double_eq_tol(f->samples[x - 1] + f->samples[x + 1], 2 * cos(SCREE_TAU / 20) * f->samples[x], 2e-5);
    scree_field_free(f);
}
END_TEST

static double mean_square_step(const scree_field *f, int east, int south)
{
    double sum = 0;
    for (int64_t y = 0; y + south < f->height; y++)
        for (int64_t x = 0; x + east < f->width; x++)
            sum += pow(sample_at(f, x + east, y + south) - sample_at(f, x, y), 2);
    return sum / (double)((f->width - east) * (f->height - south));
}

START_TEST(many_sines_are_a_fractal_with_no_grain)
{
    scree_field *f = field_of("field.method=sines field.count=128 field.octaves=8 field.wavelength=2 field.hurst=0.5 "
                              "size=512 window=[0,0,192,192]");
    ck_assert_double_eq_tol(log2(mean_square_step(f, 16, 0) / mean_square_step(f, 4, 0)) / 4, 0.5, 0.1);
    ck_assert_double_eq_tol(mean_square_step(f, 4, 0) / mean_square_step(f, 0, 4), 1, 0.2);
    scree_field_free(f);
}
END_TEST

static int by_value(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* Measures the slopes along one line downwind, about seventy dunes long. */
START_TEST(dunes_have_a_gentle_back_and_a_steep_lee)
{
    enum { SIZE = 1000, LENGTH = 10 * SIZE };
    static const struct {
        int direction, width, height, sign;
    } winds[] = {{90, LENGTH, 1, 1}, {270, LENGTH, 1, -1}, {180, 1, LENGTH, 1}};
    scree_field *f = field_of("field.method=dunes field.riders=0 field.direction=%d size=%d window=[0,0,%d,%d]",
                              winds[_i].direction, SIZE, winds[_i].width, winds[_i].height);
    float *slopes = f->samples;
    int faces = 0;
    for (int i = 0; i + 1 < LENGTH; i++) {
        slopes[i] = (float)((f->samples[i + 1] - f->samples[i]) * winds[_i].sign * steepness_of(f));
        faces += i > 0 && slopes[i] < -0.25 && slopes[i - 1] >= -0.25;
    }
    qsort(slopes, LENGTH - 1, sizeof *slopes, by_value);
    ck_assert_double_eq_tol(faces, 10 / 0.14, 12);
    ck_assert_double_gt(slopes[LENGTH * 35 / 100], 0);
    ck_assert_double_lt(atan((double)slopes[LENGTH * 95 / 100]) * 360 / SCREE_TAU, 18);
    ck_assert_double_eq_tol(atan((double)slopes[LENGTH * 5 / 100]) * 360 / SCREE_TAU, -33, 4);
    scree_field_free(f);
}
END_TEST

/* The distances to the nearest two sites, and the key of the nearest. */
typedef struct {
    double first, second;
    uint64_t key;
} search;

static search search_all(double x, double y)
{
    search s = {INFINITY, INFINITY};
    for (int row = -10; row < 10; row++)
        for (int column = -10; column < 10; column++) {
            scree_cell_site site = scree_cell_site_of(5, 0, column, row, 1);
            double distance = hypot(column + (double)site.x - x, row + (double)site.y - y);
            if (distance < s.first)
                s = (search){.first = distance, .second = s.first, .key = site.key};
            else
                s.second = fmin(s.second, distance);
        }
    return s;
}

#define CELLS "field.method=cellular seed=5 size=50 field.cell=0.1 window=[-30,-30,60,60] field.kind="

START_TEST(cells_match_a_search_of_every_site)
{
    scree_field *distance = field_of(CELLS "distance"), *borders = field_of(CELLS "borders");
    scree_field *tiles = field_of(CELLS "tiles");
    search west = {0};
    for (int y = 0; y < 60; y++)
        for (int x = 0; x < 60; x++) {
            search s = search_all((x - 30) / 5.0, (y - 30) / 5.0);
            ck_assert_double_eq_tol(sample_at(distance, x, y), 2 * s.first - 1, 1e-5);
            ck_assert_double_eq_tol(sample_at(borders, x, y), 2 * (s.second - s.first) - 1, 1e-5);
            ck_assert(x == 0 || (sample_at(tiles, x, y) == sample_at(tiles, x - 1, y)) == (s.key == west.key));
            west = s;
        }
    scree_field_free(distance);
    scree_field_free(borders);
    scree_field_free(tiles);
}
END_TEST

START_TEST(rocks_stand_apart_in_their_share_of_the_cells)
{
    const double cover = _i / 2.0;
    scree_field *rocks =
        field_of("field.method=cellular size=160 field.cell=0.07 field.meshes=1 field.cover=%g", cover);
    scree_field *borders = field_of("field.method=cellular size=160 field.cell=0.07 field.kind=borders");
    double middles = 0, raised = 0;
    for (int64_t i = 0; i < samples_in(rocks); i++) {
        ck_assert(borders->samples[i] > -0.99 || rocks->samples[i] < -0.8);
        middles += borders->samples[i] > 0;
        raised += borders->samples[i] > 0 && rocks->samples[i] > -0.8;
    }
    ck_assert_double_eq_tol(raised / middles, cover, 0.1);
    scree_field_free(rocks);
    scree_field_free(borders);
}
END_TEST

START_TEST(every_size_shows_the_same_land)
{
    static const char *const methods[] = {"sines", "dunes", "cellular"};
    scree_field *small = field_of("field.method=%s size=256 window=[0,0,64,48]", methods[_i]);
    scree_field *large = field_of("field.method=%s size=512 window=[0,0,128,96]", methods[_i]);
    ck_assert_double_gt(scree_statistics_deviation(statistics_of(small)), 0.05);
    for (int64_t y = 0; y < 48; y++)
        for (int64_t x = 0; x < 64; x++)
            ck_assert_double_eq_tol(sample_at(small, x, y), sample_at(large, 2 * x, 2 * y), 0.03);
    scree_field_free(small);
    scree_field_free(large);
}
END_TEST

SUITE(landforms)
{
    tcase_add_test(tests, one_sine_has_its_wavelength);
    tcase_add_test(tests, many_sines_are_a_fractal_with_no_grain);
    tcase_add_loop_test(tests, dunes_have_a_gentle_back_and_a_steep_lee, 0, 3);
    tcase_add_test(tests, cells_match_a_search_of_every_site);
    tcase_add_loop_test(tests, rocks_stand_apart_in_their_share_of_the_cells, 0, 3);
    tcase_add_loop_test(tests, every_size_shows_the_same_land, 0, 3);
}
