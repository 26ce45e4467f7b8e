/* Time, wind, loops and periods, and the keys that shape the meshes. */

#include "unit.h"

static const char *const KINDS[] = {
    "",
    "field.interpolation=pseudo-cubic field.ratio=1.7",
    "field.warp=0.1",
    "field.fold=billow field.stretch=[2,1]",
    "field.interpolation=bspline field.slice=[0.3]",
};

/* The largest difference between two fields. Frees both. */
static double distance(scree_field *a, scree_field *b)
{
    double largest = largest_difference(a, b);
    scree_field_free(a);
    scree_field_free(b);
    return largest;
}

/* The standard deviation of the change from one frame to another. */
static double mean_step(const char *words, int frame, int next)
{
    scree_field *a = field_of("%s frame=%d", words, frame), *b = field_of("%s frame=%d", words, next);
    for (int64_t i = 0; i < samples_in(a); i++)
        a->samples[i] -= b->samples[i];
    double step = scree_statistics_deviation(statistics_of(a));
    scree_field_free(a);
    scree_field_free(b);
    return step;
}

/* Frame 16 is frame 0 by construction, so it is the step between 15 and 0 that shows the meshes to be periodic. */
START_TEST(a_loop_closes)
{
    static const char *const motions[] = {"field.evolve=0.5", "field.wind=[-1,2]", "field.evolve=0.3 field.wind=[1,0]"};
    for (size_t i = 0; i < SCREE_COUNT(motions); i++) {
        scree_buffer words = {0};
        scree_buffer_printf(&words, "size=48 field.cell=0.2 field.loop=true %s %s frames=16", KINDS[_i], motions[i]);
        ck_assert_double_eq(distance(field_of("%s frame=16", words.data), field_of("%s frame=0", words.data)), 0);
        double largest = 0;
        for (int frame = 0; frame < 15; frame++)
            largest = fmax(largest, mean_step(words.data, frame, frame + 1));
        ck_assert_double_gt(largest, 0.01);
        ck_assert_double_lt(mean_step(words.data, 15, 0), 1.1 * largest);
        ck_assert_double_lt(
            distance(field_of("%s frames=1000000 frame=999999", words.data), field_of("%s frame=0", words.data)), 1e-3);
        scree_buffer_free(&words);
    }
}
END_TEST

/* In 3 frames of 8, a wind of [0.5, -0.25] carries a field 64 wide 12 samples east and 6 north. */
START_TEST(wind_carries_the_field)
{
    static const char *const others[] = {"", "field.evolve=0.4", "field.rotation=random", "field.lattice=triangular"};
    for (size_t i = 0; i < SCREE_COUNT(others); i++)
        ck_assert_double_lt(
            distance(field_of("size=64 frames=8 frame=3 %s %s field.wind=[0.5,-0.25]", KINDS[_i], others[i]),
                     field_of("size=64 frames=8 frame=3 %s %s window=[-12,6,64,64]", KINDS[_i], others[i])),
            3e-5);
}
END_TEST

START_TEST(a_wind_that_cannot_loop_is_refused_with_one_that_can)
{
    assert_refused("the nearest that can is [-1, 0]", "field.loop=true field.wind=[-0.3,0]");
    assert_refused("the nearest that can is [2, -3]", "field.loop=true field.wind=[2,-2.6]");
    assert_refused("the nearest that can is [1, 0.75]",
                   "size=64x24 field.periodic=true field.loop=true field.wind=[1,0.7]");
    scree_plan_free(plan_of("size=64x24 field.periodic=true field.loop=true field.wind=[1,0.75]"));
    assert_refused("cannot be periodic", "field.loop=true field.wind=[1,0] field.rotation=random");
    assert_refused("cannot be periodic", "field.periodic=true field.lattice=triangular");
}
END_TEST

/* The period along y is 1/3, which the wind that an error suggests can only approximate in its few digits. That wind
 * must be accepted, and must loop. It carries the field 4 samples south in each of 8 frames. Frame 8 is frame 0 by
 * construction, so the test carries frame 7 one step further by moving the window. That matches frame 0 only if the
 * field itself repeats after 32 samples. */
START_TEST(a_wind_of_a_third_loops)
{
    scree_buffer words = {0};
    scree_buffer_printf(&words, "size=96x32 frames=8 field.periodic=true field.loop=true field.wind=[0,%s]",
                        scree_real_text(1 / 3.0).text);
    const char *loop = words.data;
    ck_assert_double_gt(distance(field_of("%s frame=7", loop), field_of("%s frame=0", loop)), 0.05);
    ck_assert_double_lt(distance(field_of("%s frame=1", loop), field_of("%s frame=0 window=[0,-4,96,32]", loop)), 3e-5);
    ck_assert_double_lt(distance(field_of("%s frame=7 window=[0,-4,96,32]", loop), field_of("%s frame=0", loop)), 3e-5);
    scree_buffer_free(&words);
}
END_TEST

/* The field is continuous, so if it repeats then it has no seam. */
START_TEST(a_periodic_field_repeats_along_x_and_y)
{
    static const int sizes[][2] = {{48, 48}, {70, 23}, {31, 90}};
    for (size_t i = 0; i < SCREE_COUNT(sizes); i++) {
        int w = sizes[i][0], h = sizes[i][1];
        for (int axis = 0; axis < 2; axis++)
            ck_assert_double_lt(distance(field_of("size=%dx%d field.periodic=true %s", w, h, KINDS[_i]),
                                         field_of("size=%dx%d field.periodic=true %s window=[%d,%d,%d,%d]", w, h,
                                                  KINDS[_i], axis ? 0 : w, axis ? -h : 0, w, h)),
                                3e-5);
    }
}
END_TEST

static scree_field *plane_of(const scree_plan *plan, int64_t z)
{
    scree_field *plane = scree_field_new(plan->window.width, plan->window.height, 1, 1, NULL);
    scree_evaluator *evaluator = evaluator_of(plan, NULL);
    ck_assert(scree_read(plan->field, &evaluator->scene, scree_patch_of(plan->window, z, plane->samples)));
    scree_evaluator_free(evaluator);
    return plane;
}

START_TEST(a_periodic_volume_repeats_along_z)
{
    scree_plan *plan = plan_of("size=40x24x13 field.periodic=true %s", KINDS[_i]);
    ck_assert_double_lt(distance(plane_of(plan, 0), plane_of(plan, 13)), 3e-5);
    ck_assert_double_gt(distance(plane_of(plan, 0), plane_of(plan, 12)), 0.01);
    scree_plan_free(plan);
}
END_TEST

START_TEST(depth_time_and_slices_are_axes_alike)
{
    scree_plan *plan = plan_of("size=32x32x16");
    ck_assert_double_eq(distance(plane_of(plan, 8), field_of("size=32 field.slice=0.25")), 0);
    ck_assert_double_eq(distance(plane_of(plan, 8), field_of("size=32 field.evolve=0.5 frames=16 frame=8")), 0);
    scree_plan_free(plan);
    assert_refused("7 dimensions", "size=8x8x8 field.evolve=1 field.slice=[0,0,0]");
}
END_TEST

START_TEST(stretch_lengthens_an_axis)
{
    scree_field *plain = field_of("size=32 field.meshes=4");
    scree_field *stretched = field_of("size=32 field.meshes=4 field.stretch=[3,2] window=[0,0,96,64]");
    for (int64_t i = 0; i < samples_in(plain); i++)
        ck_assert_double_eq_tol(plain->samples[i], sample_at(stretched, i % 32 * 3, i / 32 * 2), 1e-5);
    scree_field_free(plain);
    scree_field_free(stretched);
}
END_TEST

START_TEST(weights_by_volume_are_the_cells_volumes)
{
    ck_assert_double_eq(distance(field_of("size=32 field.weights=volume"), field_of("size=32 field.hurst=2")), 0);
    ck_assert_double_eq(distance(field_of("size=8x8x8 field.weights=volume"), field_of("size=8x8x8 field.hurst=3")), 0);
    assert_refused("at least one weight", "field.weights=[0,0]");
}
END_TEST

/* The mean of a power of the samples, in standard deviations: 3 gives the skewness and 4 the kurtosis. */
static double moment_of(const char *words, int power)
{
    scree_field *field = field_of("size=256 field.meshes=1 field.cell=0.00390625 field.offset=aligned %s", words);
    double sum = 0, count = (double)samples_in(field), deviation = scree_statistics_deviation(statistics_of(field));
    for (int64_t i = 0; i < samples_in(field); i++)
        sum += pow(field->samples[i] / deviation, power);
    scree_field_free(field);
    return sum / count;
}

/* Every sample is a vertex here. */
START_TEST(generators_and_folds_have_their_shapes)
{
    ck_assert_double_eq_tol(moment_of("field.random=uniform", 4), 1.8, 0.05);
    ck_assert_double_eq_tol(moment_of("field.random=gaussian", 4), 3, 0.15);
    ck_assert_double_gt(moment_of("field.random=heavy", 4), 6);
    ck_assert_double_gt(moment_of("field.random=gaussian field.fold=billow", 3), 0.8);
    ck_assert_double_lt(moment_of("field.random=gaussian field.fold=ridged", 3), -0.8);
}
END_TEST

SUITE(mapping)
{
    tcase_add_loop_test(tests, a_loop_closes, 0, SCREE_COUNT(KINDS));
    tcase_add_loop_test(tests, wind_carries_the_field, 0, SCREE_COUNT(KINDS));
    tcase_add_test(tests, a_wind_that_cannot_loop_is_refused_with_one_that_can);
    tcase_add_test(tests, a_wind_of_a_third_loops);
    tcase_add_loop_test(tests, a_periodic_field_repeats_along_x_and_y, 0, SCREE_COUNT(KINDS));
    tcase_add_loop_test(tests, a_periodic_volume_repeats_along_z, 0, SCREE_COUNT(KINDS));
    tcase_add_test(tests, depth_time_and_slices_are_axes_alike);
    tcase_add_test(tests, stretch_lengthens_an_axis);
    tcase_add_test(tests, weights_by_volume_are_the_cells_volumes);
    tcase_add_test(tests, generators_and_folds_have_their_shapes);
}
