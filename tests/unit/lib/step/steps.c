/* What each step does to values, ranges and voids. */

#include "subjects.h"

#define KEY " field.steps.0."
#define OTHER " layers.other.seed=5 layers.other.amplitude=3 "

/* Values that climb from -1 in the west to 1 in the east. The next step is number 1. */
#define RAMP "size=200x2 field.steps.0=blend" KEY "with=ramp" KEY "weight=1" KEY "radius=0.5 "

static void check_range(const scree_field *field, double low, double high)
{
    ck_assert_double_eq_tol(field->range.low, low, 1e-6);
    ck_assert_double_eq_tol(field->range.high, high, 1e-6);
}

static const struct {
    const char *kind;
    scree_range range;
} OPERATIONS[] = {{"add", {-7, 7}}, {"subtract", {-7, 7}}, {"multiply", {-6, 6}},
                  {"min", {-6, 1}}, {"max", {-1, 6}},      {"difference", {0, 7}}};

START_TEST(arithmetic_goes_sample_by_sample)
{
    scree_field *a = field_of("size=21"), *b = field_of("size=21 seed=5 field.amplitude=3");
    scree_field *result = field_of(
        "size=21" OTHER "field.steps.0=arithmetic" KEY "with=other" KEY "factor=-2" KEY "kind=%s", OPERATIONS[_i].kind);
    for (int64_t i = 0; i < samples_in(a); i++) {
        float x = a->samples[i], y = -2 * b->samples[i];
        a->samples[i] = (float[]){x + y, x - y, x * y, fminf(x, y), fmaxf(x, y), fabsf(x - y)}[_i];
    }
    ck_assert(same_bits(a, result));
    check_range(result, OPERATIONS[_i].range.low, OPERATIONS[_i].range.high);
    scree_field_free(a);
    scree_field_free(b);
    scree_field_free(result);
}
END_TEST

static const struct {
    const char *words;
    int frame;
    double weight;
} BLENDS[] = {
    {"weight=0.25", 3, 0.25},
    {"weight=[0,1]", 0, 0},
    {"weight=[0,1]", 8, 1},
    {"weight=[0,1]", 20, 1},
    {"weight=[0,1,0.5]", 6, 0.75},
    {"weight=[0,1,0.6]" KEY "loop=true", 8, 0.2},
    {"weight=[0,1]" KEY "loop=true", 9, 0},
};

START_TEST(a_blend_follows_its_weights)
{
    scree_field *a = field_of("size=21"), *b = field_of("size=21 seed=5 field.amplitude=3");
    scree_field *result = field_of("size=21 frames=9 frame=%d" OTHER "field.steps.0=blend" KEY "with=other" KEY "%s",
                                   BLENDS[_i].frame, BLENDS[_i].words);
    for (int64_t i = 0; i < samples_in(a); i++)
        a->samples[i] += (float)BLENDS[_i].weight * (b->samples[i] - a->samples[i]);
    ck_assert_double_lt(largest_difference(a, result), 1e-6);
    check_range(result, _i ? -3 : -1.5, _i ? 3 : 1.5);
    scree_field_free(a);
    scree_field_free(b);
    scree_field_free(result);
}
END_TEST

/* Heights at the centre, at (0.3, 0.4) radii from it, and at (0.8, 0.8). */
static const struct {
    const char *name;
    double heights[3];
} SHAPES[] = {{"cone", {1, 0.5, 0}}, {"dome", {1, 0.8660254, 0}}, {"bell", {1, 0.5, 0}}, {"pyramid", {1, 0.6, 0.2}},
              {"disc", {1, 1, 0}},   {"square", {1, 1, 1}},       {"ring", {0, 0.5, 0}}, {"ramp", {0.5, 0.65, 0.9}}};

START_TEST(a_shape_spans_the_range_at_any_size)
{
    for (int64_t scale = 1; scale <= 3; scale += 2) {
        scree_field *field = field_of("size=%d field.steps.0=blend" KEY "weight=1" KEY "centre=[0.25,0.5]" KEY
                                      "radius=0.25" KEY "with=%s",
                                      (int)(40 * scale), SHAPES[_i].name);
        static const int64_t places[][2] = {{10, 20}, {13, 24}, {18, 28}};
        for (int k = 0; k < 3; k++)
            ck_assert_double_eq_tol(sample_at(field, places[k][0] * scale, places[k][1] * scale),
                                    2 * SHAPES[_i].heights[k] - 1, 1e-5);
        scree_field_free(field);
    }
}
END_TEST

START_TEST(a_smooth_curve_meets_its_points_and_never_overshoots)
{
    scree_field *field =
        field_of(RAMP "field.steps.1=remap field.steps.1.from=[-0.5,0,0.1,0.5] field.steps.1.to=[0,1,9,10]");
    ck_assert_double_eq_tol(field->samples[50], 0, 1e-4);
    ck_assert_double_eq_tol(field->samples[100], 1, 1e-4);
    ck_assert_double_eq_tol(field->samples[110], 9, 1e-4);
    ck_assert_double_eq_tol(field->samples[190], 11, 1e-4);
    for (int x = 1; x < 200; x++)
        ck_assert_float_gt(field->samples[x], field->samples[x - 1]);
    check_range(field, -1, 11.25);
    scree_field_free(field);
}
END_TEST

START_TEST(a_linear_curve_may_turn_and_level_off)
{
    scree_field *field = field_of(RAMP "field.steps.1=remap field.steps.1.from=[-0.5,0,0.5] field.steps.1.to=[1,0,1] "
                                       "field.steps.1.curve=linear field.steps.1.beyond=clamp");
    for (int x = 0; x < 200; x++)
        ck_assert_double_eq_tol(field->samples[x], fmin(fabs(x / 50.0 - 2), 1), 1e-6);
    check_range(field, 0, 1);
    scree_field_free(field);
}
END_TEST

START_TEST(a_power_agrees_with_libm)
{
    const double exponent = (double[]){0.3, 1, 2.5, 20}[_i];
    scree_field *before = field_of(RAMP);
    scree_field *after = field_of(RAMP "field.steps.1=power field.steps.1.about=0 field.steps.1.exponent=%g", exponent);
    for (int x = 0; x < 200; x++)
        ck_assert_double_eq_tol(after->samples[x], copysign(pow(fabsf(before->samples[x]), exponent), x - 100), 2e-6);
    scree_field_free(before);
    scree_field_free(after);
}
END_TEST

START_TEST(terraces_are_level_for_their_share)
{
    scree_field *field = field_of(RAMP "field.steps.1=terraces field.steps.1.levels=5 field.steps.1.sharpness=0.62");
    int level = 0;
    for (int x = 0; x < 200; x++) {
        level += field->samples[x] == roundf(field->samples[x] * 2) / 2;
        ck_assert_float_ge(field->samples[x], field->samples[x ? x - 1 : 0]);
    }
    ck_assert_int_eq(level, 124);
    scree_field_free(field);
}
END_TEST

/* A Gaussian blur of a straight wall is the error function, along whichever axis. */
START_TEST(a_blur_has_its_radius_at_any_size)
{
    const int size = (int[]){40, 150, 333, 2000}[_i];
    const double deviation = 0.05 * size;
    for (int axis = 0; axis < 2; axis++) {
        scree_field *field =
            field_of("size=%d window=[0,0,%d,%d] field.meshes=1 field.steps.0=blend" KEY "with=square" KEY
                     "weight=1" KEY "radius=2" KEY "centre=%s field.steps.1=blur field.steps.1.radius=0.05",
                     size, axis ? 1 : size, axis ? size : 1, axis ? "[0,2.5]" : "[2.5,0]");
        for (int i = 0; i < size; i++)
            ck_assert_double_eq_tol(field->samples[i], erf((i - size / 2.0) / (deviation * sqrt(2))), 0.012);
        scree_field_free(field);
    }
}
END_TEST

START_TEST(a_volume_is_blurred_in_depth_too)
{
    scree_field *field =
        field_of("size=12x12x12 field.steps.0=blend" KEY "weight=1 field.steps.1=blur field.steps.1.radius=0.1");
    for (int64_t k = 0; k < 12; k++)
        ck_assert_double_eq_tol(field->samples[(k * 12 + 6) * 12 + 6], field->samples[(6 * 12 + 6) * 12 + k], 1e-5);
    scree_field_free(field);
}
END_TEST

START_TEST(resampling_keeps_the_coarse_and_drops_the_fine)
{
    static const char *const words = "size=128 field.periodic=true field.ratio=16 field.weights=";
    scree_field *coarse = field_of("%s[1,0]", words), *both = field_of("%s[1,0.2] field.cell=0.25", words);
    scree_field *kept = field_of("%s[1,0] field.steps.0=resample" KEY "resolution=16", words);
    scree_field *blocks =
        field_of("%s[1,0.2] field.cell=0.25 field.steps.0=resample" KEY "resolution=16" KEY "filter=nearest", words);
    ck_assert_double_lt(largest_difference(coarse, kept), 0.01);
    ck_assert_float_eq_tol(sample_at(blocks, 19, 5), sample_at(both, 16, 8), 1e-7F);
    scree_field_free(coarse);
    scree_field_free(both);
    scree_field_free(kept);
    scree_field_free(blocks);
}
END_TEST

/* Dividing by a field that is 0 in a disc and 1 elsewhere leaves a hole. The next step is number 1. */
#define HOLED \
    "size=96 layers.mask.steps.0=blend layers.mask.steps.0.with=disc layers.mask.steps.0.weight=1 " \
    "layers.mask.steps.0.radius=0.1 layers.mask.steps.0.centre=[0.2,0.2] layers.mask.steps.1=remap " \
    "layers.mask.steps.1.from=[0.1,0.1001] layers.mask.steps.1.to=[1,0] layers.mask.steps.1.beyond=clamp " \
    "layers.mask.range=[0.5,1] field.steps.0=arithmetic" KEY "kind=divide" KEY "with=mask field.steps.1="

static const char *const AFTER_A_HOLE[] = {
    "blend",
    "power",
    "terraces",
    "blur",
    "blur field.steps.1.radius=0.1",
    "remap field.steps.1.beyond=clamp",
    "arithmetic field.steps.1.kind=min",
    "arithmetic field.steps.1.kind=max",
    "resample field.steps.1.resolution=13",
};

START_TEST(voids_keep_their_outline)
{
    scree_field *before = field_of(HOLED "resample"), *after = field_of(HOLED "%s", AFTER_A_HOLE[_i]);
    ck_assert_int_gt(statistics_of(before).voids, 200);
    ck_assert_double_lt(largest_difference(before, after), 5);
    scree_field_free(before);
    scree_field_free(after);
}
END_TEST

START_TEST(a_void_does_not_drag_a_blur_down)
{
    scree_field *field = field_of(
        HOLED "blend field.steps.1.with=7 field.steps.1.weight=1 field.steps.2=blur field.steps.2.radius=0.09");
    ck_assert_double_eq_tol(statistics_of(field).least, 7, 1e-4);
    ck_assert_double_eq_tol(statistics_of(field).greatest, 7, 1e-4);
    scree_field_free(field);
}
END_TEST

/* The blur is wide enough to use bins, and the far corner is too far from the hole to be affected by it. */
START_TEST(a_wide_blur_is_the_same_in_any_window)
{
    static const char *const words = HOLED "blur field.steps.1.radius=0.1";
    scree_field *whole = field_of("%s window=[-5,-5,120,120]", words);
    for (int at = -5; at < 110; at += 19) {
        scree_field *part = field_of("%s window=[%d,%d,5,4]", words, at, at + 1);
        for (int i = 0; i < 20; i++) {
            float expected = sample_at(whole, at + 5 + i % 5, at + 6 + i / 5);
            ck_assert(isnan(expected) ? isnan(part->samples[i]) : part->samples[i] == expected);
        }
        scree_field_free(part);
    }
    scree_field_free(whole);
}
END_TEST

START_TEST(a_periodic_field_stays_periodic)
{
    subject s = subject_at(_i);
    scree_field *here = field_of("size=48x30 field.periodic=true %s", s.words);
    scree_field *there = field_of("size=48x30 field.periodic=true window=[48,-30,48,30] %s", s.words);
    ck_assert_double_lt(largest_difference(here, there), 1e-4);
    scree_field_free(here);
    scree_field_free(there);
}
END_TEST

START_TEST(senseless_keys_are_refused)
{
    assert_refused("did you mean \"pyramid\"", "field.steps.0=blend" KEY "with=pyramide");
    assert_refused("[x, y]", "field.steps.0=blend" KEY "centre=[0,0,0]");
    assert_refused("may be 0", OTHER "field.steps.0=arithmetic" KEY "kind=divide" KEY "with=other");
    assert_refused("as many of each", "field.steps.0=remap" KEY "from=[0,1,2]");
    assert_refused("above the one before", "field.steps.0=remap" KEY "from=[1,1]");
    assert_refused("must lie in the range", "field.steps.0=power" KEY "about=2");
    assert_refused("at most 2048 samples", "size=1e9 window=[0,0,8,8] field.steps.0=blur");
}
END_TEST

SUITE(steps)
{
    tcase_add_loop_test(tests, arithmetic_goes_sample_by_sample, 0, SCREE_COUNT(OPERATIONS));
    tcase_add_loop_test(tests, a_blend_follows_its_weights, 0, SCREE_COUNT(BLENDS));
    tcase_add_loop_test(tests, a_shape_spans_the_range_at_any_size, 0, SCREE_COUNT(SHAPES));
    tcase_add_test(tests, a_smooth_curve_meets_its_points_and_never_overshoots);
    tcase_add_test(tests, a_linear_curve_may_turn_and_level_off);
    tcase_add_loop_test(tests, a_power_agrees_with_libm, 0, 4);
    tcase_add_test(tests, terraces_are_level_for_their_share);
    tcase_add_loop_test(tests, a_blur_has_its_radius_at_any_size, 0, 4);
    tcase_add_test(tests, a_volume_is_blurred_in_depth_too);
    tcase_add_test(tests, resampling_keeps_the_coarse_and_drops_the_fine);
    tcase_add_loop_test(tests, voids_keep_their_outline, 0, SCREE_COUNT(AFTER_A_HOLE));
    tcase_add_test(tests, a_void_does_not_drag_a_blur_down);
    tcase_add_test(tests, a_wide_blur_is_the_same_in_any_window);
    tcase_add_test(tests, senseless_keys_are_refused);
    for (int i = 0; i < op_count(); i++) /* shallow water has walls at its edges, whatever the ground */
        if (subject_at(i).role == SCREE_STEP && subject_at(i).op->reach != SCREE_SEQUENCE)
            tcase_add_loop_test(tests, a_periodic_field_stays_periodic, i, i + 1);
}
