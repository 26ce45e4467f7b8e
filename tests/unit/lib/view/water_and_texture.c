/* Water and the ground's texture in the views. */

#include "unit.h"

#include "view/perspective/water.h"

#include <scree/filter.h>

#define SMALL "view.kind=mountain view.resolution=96x54 size=64 "
#define ALL_SEA SMALL "view.sea=2 "

enum { SIDE = 128 };

static int channel(const scree_picture *picture, int64_t x, int64_t y, int shift)
{
    return (int)(picture->pixels[y * picture->width + x] >> shift & 0xFF);
}

/* The mean difference in green over rows [first, last), in levels. */
static double difference_in(const scree_picture *a, const scree_picture *b, int64_t first, int64_t last)
{
    double sum = 0;
    for (int64_t y = first; y < last; y++)
        for (int64_t x = 0; x < a->width; x++)
            sum += abs(channel(a, x, y, 8) - channel(b, x, y, 8));
    return sum / (double)((last - first) * a->width);
}

/* The same over all the rows. Frees both pictures. */
static double difference(scree_picture *a, scree_picture *b)
{
    const double mean = difference_in(a, b, 0, a->height);
    scree_picture_free(a);
    scree_picture_free(b);
    return mean;
}

/* The mean difference in green between neighbours in the lower half. Frees the picture. */
static double crispness(scree_picture *picture)
{
    double sum = 0;
    for (int64_t y = picture->height / 2; y < picture->height; y++)
        for (int64_t x = 1; x < picture->width; x++)
            sum += abs(channel(picture, x, y, 8) - channel(picture, x - 1, y, 8));
    sum /= (double)(picture->width * picture->height) / 2;
    scree_picture_free(picture);
    return sum;
}

static scree_picture *render(const scree_field *field, const char *const *keys)
{
    scree_error error;
    scree_picture *picture = scree_render(field, "mountain", keys, NULL, &error);
    ck_assert_msg(picture, "%s", error.message);
    return picture;
}

START_TEST(water_reflects_a_fiftieth_head_on_and_all_at_a_graze)
{
    ck_assert_float_eq_tol(scree_fresnel(1), 0.02F, 2e-4F);
    ck_assert_float_eq_tol(scree_fresnel(0), 1, 1e-6F);
    for (int i = 0; i < 9; i++)
        ck_assert(scree_fresnel((float)i / 10) > scree_fresnel((float)(i + 1) / 10));
}
END_TEST

/* A pillar stands in deep water. The eye is level, so a point that is d away and h under it is h / d below the
 * middle of the picture, and the top's image is as far under the water as the top is over it. */
START_TEST(land_is_mirrored_where_geometry_says)
{
    const float radius = 0.1F, height = 0.05F + 0.04F * (float)_i, eye = 0.105F, distance = 0.995F - radius;
    scree_field *field = scree_field_new(SIDE, SIDE, 1, 1, NULL);
    field->range = (scree_range){0, 1};
    field->rise = 1;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            if (scree_horizontal_length((scree_vec3){(float)x / SIDE - 0.5F, (float)y / SIDE - 0.5F}) <= radius)
                field->samples[y * SIDE + x] = 0.5F + height;
    scree_picture *picture =
        render(field, SCREE_KEYS("resolution=64x256", "camera-elevation=6", "camera-tilt=6", "field-of-view=53.13",
                                 "sea=0.5", "ripples=0", "fog=0", "beyond=plain", "sun-azimuth=0"));
    const float datum = height * 3.14F * radius * radius / 0.36F; /* the mean height that the eye counts from */
    const int foot = 128 + (int)(256 * (eye + datum) / distance);
    const int top = 128 + (int)(256 * (eye + datum + height) / distance);
    /* The sun is behind the pillar, whose image is darker than the sky's. The sharpest rise in blue is its end. */
    int end = 0, sharpest = 0;
    for (int y = foot + 4; y + 1 < picture->height; y++) {
        const int rise = channel(picture, 32, y + 1, 0) - channel(picture, 32, y - 1, 0);
        if (rise > sharpest) {
            sharpest = rise;
            end = y;
        }
    }
    ck_assert_int_gt(sharpest, 10);
    ck_assert_int_le(abs(end - top), 2);
    scree_picture_free(picture);
    scree_field_free(field);
}
END_TEST

static int count_blue(scree_picture *picture)
{
    int count = 0;
    for (int64_t y = 0; y < picture->height; y++)
        for (int64_t x = 0; x < picture->width; x++)
            count += channel(picture, x, y, 0) > channel(picture, x, y, 16) + 15;
    scree_picture_free(picture);
    return count;
}

/* From straight above, with the window filling the picture, a pixel is a sample. */
START_TEST(lakes_are_drawn_where_the_field_has_water)
{
    static const char above[] = "size=64 field.hurst=1.3 field.rise=0.1 view.kind=mountain view.resolution=64 "
                                "view.camera-elevation=90 view.camera-tilt=0 view.camera-distance=5 view.fog=0 "
                                "view.field-of-view=11.42 view.sea=none view.snow=none view.sun-elevation=60";
    ck_assert_int_eq(count_blue(picture_of("%s", above)), 0);
    const int full = count_blue(picture_of("%s field.steps.0.lakes.sea=none", above));
    const int low = count_blue(picture_of("%s field.steps.0.lakes.sea=none field.steps.0.lakes.fullness=0.5", above));
    ck_assert_int_gt(low, 0);
    ck_assert_int_gt(full, low + 20);
}
END_TEST

START_TEST(ripples_move_and_loop)
{
    scree_plan *plan = plan_of(ALL_SEA "frames=6 view.camera-distance=0.1");
    scree_evaluator *evaluator = evaluator_of(plan, NULL);
    scree_error error;
    for (int frame = 0; frame <= 6; frame += 3) {
        const double moved =
            difference(scree_evaluator_picture(evaluator, frame, &error), scree_plan_picture(plan, 0, NULL, &error));
        ck_assert(frame == 3 ? moved > 0.2 : moved == 0);
    }
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
}
END_TEST

START_TEST(far_ripples_do_not_sparkle)
{
    scree_picture *now = picture_of(ALL_SEA "frames=2 view.camera-distance=0.1");
    scree_picture *later = picture_of(ALL_SEA "frames=2 frame=1 view.camera-distance=0.1");
    ck_assert(difference_in(now, later, 0, 22) == 0);
    ck_assert(difference(now, later) > 0);
}
END_TEST

START_TEST(a_layer_gives_the_sea_its_waves)
{
    ck_assert(crispness(picture_of(ALL_SEA "layers.swell.method=waves view.waves=swell")) >
              2 * crispness(picture_of(ALL_SEA)));
    assert_refused("unknown layer \"swell\"", SMALL "view.waves=swell");
}
END_TEST

START_TEST(texture_sharpens_coarse_land_but_not_plaster)
{
    ck_assert(crispness(picture_of(SMALL "size=8 view.sea=none")) >
              1.5 * crispness(picture_of(SMALL "size=8 view.sea=none view.texture=0")));
    ck_assert(difference(picture_of(SMALL "view.palette=grey"), picture_of(SMALL "view.palette=grey view.texture=0")) ==
              0);
}
END_TEST

START_TEST(relief_has_patches_on_land_alone)
{
    ck_assert(difference(picture_of("size=64 view.sea=none"), picture_of("size=64 view.sea=none view.texture=0")) >
              0.5);
    ck_assert(difference(picture_of("size=64 view.sea=2"), picture_of("size=64 view.sea=2 view.texture=0")) == 0);
    ck_assert(
        difference(picture_of("size=64 view.palette=ice"), picture_of("size=64 view.palette=ice view.texture=0")) == 0);
}
END_TEST

/* The mean red half way down a slope of 33 degrees, seen from straight above. The slope falls to the south, and a
 * cliff of the given height stands just above that row. */
static int red_on_slope(float cliff)
{
    scree_field *field = scree_field_new(SIDE, SIDE, 1, 1, NULL);
    field->range = (scree_range){0, 1};
    field->rise = 1;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            field->samples[y * SIDE + x] = 0.65F * (1 - (float)y / SIDE) + (y < SIDE / 2 - 1 ? cliff : 0);
    scree_picture *picture =
        render(field, SCREE_KEYS("resolution=128", "camera-elevation=90", "camera-tilt=0", "camera-distance=5", "fog=0",
                                 "field-of-view=11.42", "sea=none", "grass=none", "snow=none", "sun-azimuth=180"));
    int sum = 0;
    for (int x = 0; x < SIDE; x++)
        sum += channel(picture, x, SIDE / 2, 16);
    scree_picture_free(picture);
    scree_field_free(field);
    return sum / SIDE;
}

START_TEST(pale_scree_lies_under_a_cliff)
{
    ck_assert_int_gt(red_on_slope(0.015F), red_on_slope(0) + 2);
}
END_TEST

SUITE(water_and_texture)
{
    tcase_add_test(tests, pale_scree_lies_under_a_cliff);
    tcase_add_test(tests, relief_has_patches_on_land_alone);
    tcase_add_test(tests, water_reflects_a_fiftieth_head_on_and_all_at_a_graze);
    tcase_add_loop_test(tests, land_is_mirrored_where_geometry_says, 0, 3);
    tcase_add_test(tests, lakes_are_drawn_where_the_field_has_water);
    tcase_add_test(tests, ripples_move_and_loop);
    tcase_add_test(tests, far_ripples_do_not_sparkle);
    tcase_add_test(tests, a_layer_gives_the_sea_its_waves);
    tcase_add_test(tests, texture_sharpens_coarse_land_but_not_plaster);
}
