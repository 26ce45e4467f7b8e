/* The recursive methods: their rules, Fournier's two consistencies, odd sizes and the known measures. */

#include "unit.h"

#include "measure/measure.h"
#include "method/subdivide/lattice.h"

static const char *const METHODS[] = {"subdivision",    "subdivision field.jitter=1",           "triangle", "centroid",
                                      "diamond-square", "diamond-square field.variant=improved"};

/* The slow and plain definition: a point's height is computed from its parents' heights, afresh along every path
 * that leads to it. x and y count the points of the last level. */
typedef struct {
    enum { QUADRILATERALS, TRIANGLES, DIAMONDS, HYPOTENUSES } rule;
    const scree_lattice *lattice;
} definition;

static double height_of(const definition *d, int64_t x, int64_t y);

static double mean_of_ends(const definition *d, int64_t x, int64_t y, int64_t dx, int64_t dy)
{
    return (height_of(d, x - dx, y - dy) + height_of(d, x + dx, y + dy)) / 2;
}

static double height_of(const definition *d, int64_t x, int64_t y)
{
    int level = d->lattice->last;
    int64_t s = 1;
    for (; level > 0 && x % (2 * s) == 0 && y % (2 * s) == 0; level--)
        s *= 2;
    const scree_level *l = &d->lattice->levels[level];
    double deviate = scree_normal_deviate(l->keys, x / s, y / s);
    int64_t dx = x % (2 * s) ? s : 0, dy = y % (2 * s) ? s : 0;
    if (level == 0)
        return l->sides * deviate;
    if (d->rule == HYPOTENUSES && dx && dy && (x - y) % (4 * s))
        dy = -dy;
    double mean = mean_of_ends(d, x, y, dx, dy);
    if (d->rule == DIAMONDS || (d->rule == QUADRILATERALS && dx && dy))
        mean = (mean + mean_of_ends(d, x, y, -dy, dx)) / 2;
    return mean + (dx && dy ? l->centres : l->sides) * deviate;
}

/* Internal consistency: a point has one height, whichever way and in whichever order it is reached. */
START_TEST(rows_agree_with_the_recursive_definition)
{
    static const char *const rules[] = {"subdivision", "triangle", "diamond-square",
                                        "diamond-square field.variant=improved"};
    scree_plan *plan = plan_of("field.method=%s size=16 window=[-9,-5,20,14]", rules[_i]);
    scree_field *field = scree_plan_field(plan, 0, NULL, NULL);
    definition d = {_i, plan->nodes[0]->state};
    for (int64_t y = 0; y < field->height; y++)
        for (int64_t x = 0; x < field->width; x++)
            ck_assert_double_eq_tol(sample_at(field, x, y), height_of(&d, x - 9, y - 5), 1e-6);
    scree_field_free(field);
    scree_plan_free(plan);
}
END_TEST

/* External consistency. The root cells on the two sides of x = 0, and of y = 0, are subdivided independently. At
 * this size and smoothness a step between samples is under 1e-5, and a crack would be about 0.1. */
START_TEST(neighbours_agree_on_a_shared_side)
{
    for (int along = 1; along < 8; along++) {
        scree_field *across[] = {
            field_of("field.method=%s field.hurst=2.5 size=1e6 window=[-1,%d,2,1]", METHODS[_i], along * 61803),
            field_of("field.method=%s field.hurst=2.5 size=1e6 window=[%d,-1,1,2]", METHODS[_i], along * 61803)};
        for (size_t k = 0; k < SCREE_COUNT(across); k++) {
            ck_assert_float_ne(across[k]->samples[0], 0);
            ck_assert_float_eq_tol(across[k]->samples[0], across[k]->samples[1], 1e-4);
            scree_field_free(across[k]);
        }
    }
}
END_TEST

static double largest_difference_thinned(const scree_field *small, const scree_field *large, int64_t every)
{
    scree_field *thinned = scree_field_new(small->width, small->height, 1, 1, NULL);
    for (int64_t i = 0; i < samples_in(thinned); i++)
        thinned->samples[i] = sample_at(large, i % small->width * every, i / small->width * every);
    double difference = largest_difference(small, thinned);
    scree_field_free(thinned);
    return difference;
}

/* Four levels leave nothing that the small sizes miss, except the bend of the surface within a last cell. */
START_TEST(every_size_shows_the_same_landscape)
{
    static const struct {
        int width, height;
    } sizes[] = {{64, 40}, {75, 31}, {33, 50}, {211, 1}};
    for (size_t i = 0; i < SCREE_COUNT(sizes); i++) {
        int width = sizes[i].width, height = sizes[i].height;
        scree_field *small = field_of("field.method=%s field.levels=4 size=%dx%d", METHODS[_i], width, height);
        scree_field *large = field_of("field.method=%s field.levels=4 size=%dx%d", METHODS[_i], 5 * width, 5 * height);
        ck_assert(small->width == width && small->height == height);
        ck_assert_double_gt(scree_statistics_deviation(statistics_of(small)), 0.05);
        ck_assert_double_lt(largest_difference_thinned(small, large, 5), 0.02);
        scree_field_free(small);
        scree_field_free(large);
    }
}
END_TEST

/* A wide patch is made in tiles, which start wherever it does. */
START_TEST(tiles_leave_no_seam)
{
    static const int sizes[] = {1, 2, 3, 1500, 2048};
    for (size_t i = 0; i < SCREE_COUNT(sizes); i++) {
        scree_field *wide = field_of("field.method=%s size=%d window=[0,5,1100,2]", METHODS[_i], sizes[i]);
        scree_field *late = field_of("field.method=%s size=%d window=[37,6,1063,1]", METHODS[_i], sizes[i]);
        scree_field part = {late->width, 1, 1, 1, .samples = wide->samples + wide->width + 37};
        ck_assert_msg(same_bits(&part, late), "%s has a seam at size %d", METHODS[_i], sizes[i]);
        scree_field_free(wide);
        scree_field_free(late);
    }
}
END_TEST

START_TEST(a_single_row_is_midpoint_displacement)
{
    enum { WIDTH = 8192 };
    scree_field *row = field_of("field.method=subdivision field.hurst=0.6 size=%dx1", WIDTH);
    double deviations[3];
    for (int k = 0; k < 3; k++) {
        double squares = 0;
        int count = 0;
        for (int s = 1 << k, x = s; x + s < WIDTH; x += 2 * s, count++)
            squares += pow(row->samples[x] - (row->samples[x - s] + row->samples[x + s]) / 2, 2);
        deviations[k] = sqrt(squares / count);
    }
    ck_assert_double_eq_tol(log2(deviations[1] / deviations[0]), 0.6, 0.1);
    ck_assert_double_eq_tol(log2(deviations[2] / deviations[1]), 0.6, 0.1);
    scree_field_free(row);
}
END_TEST

START_TEST(a_slight_jitter_changes_little)
{
    scree_field *straight = field_of("field.method=subdivision size=64 window=[-20,-20,64,64]");
    scree_field *slight = field_of("field.method=subdivision size=64 window=[-20,-20,64,64] field.jitter=1e-4");
    ck_assert_double_gt(largest_difference(straight, slight), 0);
    ck_assert_double_lt(largest_difference(straight, slight), 1e-3);
    scree_field_free(straight);
    scree_field_free(slight);
}
END_TEST

/* The root triangle (0, 0), (1/2, 0), (1/2, 1/2) has its centroid at sample (32, 16). */
START_TEST(centroid_displaces_the_centre_and_no_side)
{
    scree_field *two = field_of("field.method=centroid size=96 field.levels=2");
    scree_field *all = field_of("field.method=centroid size=96");
    float corners = sample_at(all, 0, 0) + sample_at(all, 48, 0) + sample_at(all, 48, 48);
    ck_assert_float_gt(fabsf(sample_at(two, 32, 16) - corners / 3), 1e-3);
    ck_assert_float_eq(sample_at(all, 32, 16), sample_at(two, 32, 16));
    ck_assert_float_ne(sample_at(all, 33, 11), sample_at(two, 33, 11));
    for (int i = 1; i < 16; i++) /* from a corner to the centroid */
        ck_assert_float_eq_tol(sample_at(all, 2 * i, i),
                               (sample_at(all, 0, 0) * (16 - i) + sample_at(all, 32, 16) * i) / 16, 1e-6);
    scree_field_free(two);
    scree_field_free(all);
}
END_TEST

/* A window of 1024 root cells is a fair sample of the plane: the standard error is near 2%. */
START_TEST(smooth_terrain_has_the_same_deviation)
{
    static const double hursts[] = {1.2, 3};
    for (size_t i = 0; i < SCREE_COUNT(hursts); i++) {
        scree_field *field =
            field_of("field.method=%s field.hurst=%g size=16 window=[0,0,256,256]", METHODS[_i], hursts[i]);
        ck_assert_double_eq_tol(scree_statistics_deviation(statistics_of(field)), 0.25, 0.02);
        scree_field_free(field);
    }
}
END_TEST

START_TEST(a_volume_is_refused)
{
    assert_refused("makes surfaces", "field.method=%s size=8x8x8", METHODS[_i]);
}
END_TEST

/* Means of 16 seeds from an independent implementation in NumPy, and how far the mean of four may stray. */
static const struct {
    const char *method;
    double expected[SCREE_MEASURES], room[SCREE_MEASURES];
} KNOWN[] = {
    {"subdivision", {0.757, 4.05, 1.02, 0.02}, {0.03, 0.3, 0.02, 0.05}},
    {"triangle", {0.767, 4.10, 1.49, 0.23}, {0.04, 0.3, 0.05, 0.05}},
    {"diamond-square", {0.750, 1.90, 1.01, 0.45}, {0.03, 0.15, 0.02, 0.08}},
};

START_TEST(the_measures_are_the_known_ones)
{
    enum { SEEDS = 4 };
    double means[SCREE_MEASURES] = {0};
    for (int seed = 1; seed <= SEEDS; seed++) {
        scree_field *field = field_of("field.method=%s size=512 seed=%d", KNOWN[_i].method, seed);
        scree_measure measures[SCREE_MEASURES];
        ck_assert(scree_measure_surface(scree_patch_of((scree_window){0, 0, 512, 512}, 0, field->samples), NULL,
                                        measures, NULL));
        for (int m = 0; m < SCREE_MEASURES; m++)
            means[m] += measures[m].value / SEEDS;
        scree_field_free(field);
    }
    for (int m = 0; m < SCREE_MEASURES; m++)
        ck_assert_msg(fabs(means[m] - KNOWN[_i].expected[m]) < KNOWN[_i].room[m], "%s has the %s %g", KNOWN[_i].method,
                      scree_measure_word(m), means[m]);
}
END_TEST

SUITE(recursive)
{
    tcase_add_loop_test(tests, rows_agree_with_the_recursive_definition, QUADRILATERALS, HYPOTENUSES + 1);
    tcase_add_loop_test(tests, neighbours_agree_on_a_shared_side, 0, SCREE_COUNT(METHODS));
    tcase_add_loop_test(tests, every_size_shows_the_same_landscape, 0, SCREE_COUNT(METHODS));
    tcase_add_loop_test(tests, tiles_leave_no_seam, 0, SCREE_COUNT(METHODS));
    tcase_add_test(tests, a_single_row_is_midpoint_displacement);
    tcase_add_test(tests, a_slight_jitter_changes_little);
    tcase_add_test(tests, centroid_displaces_the_centre_and_no_side);
    tcase_add_loop_test(tests, smooth_terrain_has_the_same_deviation, 0, SCREE_COUNT(METHODS));
    tcase_add_loop_test(tests, a_volume_is_refused, 0, SCREE_COUNT(METHODS));
    tcase_add_loop_test(tests, the_measures_are_the_known_ones, 0, SCREE_COUNT(KNOWN));
}
