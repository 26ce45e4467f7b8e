/* Colours, palettes, hill shading and the scaler. */

#include "unit.h"

#include "core/colour.h"
#include "core/hash.h"
#include "core/picture_scale.h"
#include "view/support/palette.h"

static const scree_reals NO_SEA = {.word = 1}; /* the key's second word, none */

static double lightness(uint32_t colour)
{
    return scree_oklab_from_linear(scree_linear_from_srgb(colour)).x;
}

START_TEST(oklab_matches_its_published_values_and_inverts)
{
    scree_vec3 red = scree_oklab_from_linear(scree_linear_from_srgb(0xFF0000));
    ck_assert_double_eq_tol(red.x, 0.62796, 1e-4);
    ck_assert_double_eq_tol(red.y, 0.22486, 1e-4);
    ck_assert_double_eq_tol(red.z, 0.12585, 1e-4);
    ck_assert_double_eq_tol(lightness(0xFFFFFF), 1, 1e-4);
    for (uint64_t i = 0; i < 1000; i++) {
        uint32_t colour = (uint32_t)(scree_hash(1, i) >> 40);
        ck_assert_uint_eq(
            scree_srgb_from_linear(scree_linear_from_oklab(scree_oklab_from_linear(scree_linear_from_srgb(colour)))),
            colour);
    }
}
END_TEST

/* 0.01 is half of the least difference in lightness that an eye sees. */
START_TEST(ember_lightens_evenly)
{
    scree_palette palette;
    scree_palette_make(&palette, SCREE_EMBER, (scree_range){0, 1}, NO_SEA);
    double first = lightness(palette.colours[0]), last = lightness(palette.colours[SCREE_SHADES - 1]);
    ck_assert_double_gt(last - first, 0.7);
    for (int i = 0; i < SCREE_SHADES; i++)
        ck_assert_double_eq_tol(lightness(palette.colours[i]), first + (last - first) * i / (SCREE_SHADES - 1), 0.01);
}
END_TEST

static double colour_distance(uint32_t a, uint32_t b)
{
    scree_vec3 apart = scree_subtract(scree_oklab_from_linear(scree_linear_from_srgb(a)),
                                      scree_oklab_from_linear(scree_linear_from_srgb(b)));
    return sqrtf(scree_dot(apart, apart));
}

/* Hue and chroma count here too. Rounding to 8 bits moves each end of a step by about 0.001, of the 0.045 it spans. */
START_TEST(embers_steps_look_equal)
{
    enum { STEPS = 20, STRIDE = (SCREE_SHADES - 1) / STEPS };
    scree_palette palette;
    scree_palette_make(&palette, SCREE_EMBER, (scree_range){0, 1}, NO_SEA);
    double least = INFINITY, greatest = 0;
    for (int i = 0; i + STRIDE < SCREE_SHADES; i++) {
        double step = colour_distance(palette.colours[i], palette.colours[i + STRIDE]);
        least = fmin(least, step);
        greatest = fmax(greatest, step);
    }
    ck_assert_double_gt(least, 0.04);
    ck_assert_double_lt(greatest - least, 0.006);
}
END_TEST

START_TEST(grey_is_linear_and_clips)
{
    scree_palette palette;
    scree_palette_make(&palette, SCREE_GREY, (scree_range){-2, 6}, NO_SEA);
    for (int level = -10; level <= 265; level++) {
        float value = -2 + 8 * (float)level / 255;
        uint32_t pixel;
        scree_palette_apply(&palette, &value, 1, &pixel);
        ck_assert_uint_eq(pixel, scree_clamp_int(level, 0, 255) * 0x010101);
    }
}
END_TEST

START_TEST(terrain_tells_sea_land_and_void_apart)
{
    scree_palette palette;
    scree_palette_make(&palette, SCREE_TERRAIN, (scree_range){-1, 1}, (scree_reals){-1, 1, (double[]){0.3}});
    uint32_t pixels[3];
    scree_palette_apply(&palette, (float[]){0.29F, 0.31F, NAN}, 3, pixels);
    ck_assert(scree_linear_from_srgb(pixels[0]).z > scree_linear_from_srgb(pixels[0]).y);
    ck_assert(scree_linear_from_srgb(pixels[1]).z < scree_linear_from_srgb(pixels[1]).y);
    ck_assert_uint_eq(pixels[2], SCREE_VOID_COLOUR);
}
END_TEST

/* Compares the mean lightness of slopes that fall towards the sun, within 45°, with that of slopes that fall away
 * from it. Slopes to its left and right must be equally light, or the sun would be elsewhere in that half of the
 * sky. */
START_TEST(slopes_that_face_the_sun_are_brighter)
{
    static const double azimuths[] = {0, 45, 90, 180, 250, 315, -90};
    enum { FACING, RIGHT, AWAY, LEFT, QUARTERS };
    scree_field *field = field_of("size=128 field.cell=0.1");
    for (size_t a = 0; a < SCREE_COUNT(azimuths); a++) {
        scree_picture *picture =
            picture_of("size=128 field.cell=0.1 field.rise=0.1 view.palette=grey view.sun-azimuth=%g", azimuths[a]);
        scree_statistics light[QUARTERS] = {{0}};
        for (int y = 1; y < 127; y++)
            for (int x = 1; x < 127; x++) {
                double east = sample_at(field, x - 1, y) - sample_at(field, x + 1, y);
                double north = sample_at(field, x, y + 1) - sample_at(field, x, y - 1);
                double from_sun = atan2(east, north) * 180 / M_PI - azimuths[a];
                scree_statistics_merge(&light[scree_mod(lround(from_sun / 90), QUARTERS)],
                                       (scree_statistics){.count = 1, .mean = lightness(picture->pixels[y * 128 + x])});
            }
        double contrast = light[FACING].mean - light[AWAY].mean;
        ck_assert_msg(contrast > 0.1, "a sun at %g° gives a contrast of %g", azimuths[a], contrast);
        ck_assert_double_lt(fabs(light[LEFT].mean - light[RIGHT].mean), contrast / 5);
        scree_picture_free(picture);
    }
    scree_field_free(field);
}
END_TEST

START_TEST(clear_sky_has_no_relief_and_cloud_has_some)
{
    scree_field *field = field_of("size=64 field.cell=0.2");
    scree_picture *map = picture_of("size=64 field.cell=0.2 view.palette=clouds view.kind=map");
    scree_picture *relief = picture_of("size=64 field.cell=0.2 view.palette=clouds");
    int changed[2] = {0}, seen[2] = {0};
    for (int64_t i = 0; i < samples_in(field); i++) {
        bool cloud = field->samples[i] > -0.05F;
        seen[cloud]++;
        changed[cloud] += map->pixels[i] != relief->pixels[i];
    }
    ck_assert(seen[false] > 0 && changed[false] == 0);
    ck_assert_int_gt(changed[true], seen[true] / 2);
    scree_field_free(field);
    scree_picture_free(map);
    scree_picture_free(relief);
}
END_TEST

/* A quarter of white's light is level 137 in sRGB, not 64. */
START_TEST(scaling_averages_light)
{
    scree_picture board = {2, 2, (uint32_t[]){0, 0xFFFFFF, 0, 0}};
    scree_picture *mean = scree_picture_scaled(&board, 1, 1, NULL);
    ck_assert_uint_eq(mean->pixels[0], 137 * 0x010101);
    scree_picture_free(mean);
}
END_TEST

START_TEST(scaling_by_a_whole_factor_repeats_pixels)
{
    scree_picture small = {3, 2, (uint32_t[]){0x010203, 0xFF0000, 0x00FF00, 0x0000FF, 0x808080, 0xFEFDFC}};
    for (int factor = 1; factor <= 3; factor++) {
        scree_picture *large = scree_picture_scaled(&small, 3 * factor, 2 * factor, NULL);
        for (int y = 0; y < large->height; y++)
            for (int x = 0; x < large->width; x++)
                ck_assert_uint_eq(large->pixels[y * large->width + x], small.pixels[y / factor * 3 + x / factor]);
        scree_picture_free(large);
    }
}
END_TEST

static double mean_green(const scree_picture *picture)
{
    double sum = 0;
    for (int64_t i = 0; i < picture->width * picture->height; i++)
        sum += scree_linear_from_srgb(picture->pixels[i]).y;
    return sum / (double)(picture->width * picture->height);
}

/* Rounding to a level moves light by at most 0.0045, next to white. */
START_TEST(scaling_to_any_size_keeps_the_light)
{
    static const int64_t sizes[][2] = {{1, 1}, {7, 5}, {36, 24}, {100, 3}, {2, 61}};
    scree_picture *picture = picture_of("size=37x23");
    for (size_t i = 0; i < SCREE_COUNT(sizes); i++) {
        scree_picture *scaled = scree_picture_scaled(picture, sizes[i][0], sizes[i][1], NULL);
        ck_assert_double_eq_tol(mean_green(scaled), mean_green(picture), 0.0045);
        scree_picture_free(scaled);
    }
    scree_picture_free(picture);
}
END_TEST

START_TEST(a_fitted_size_keeps_its_shape_and_never_vanishes)
{
    int64_t width = 1280, height = 720;
    scree_fit_size(&width, &height, 80, 100);
    ck_assert(width == 80 && height == 45);
    width = 1;
    height = 100000;
    scree_fit_size(&width, &height, 80, 48);
    ck_assert(width == 1 && height == 48);
}
END_TEST

SUITE(picture)
{
    tcase_add_test(tests, oklab_matches_its_published_values_and_inverts);
    tcase_add_test(tests, ember_lightens_evenly);
    tcase_add_test(tests, embers_steps_look_equal);
    tcase_add_test(tests, grey_is_linear_and_clips);
    tcase_add_test(tests, terrain_tells_sea_land_and_void_apart);
    tcase_add_test(tests, slopes_that_face_the_sun_are_brighter);
    tcase_add_test(tests, clear_sky_has_no_relief_and_cloud_has_some);
    tcase_add_test(tests, scaling_averages_light);
    tcase_add_test(tests, scaling_by_a_whole_factor_repeats_pixels);
    tcase_add_test(tests, scaling_to_any_size_keeps_the_light);
    tcase_add_test(tests, a_fitted_size_keeps_its_shape_and_never_vanishes);
}
