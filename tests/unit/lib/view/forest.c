/* The forest in the views. */

#include "unit.h"

#include "plants/forest.h"
#include "plants/tree.h"

#include <stdlib.h>
#include <string.h>

#define KEY " field.steps.0."
#define FIRST KEY "species.0."

/* Level, pale land with a few red plants on it. */
#define PARK \
    "size=32 field.rise=0.001 view.sea=none field.steps.0=plant" KEY "spacing=0.1" KEY "sea=none" FIRST \
    "kind=shrub" FIRST "highest=9" FIRST "colour=[255,0,0]" FIRST "height=0.08 "
/* A small mountain view with no fog, in which snow covers all the land. */
#define SEEN "view.kind=mountain view.resolution=96x64 view.exaggeration=1 view.fog=0 view.snow=-9 "

/* One channel of a pixel: a shift of 16 gives red, 8 green and 0 blue. */
static int channel(uint32_t pixel, int shift)
{
    return (int)(pixel >> shift & 0xFF);
}

static int count_red(const scree_picture *picture)
{
    int count = 0;
    for (int64_t i = 0; i < picture->width * picture->height; i++)
        count += channel(picture->pixels[i], 16) > channel(picture->pixels[i], 8) + 40;
    return count;
}

static const char *const VIEWS[] = {SEEN, SEEN "window=[1000000,-77,32,32]", "view.kind=map view.palette=terrain",
                                    "view.kind=relief"};

START_TEST(views_show_plants_in_their_colour)
{
    scree_picture *bare = picture_of(PARK KEY "cover=0 %s", VIEWS[_i]), *wooded = picture_of(PARK "%s", VIEWS[_i]);
    ck_assert_int_gt(count_red(wooded), count_red(bare) + 10);
    scree_picture_free(bare);
    scree_picture_free(wooded);
}
END_TEST

START_TEST(a_views_sea_hides_plants)
{
    scree_picture *picture = picture_of(PARK "%s view.sea=0.99", VIEWS[_i]);
    ck_assert_int_eq(count_red(picture), 0);
    scree_picture_free(picture);
}
END_TEST

/* From above, shadow on snow is blue; and a low sun casts more of it. */
static int count_shadow(int elevation)
{
    scree_picture *picture =
        picture_of(PARK SEEN "view.camera-elevation=90 view.camera-tilt=0 view.sun-elevation=%d", elevation);
    int count = 0;
    for (int64_t i = 0; i < picture->width * picture->height; i++)
        count += channel(picture->pixels[i], 0) > channel(picture->pixels[i], 16) + 12;
    scree_picture_free(picture);
    return count;
}

START_TEST(trees_cast_shadows)
{
    ck_assert_int_gt(count_shadow(30), count_shadow(90) + 200);
}
END_TEST

static void run_backwards(void *context, int64_t parts, scree_task *task, void *data)
{
    (void)context;
    while (parts-- > 0)
        task(data, parts);
}

START_TEST(pixels_depend_on_no_order_or_band)
{
    scree_plan *plan = plan_of(PARK SEEN);
    scree_picture *whole = scree_plan_picture(plan, 0, NULL, NULL);
    const scree_host host = {.parallel = run_backwards};
    scree_evaluator *evaluator = evaluator_of(plan, &host);
    ck_assert(scree_evaluator_seek(evaluator, plan->view, 0, NULL));
    uint32_t pixels[96];
    for (int64_t row = 0; row < whole->height; row++) {
        ck_assert(plan->view->op->paint(plan->view, &evaluator->scene, row, row + 1, pixels));
        ck_assert_mem_eq(pixels, whole->pixels + row * whole->width, sizeof pixels);
    }
    scree_evaluator_free(evaluator);
    scree_picture_free(whole);
    scree_plan_free(plan);
}
END_TEST

START_TEST(a_later_frame_is_the_same_when_made_alone)
{
    scree_plan *plan =
        plan_of(PARK SEEN "frames=3 layers.low.wind=[1,0] view.clouds.0.layer=low %s", _i ? "field.evolve=1" : "");
    scree_picture *alone = scree_plan_picture(plan, 1, NULL, NULL);
    scree_evaluator *evaluator = evaluator_of(plan, NULL);
    uint32_t pixels[96 * 64];
    ck_assert(scree_evaluator_seek(evaluator, plan->view, 0, NULL) &&
              scree_evaluator_seek(evaluator, plan->view, 1, NULL));
    ck_assert(plan->view->op->paint(plan->view, &evaluator->scene, 0, alone->height, pixels));
    ck_assert(memcmp(pixels, alone->pixels, sizeof pixels) == 0);
    scree_evaluator_free(evaluator);
    scree_picture_free(alone);
    scree_plan_free(plan);
}
END_TEST

START_TEST(each_kind_grows_trees_that_differ_and_are_one_tall)
{
    scree_plan *plan = plan_of("field.steps.0=plant");
    const scree_forest *forest = scree_port_forest(plan->field)->forest;
    scree_tree trees[2];
    for (int k = 0; k < 2; k++) {
        ck_assert(scree_tree_grow(&trees[k], &forest->species[_i], (uint64_t)k, (scree_vec3){0, 0, 1}));
        float top = 0;
        for (const scree_tree_part *p = trees[k].parts; p < trees[k].parts + trees[k].count; p++) {
            top = fmaxf(top, p->from.z + p->along.z);
            ck_assert(p->leaf || p->parent < 0 || p->radius <= trees[k].parts[p->parent].radius);
        }
        ck_assert_float_eq_tol(top, 1, 0.25F);
    }
    ck_assert_uint_ne(trees[0].count, trees[1].count);
    free(trees[0].parts);
    free(trees[1].parts);
    scree_plan_free(plan);
}
END_TEST

static const char *const ODD[] = {
    "size=1",
    "size=40x1",
    "field.periodic=true",
    "view.beyond=plain view.sun-elevation=1",
    FIRST "height=1",
    FIRST "height=0.00001",
    FIRST "axiom=X",
    FIRST "axiom=F(0)L(0)!(0)F",
    FIRST "axiom=A" FIRST "rules=A->!(1000)F(1000)L(1000)A" FIRST "generations=32",
};

START_TEST(odd_forests_are_drawn)
{
    scree_picture *picture = picture_of(PARK SEEN "view.resolution=24x16 %s", ODD[_i]);
    for (int64_t i = 0; i < picture->width * picture->height; i++)
        ck_assert_uint_ne(picture->pixels[i] & 0xFFFFFF, 0); /* which is what a NaN becomes */
    scree_picture_free(picture);
}
END_TEST

SUITE(forest_views)
{
    tcase_add_loop_test(tests, views_show_plants_in_their_colour, 0, SCREE_COUNT(VIEWS));
    tcase_add_loop_test(tests, a_views_sea_hides_plants, 0, SCREE_COUNT(VIEWS));
    tcase_add_test(tests, trees_cast_shadows);
    tcase_add_test(tests, pixels_depend_on_no_order_or_band);
    tcase_add_loop_test(tests, a_later_frame_is_the_same_when_made_alone, 0, 2);
    tcase_add_loop_test(tests, each_kind_grows_trees_that_differ_and_are_one_tall, 0, 3);
    tcase_add_loop_test(tests, odd_forests_are_drawn, 0, SCREE_COUNT(ODD));
}
