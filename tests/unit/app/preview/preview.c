#include "unit.h"

#include "preview/preview.h"

#include <stdlib.h>

static const scree_size BOX = {32, 32};

static preview *aimed(const scree_plan *plan, preview_aim aim, bool coarse)
{
    scree_error error;
    preview *p = preview_aimed(plan, aim, BOX, coarse, NULL, &error);
    ck_assert_msg(p, "%s", error.message);
    return p;
}

/* The caller frees the samples. */
static scree_patch surface_of(const scree_plan *plan, preview_aim aim)
{
    preview *p = aimed(plan, aim, false);
    scree_patch surface;
    ck_assert(preview_surface(p, 0, NULL, &surface, NULL));
    preview_free(p);
    return surface;
}

static void assert_shows(const char *words, preview_aim aim, const char *place, int64_t plane)
{
    scree_plan *plan = plan_of("%s", words);
    scree_patch surface = surface_of(plan, aim);
    scree_field *field = field_of("%s", place);
    ck_assert(surface.width == field->width && surface.height == field->height);
    size_t area = (size_t)(field->width * field->height);
    ck_assert_mem_eq(surface.samples, field->samples + (size_t)plane * area, area * sizeof(float));
    scree_field_free(field);
    free(surface.samples);
    scree_plan_free(plan);
}

START_TEST(an_aim_is_a_window_of_a_larger_size)
{
    assert_shows("size=512", (preview_aim){0, 0.25, -1}, "size=64 window=[16,-64,64,64]", 0);
    assert_shows("size=512x256", (preview_aim){2}, "size=256x128 window=[96,48,64,32]", 0);
    assert_shows("size=512", (preview_aim){-1}, "size=32 window=[-16,-16,64,64]", 0);
    assert_shows("size=512", (preview_aim){20}, "size=67108864 window=[33554400,33554400,64,64]", 0);
}
END_TEST

START_TEST(every_plane_of_a_volume_can_be_seen)
{
    assert_shows("size=128x16x4", (preview_aim){.planes = _i}, "size=128x16x4", (2 + _i) % 4);
}
END_TEST

START_TEST(a_fitted_range_is_the_same_wherever_one_looks)
{
    scree_plan *plan = plan_of("size=256 field.range=fit");
    preview *home = aimed(plan, (preview_aim){0}, false), *away = aimed(plan, (preview_aim){16, 3, 3}, false);
    ck_assert_mem_eq(&preview_plan(home)->field->description.range, &preview_plan(away)->field->description.range,
                     sizeof(scree_range));
    preview_free(away);
    preview_free(home);
    scree_plan_free(plan);
}
END_TEST

START_TEST(a_whole_field_is_cropped_and_not_enlarged_for_ever)
{
    scree_plan *plan = plan_of("size=256 field.method=spectral");
    preview *p = aimed(plan, (preview_aim){8}, false);
    scree_grid grid = preview_plan(p)->grid;
    ck_assert_int_le(grid.width, 2048);
    ck_assert_int_eq(preview_plan(p)->window.width << 8, grid.width);
    preview_free(p);
    scree_plan_free(plan);
}
END_TEST

START_TEST(a_coarse_picture_has_the_same_size_and_far_fewer_samples)
{
    static const char *const KINDS[] = {"view=relief", "view=mountain", "size=512x8 field.method=spectral"};
    scree_plan *plan = plan_of("%s", KINDS[_i]);
    preview_aim aim = {_i == 2 ? 8 : 0};
    preview *fine = aimed(plan, aim, false), *coarse = aimed(plan, aim, true);
    scree_picture *a = preview_frame(fine, 0, NULL, NULL), *b = preview_frame(coarse, 0, NULL, NULL);
    ck_assert(a && b && a->width == b->width && a->height == b->height);
    ck_assert_int_lt(8 * scree_grid_area(preview_plan(coarse)->grid), scree_grid_area(preview_plan(fine)->grid));
    scree_picture_free(a);
    scree_picture_free(b);
    preview_free(coarse);
    preview_free(fine);
    scree_plan_free(plan);
}
END_TEST

SUITE(preview)
{
    tcase_add_test(tests, an_aim_is_a_window_of_a_larger_size);
    tcase_add_loop_test(tests, every_plane_of_a_volume_can_be_seen, 0, 4);
    tcase_add_test(tests, a_fitted_range_is_the_same_wherever_one_looks);
    tcase_add_test(tests, a_whole_field_is_cropped_and_not_enlarged_for_ever);
    tcase_add_loop_test(tests, a_coarse_picture_has_the_same_size_and_far_fewer_samples, 0, 3);
}
