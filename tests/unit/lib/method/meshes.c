/* The public interface to the meshes, and the interpolations in 1 to 6 dimensions against a naive recursion. */

#include "unit.h"

#include <scree/meshes.h>

#include <stdlib.h>
#include <string.h>

#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const int64_t FIRST[] = {-3, 2, -1, 5, 0, -7}, COUNTS[] = {7, 3, 2, 2, 1, 2};
enum { MAX_SAMPLES = 7 * 3 * 2 * 2 * 2, SIZE = 11 };

static scree_meshes *meshes_of(int dimensions, const char *const *keys, const scree_hooks *hooks)
{
    scree_error error;
    scree_meshes *meshes = scree_meshes_new(dimensions, keys, hooks, &error);
    ck_assert_msg(meshes, "%s", error.message);
    return meshes;
}

static double value_at(const scree_meshes *meshes, const double *point)
{
    float value;
    if (!scree_meshes_at(meshes, point, &value, NULL))
        ck_abort();
    return value;
}

/* Fills the box from `meshes`, and returns its largest difference from `other` evaluated one position at a time. */
static double box_against_points(const scree_meshes *meshes, const scree_meshes *other, int dimensions, int stride)
{
    float samples[MAX_SAMPLES];
    ck_assert(scree_meshes_fill(meshes, FIRST, COUNTS, samples, NULL));
    ck_assert(samples[0] != samples[1]);
    int64_t total = 1;
    for (int axis = 0; axis < dimensions; axis++)
        total *= COUNTS[axis];
    double worst = 0, point[SCREE_MOST_DIMENSIONS];
    for (int64_t i = 0; i < total; i += stride) {
        int64_t rest = i;
        for (int axis = 0; axis < dimensions; axis++) {
            point[axis] = (double)(FIRST[axis] + rest % COUNTS[axis]) / SIZE;
            rest /= COUNTS[axis];
        }
        double error = fabs(samples[i] - value_at(other, point));
        worst = isnan(error) ? INFINITY : fmax(worst, error);
    }
    return worst;
}

typedef enum { LINEAR, CUBIC, PSEUDO_CUBIC, BSPLINE, KINDS } kind;
static const char *const KIND_KEYS[] = {"interpolation=linear", "interpolation=cubic", "interpolation=pseudo-cubic",
                                        "interpolation=bspline"};

static double naive(kind k, const double *values, const double *fractions, int dimensions)
{
    if (dimensions == 0)
        return *values;
    double p[4], flat[4], t = fractions[dimensions - 1], s = 1 - t;
    for (size_t i = 0; i < 4; i++) {
        const double *face = values + (i << 2 * (dimensions - 1));
        p[i] = naive(k, face, fractions, dimensions - 1);
        flat[i] = k == PSEUDO_CUBIC ? naive(LINEAR, face, fractions, dimensions - 1) : p[i];
    }
    if (k == LINEAR)
        return s * p[1] + t * p[2];
    if (k == BSPLINE)
        return (s * s * s * p[0] + (4 - 3 * t * t * (1 + s)) * p[1] + (4 - 3 * s * s * (1 + t)) * p[2] +
                t * t * t * p[3]) /
               6;
    return s * s * (1 + 2 * t) * p[1] + t * t * (1 + 2 * s) * p[2] + t * s * s * (flat[2] - flat[0]) / 2 -
           t * t * s * (flat[3] - flat[1]) / 2;
}

static double interpolate_naively(void *context, const double *values, const double *fractions, int dimensions)
{
    return naive(*(kind *)context, values, fractions, dimensions);
}

START_TEST(an_interpolation_matches_the_naive_recursion)
{
    kind k = (kind)(_i % KINDS);
    int dimensions = 1 + _i / KINDS, stride = dimensions > 4 ? 13 : 1;
    const char *const *keys = KEYS("size=11", "meshes=2", "ratio=1.7", KIND_KEYS[k]);
    scree_meshes *own = meshes_of(dimensions, keys, NULL);
    scree_meshes *hooked =
        meshes_of(dimensions, keys, &(scree_hooks){.interpolate = interpolate_naively, .context = &k});
    ck_assert_double_lt(box_against_points(own, hooked, dimensions, stride), 1e-5);
    ck_assert_double_lt(box_against_points(own, own, dimensions, stride), 1e-5);
    scree_meshes_free(own);
    scree_meshes_free(hooked);
}
END_TEST

static const struct {
    int fewest;
    const char *first, *second;
} VARIANTS[] = {
    {2, "rotation=random", "stretch=[3,0.5]"},
    {2, "lattice=triangular", "rotation=random"},
    {2, "lattice=triangular", "interpolation=linear"},
    {2, "lattice=triangular", "interpolation=pseudo-cubic"},
    {1, "warp=0.2", "periodic=true"},
    {1, "fold=ridged", "random=gaussian"},
    {1, "fold=billow", "amplitude=2"},
    {1, "weights=volume", "random=heavy"},
    {1, "weights=[1,0,2]", "offset=aligned"},
};

/* Points are computed plainly, in double precision, so this checks the kernels as well. */
START_TEST(a_box_agrees_with_its_points)
{
    for (int dimensions = VARIANTS[_i].fewest; dimensions <= 4; dimensions++) {
        scree_meshes *meshes = meshes_of(dimensions, KEYS("size=11", VARIANTS[_i].first, VARIANTS[_i].second), NULL);
        double error = box_against_points(meshes, meshes, dimensions, 1);
        ck_assert_msg(error < 3e-5, "%s is off by %g in %d dimensions", VARIANTS[_i].first, error, dimensions);
        scree_meshes_free(meshes);
    }
}
END_TEST

START_TEST(a_box_is_the_field_of_a_plan)
{
    scree_field *planned = field_of("size=70x90x3 seed=5 field.hurst=0.6");
    scree_field *filled = scree_field_new(70, 90, 3, 1, NULL);
    scree_meshes *meshes = meshes_of(3, KEYS("size=70", "seed=5", "hurst=0.6"), NULL);
    ck_assert(scree_meshes_fill(meshes, (int64_t[]){0, 0, 0}, (int64_t[]){70, 90, 3}, filled->samples, NULL));
    ck_assert(same_bits(planned, filled));
    scree_meshes_free(meshes);
    scree_field_free(planned);
    scree_field_free(filled);
}
END_TEST

static double incline(void *context, const int64_t *vertex, int dimensions, int rank, uint64_t seed)
{
    (void)context;
    return seed == 9 && rank == 1 ? (double)(vertex[0] + 10 * vertex[dimensions - 1]) : 0;
}

/* A cubic keeps a plane flat. */
START_TEST(a_generator_sets_the_vertices)
{
    scree_meshes *meshes = meshes_of(3, KEYS("seed=9", "offset=aligned"), &(scree_hooks){.random = incline});
    double unit = value_at(meshes, (double[]){1, 0, 0});
    ck_assert_double_gt(unit, 0);
    ck_assert_double_eq_tol(value_at(meshes, (double[]){-0.3, 0.77, 0.21}) / unit, 1.8, 1e-6);
    scree_meshes_free(meshes);
}
END_TEST

static void swirl(void *context, double *point, int dimensions)
{
    point[0] += *(double *)context * point[dimensions - 1];
}

START_TEST(a_mapping_moves_the_points)
{
    double wind = 2;
    scree_meshes *still = meshes_of(3, KEYS("size=11"), NULL);
    scree_meshes *blown = meshes_of(3, KEYS("size=11"), &(scree_hooks){.map = swirl, .context = &wind});
    ck_assert_double_eq(value_at(blown, (double[]){0.25, 0.1, 0.5}), value_at(still, (double[]){1.25, 0.1, 0.5}));
    ck_assert_double_eq(box_against_points(blown, blown, 3, 1), 0);
    scree_meshes_free(still);
    scree_meshes_free(blown);
}
END_TEST

static void check_refused(const char *expected, int dimensions, const char *key)
{
    scree_error error;
    ck_assert_ptr_null(scree_meshes_new(dimensions, KEYS(key), NULL, &error));
    ck_assert_int_eq(error.status, SCREE_REFUSED);
    ck_assert_msg(strstr(error.message, expected), "%s", error.message);
}

START_TEST(bad_requests_are_refused)
{
    check_refused("1 to 6", 0, NULL);
    check_refused("1 to 6", 7, NULL);
    check_refused("key=value", 2, "hurst");
    check_refused("did you mean \"hurst\"", 2, "hurts=1");
    check_refused("another axis", 2, "evolve=1");
    check_refused("two dimensions", 1, "rotation=random");

    float value;
    scree_meshes *meshes = meshes_of(2, NULL, NULL);
    ck_assert(!scree_meshes_at(meshes, (double[]){0, NAN}, &value, NULL));
    ck_assert(!scree_meshes_fill(meshes, (int64_t[]){0, 0}, (int64_t[]){1, 0}, &value, NULL));
    ck_assert(!scree_meshes_fill(meshes, (int64_t[]){INT64_MAX, 0}, (int64_t[]){1, 1}, &value, NULL));
    scree_meshes_free(meshes);
}
END_TEST

SUITE(meshes)
{
    tcase_add_loop_test(tests, an_interpolation_matches_the_naive_recursion, 0, KINDS * SCREE_MOST_DIMENSIONS);
    tcase_add_loop_test(tests, a_box_agrees_with_its_points, 0, SCREE_COUNT(VARIANTS));
    tcase_add_test(tests, a_box_is_the_field_of_a_plan);
    tcase_add_test(tests, a_generator_sets_the_vertices);
    tcase_add_test(tests, a_mapping_moves_the_points);
    tcase_add_test(tests, bad_requests_are_refused);
}
