/* The mountain view: its geometry, its sequences, and fields that are hard to show. */

#include "unit.h"

#include "view/perspective/lod_rings.h"

#include <scree/filter.h>

#include <string.h>

/* Straight down from so far that the window just fills the picture, north up, and lit by little but the sun. */
#define FROM_ABOVE \
    "resolution=128", "camera-elevation=90", "camera-tilt=0", "camera-distance=5", "field-of-view=11.42", "fog=0", \
        "ambient=0.1", "palette=grey", "exaggeration=1"

#define SMALL "view.kind=mountain view.resolution=64x36 size=64 "
#define CLOUDY "frames=4 layers.low.evolve=0.3 layers.low.wind=[-1,0] layers.low.loop=true view.clouds.0.layer=low "

enum { SIDE = 128, DARK = 100 };

static scree_picture *render(const scree_field *field, const char *const *keys)
{
    scree_error error;
    scree_picture *picture = scree_render(field, "mountain", keys, NULL, &error);
    ck_assert_msg(picture, "%s", error.message);
    return picture;
}

static int channel(const scree_picture *picture, int64_t index, int shift)
{
    return (int)(picture->pixels[index] >> shift & 0xFF);
}

/* The green of the pixel at a point of the map, in a picture from above. */
static int shade_at(const scree_picture *picture, scree_vec3 at)
{
    return channel(picture, (int64_t)((at.y + 0.5F) * SIDE) * SIDE + (int64_t)((at.x + 0.5F) * SIDE), 8);
}

/* The mean difference of a channel, in levels. Frees both pictures. */
static double difference(scree_picture *a, scree_picture *b)
{
    double sum = 0, count = 3 * (double)(a->width * a->height);
    for (int64_t i = 0; i < a->width * a->height; i++)
        for (int shift = 0; shift < 24; shift += 8)
            sum += abs(channel(a, i, shift) - channel(b, i, shift));
    scree_picture_free(a);
    scree_picture_free(b);
    return sum / count;
}

/* A field of 0 with a cylinder in the middle. A radius of 2 raises the whole field. */
static scree_field *pillar(float radius, float height)
{
    scree_field *field = scree_field_new(SIDE, SIDE, 1, 1, NULL);
    field->range = (scree_range){0, 1};
    field->rise = 1;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            if (scree_horizontal_length((scree_vec3){(float)x / SIDE - 0.5F, (float)y / SIDE - 0.5F}) <= radius)
                field->samples[y * SIDE + x] = height;
    return field;
}

static const scree_sun SUNS[] = {{0, 45}, {90, 30}, {135, 20}, {200, 35}, {250, 25}, {310, 50}};

START_TEST(a_pillar_throws_the_shadow_that_geometry_gives)
{
    const scree_sun sun = SUNS[_i];
    const float radius = 0.04F, height = 0.14F, pixel = 1.0F / SIDE;
    scree_field *field = pillar(radius, height);
    scree_picture *picture =
        render(field, SCREE_KEYS(FROM_ABOVE, scree_short_printf("sun-azimuth=%g", sun.azimuth).text,
                                 scree_short_printf("sun-elevation=%g", sun.elevation).text));
    const scree_vec3 away = scree_bearing(sun.azimuth + 180, 0), aside = scree_bearing(sun.azimuth + 90, 0);
    const float length = radius + height / (float)scree_tan(sun.elevation / 360);
    const float penumbra = 0.04F * length; /* at the far end */

    /* The shadow is within two pixels of a strip with a round end, and nothing else is dark. */
    int dark = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        int column = i % SIDE, row = i / SIDE;
        scree_vec3 at = {((float)column + 0.5F) * pixel - 0.5F, ((float)row + 0.5F) * pixel - 0.5F};
        float along = scree_dot(at, away), past = along - scree_clampf(along, 0, length - radius);
        float outside = scree_horizontal_length((scree_vec3){past, scree_dot(at, aside)}) - radius;
        if (scree_horizontal_length(at) > radius + 3 * pixel && fabsf(outside) > 2 * pixel + (past > 0 ? penumbra : 0))
            ck_assert_msg((shade_at(picture, at) < DARK) == (outside < 0), "wrong at %d, %d", column, row);
        dark += shade_at(picture, at) < DARK;
    }
    ck_assert_int_gt(dark, 100);
    scree_picture_free(picture);
    scree_field_free(field);
}
END_TEST

START_TEST(a_frame_alone_is_that_frame_of_the_sequence)
{
    const char *land = _i ? "field.evolve=0.5" : "";
    scree_plan *plan = plan_of(SMALL CLOUDY "%s", land);
    scree_evaluator *evaluator = evaluator_of(plan, NULL);
    scree_error error;
    for (int frame = 0; frame < 3; frame++) {
        scree_picture *played = scree_evaluator_picture(evaluator, frame, &error);
        ck_assert(difference(played, scree_plan_picture(plan, frame, NULL, &error)) == 0);
    }
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
}
END_TEST

START_TEST(clouds_move_and_loop)
{
    scree_plan *plan = plan_of(SMALL CLOUDY);
    scree_error error;
    ck_assert(difference(scree_plan_picture(plan, 0, NULL, &error), scree_plan_picture(plan, 4, NULL, &error)) == 0);
    ck_assert(difference(scree_plan_picture(plan, 0, NULL, &error), scree_plan_picture(plan, 1, NULL, &error)) > 1);
    scree_plan_free(plan);
}
END_TEST

/* The camera looks down from under the layer, and so sees only its shadow. */
static scree_picture *shadow_of(int frame, int lead)
{
    scree_plan *plan = plan_of(
        SMALL CLOUDY "view.sea=none view.camera-elevation=60 view.clouds.0.altitude=2 view.clouds.0.lead=%d", lead);
    scree_error error;
    scree_picture *picture = scree_plan_picture(plan, frame, NULL, &error);
    scree_plan_free(plan);
    return picture;
}

START_TEST(a_clouds_shadow_is_its_layer_a_moment_later)
{
    ck_assert(difference(shadow_of(0, 1), shadow_of(1, 0)) == 0);
    ck_assert(difference(shadow_of(0, 1), shadow_of(0, 0)) > 1);
}
END_TEST

START_TEST(no_cover_is_no_cloud)
{
    ck_assert(difference(picture_of(SMALL CLOUDY "view.clouds.0.cover=0"), picture_of(SMALL)) == 0);
}
END_TEST

START_TEST(what_cannot_be_shown_is_refused)
{
    assert_refused("unknown layer \"lwo\"", SMALL CLOUDY "view.clouds.0.layer=lwo");
    assert_refused("too many world units", SMALL "window=[0,0,1000000,3]");
}
END_TEST

START_TEST(metres_and_voids_need_no_tuning)
{
    scree_field *field = field_of("size=64 field.hurst=1.2");
    const char *const *keys = SCREE_KEYS("resolution=64x36", "sea=none");
    scree_picture *usual = render(field, keys);
    for (int64_t i = 0; i < samples_in(field); i++)
        field->samples[i] = i % 61 == 7 ? NAN : 2000 + 1500 * field->samples[i];
    field->range = (scree_range){500, 3500};
    ck_assert(difference(usual, render(field, keys)) < 1);
    scree_field_free(field);
}
END_TEST

/* With no fog to hide it, the land must still fade into the sky: no row differs much from the next. */
START_TEST(the_world_has_no_edge_unless_asked)
{
    scree_field *field = pillar(2, 0.5F);
    scree_picture *picture = render(field, SCREE_KEYS("resolution=4x720", "fog=0", "texture=0"));
    for (int64_t i = 4; i < 4 * picture->height; i++)
        ck_assert_int_lt(abs(channel(picture, i, 8) - channel(picture, i - 4, 8)), 25);
    ck_assert(difference(picture, render(field, SCREE_KEYS("resolution=4x720", "fog=0", "texture=0", "beyond=plain"))) >
              1);
    scree_field_free(field);
}
END_TEST

START_TEST(a_block_throws_its_whole_shadow_on_the_plain)
{
    scree_field *field = pillar(2, 0.25F);
    scree_picture *picture = render(
        field, SCREE_KEYS(FROM_ABOVE, "field-of-view=43.6", "beyond=plain", "sun-azimuth=270", "sun-elevation=14"));
    /* The picture is about 4 wide, and the shadow runs from 0.5 to 1.5. */
    ck_assert_int_lt(shade_at(picture, (scree_vec3){1.25F / 4, 0}), DARK);
    ck_assert_int_gt(shade_at(picture, (scree_vec3){1.8F / 4, 0}), DARK);
    ck_assert_int_gt(shade_at(picture, (scree_vec3){1.0F / 4, 0.8F / 4}), DARK);
    scree_picture_free(picture);
    scree_field_free(field);
}
END_TEST

START_TEST(all_that_rays_pass_over_is_in_sight)
{
    const scree_viewpoint viewpoint = {
        .azimuth = 45.0 * _i, .elevation = 11.0 * _i, .distance = 1, .tilt = 7, .field_of_view = 30 + 10.0 * _i};
    const scree_camera camera = scree_camera_at(&viewpoint, (scree_size){8, 4});
    const scree_lod_ring ring = {.window = {0, 0, 600, 600},
                                 .west = -3,
                                 .north = -3,
                                 .cell = 0.01F,
                                 .density = 100,
                                 .radius = 1.5F,
                                 .last_column = 597,
                                 .last_row = 597};
    /* Ten distances along the ray through each of the 9 × 5 corners of the pixels. */
    for (int i = 0; i < 9 * 5 * 10; i++) {
        const int x = i % 9, y = i / 9 % 5, step = 1 + i / 45;
        const scree_ray ray = scree_camera_ray(&camera, (float)x, (float)y);
        const scree_vec3 at = scree_ray_at(ray, 0.15F * (float)step / scree_horizontal_length(ray.direction));
        const scree_lod_position position = scree_lod_locate(&ring, at.x, at.y);
        for (int row = position.row; row <= position.row + 1; row++) {
            const scree_column_range columns = scree_lod_visible_columns(&ring, &camera, row);
            ck_assert(columns.first <= position.column && position.column + 1 < columns.last);
        }
    }
}
END_TEST

START_TEST(rows_painted_alone_make_the_same_picture)
{
    scree_plan *plan = plan_of(SMALL CLOUDY "view.resolution=63x35");
    scree_evaluator *evaluator = evaluator_of(plan, NULL);
    scree_error error;
    ck_assert(scree_evaluator_seek(evaluator, plan->view, 0, &error));
    scree_picture *rows = scree_picture_new(63, 35, &error);
    for (int64_t row = 0; row < rows->height; row++)
        ck_assert(plan->view->op->paint(plan->view, &evaluator->scene, row, row + 1, rows->pixels + row * rows->width));
    ck_assert(difference(rows, scree_evaluator_picture(evaluator, 0, &error)) == 0);
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
}
END_TEST

static const char *const EXTREMES[] = {
    "size=1",
    "size=300x1",
    "size=8x8x3",
    "view.resolution=1",
    "view.antialias=1",
    "view.antialias=3",
    "size=1000000000000 window=[-1000000000000000,5,64,64]",
    "size=2 window=[0,0,40,3]",
    "field.rise=1000 view.exaggeration=100",
    "field.rise=0.000001 view.exaggeration=0.01",
    "view.camera-distance=0.01 view.camera-elevation=0",
    "view.camera-distance=20 view.field-of-view=5",
    "view.camera-elevation=90 view.camera-tilt=-45 view.field-of-view=120",
    "view.camera-tilt=90",
    "view.sun-elevation=1",
    "view.sun-elevation=1 view.beyond=plain view.camera-tilt=90 view.antialias=4",
    "view.sun-elevation=90",
    "view.sea=1e30",
    "view.sea=-1e30 view.snow=none view.grass=none",
    "view.ripples=4 view.texture=2 view.sea=0.3 view.camera-elevation=0",
    "view.ripples=0 view.texture=0 view.sea=1 view.camera-elevation=90 view.camera-tilt=0",
    "view.waves=field field.rise=1000 view.sea=0.5",
    "field.steps=[erode,lakes,rivers] view.beyond=plain view.palette=ice",
    "field.steps=[lakes] size=1",
    "view.fog=100 view.palette=ember",
    "field.amplitude=1000000000 field.range=[0,0.001]",
    "view.clouds.0.altitude=-10 view.clouds.1.cover=1 view.clouds.1.thickness=0.001",
    "view.clouds.0.altitude=0 view.clouds.0.thickness=1 view.clouds.0.opacity=0",
};

START_TEST(extreme_keys_give_a_picture)
{
    scree_picture *picture = picture_of("view.kind=mountain view.resolution=16x9 size=32 %s", EXTREMES[_i]);
    ck_assert_msg(picture->pixels[0] != 0, "%s is black, as NaN is", EXTREMES[_i]);
    scree_picture_free(picture);
}
END_TEST

SUITE(mountain)
{
    tcase_add_loop_test(tests, a_pillar_throws_the_shadow_that_geometry_gives, 0, SCREE_COUNT(SUNS));
    tcase_add_loop_test(tests, a_frame_alone_is_that_frame_of_the_sequence, 0, 2);
    tcase_add_test(tests, clouds_move_and_loop);
    tcase_add_test(tests, a_clouds_shadow_is_its_layer_a_moment_later);
    tcase_add_test(tests, no_cover_is_no_cloud);
    tcase_add_test(tests, what_cannot_be_shown_is_refused);
    tcase_add_test(tests, metres_and_voids_need_no_tuning);
    tcase_add_test(tests, the_world_has_no_edge_unless_asked);
    tcase_add_test(tests, a_block_throws_its_whole_shadow_on_the_plain);
    tcase_add_loop_test(tests, all_that_rays_pass_over_is_in_sight, 0, 9);
    tcase_add_test(tests, rows_painted_alone_make_the_same_picture);
    tcase_add_loop_test(tests, extreme_keys_give_a_picture, 0, SCREE_COUNT(EXTREMES));
}
