/* One aligned mesh against the textbook formulas. These interpolations pass through their vertices, so the field's own
 * values there are all that the formulas need. */

#include "unit.h"

/* v[j][i] is the vertex (i - 1, j - 1) from the cell's first. */
typedef struct {
    double v[4][4];
} neighbourhood;

typedef double formula(const neighbourhood *n, double u, double v);

static double lerp(double from, double to, double t)
{
    return from + (to - from) * t;
}

static double hermite(double from, double to, double from_slope, double to_slope, double t)
{
    return (1 + 2 * t) * (1 - t) * (1 - t) * from + t * t * (3 - 2 * t) * to + t * (1 - t) * (1 - t) * from_slope +
           t * t * (t - 1) * to_slope;
}

static double catmull_rom(const double p[4], double t)
{
    return hermite(p[1], p[2], (p[2] - p[0]) / 2, (p[3] - p[1]) / 2, t);
}

static double linear(const neighbourhood *n, double u, double v)
{
    return lerp(lerp(n->v[1][1], n->v[1][2], u), lerp(n->v[2][1], n->v[2][2], u), v);
}

static double cubic(const neighbourhood *n, double u, double v)
{
    double rows[4];
    for (int j = 0; j < 4; j++)
        rows[j] = catmull_rom(n->v[j], u);
    return catmull_rom(rows, v);
}

static double slope_on_edge(const neighbourhood *n, int j, double u)
{
    return lerp((n->v[j + 1][1] - n->v[j - 1][1]) / 2, (n->v[j + 1][2] - n->v[j - 1][2]) / 2, u);
}

static double pseudo_cubic(const neighbourhood *n, double u, double v)
{
    return hermite(catmull_rom(n->v[1], u), catmull_rom(n->v[2], u), slope_on_edge(n, 1, u), slope_on_edge(n, 2, u), v);
}

static const struct {
    const char *name;
    formula *value;
} INTERPOLATIONS[] = {{"linear", linear}, {"pseudo-cubic", pseudo_cubic}, {"cubic", cubic}};

/* Cell widths, in samples. The kernel merges a lone mesh into its running cubic for cells of 26 and more. Cells of
 * 28 and 40 put knots inside its blocks of 64 rows, and cells of 100 leave some blocks with none. */
static const int CELLS[] = {2, 3, 8, 20, 28, 40, 64, 100};

static double worst_error(const scree_field *field, int cell, formula *value)
{
    double worst = 0;
    for (int y = cell; y < field->height - 2 * cell; y++)
        for (int x = cell; x < field->width - 2 * cell; x++) {
            neighbourhood n;
            for (int j = 0; j < 4; j++)
                for (int i = 0; i < 4; i++)
                    n.v[j][i] = sample_at(field, (x / cell + i - 1) * cell, (y / cell + j - 1) * cell);
            double error =
                fabs(value(&n, (double)(x % cell) / cell, (double)(y % cell) / cell) - sample_at(field, x, y));
            worst = isnan(error) ? INFINITY : fmax(worst, error);
        }
    return worst;
}

/* The tolerance is a few times the 1e-6 that the running cubic may round away, as the vertices carry that too. */
START_TEST(a_mesh_follows_its_formula)
{
    for (size_t c = 0; c < SCREE_COUNT(CELLS); c++) {
        int cell = CELLS[c], side = 4 * cell + 128;
        scree_field *field = field_of("size=%d window=[%d,%d,%d,%d] field.cell=0.125 field.meshes=1 "
                                      "field.offset=aligned field.interpolation=%s",
                                      8 * cell, -2 * cell, -2 * cell, side, side, INTERPOLATIONS[_i].name);
        ck_assert_double_gt(scree_statistics_deviation(statistics_of(field)), 0.1);
        double error = worst_error(field, cell, INTERPOLATIONS[_i].value);
        ck_assert_msg(error < 4e-6, "%s is off by %g with cells of %d", INTERPOLATIONS[_i].name, error, cell);
        scree_field_free(field);
    }
}
END_TEST

/* A warp sends a mesh through the off-grid kernel, and this one is too slight to move the samples. */
START_TEST(offgrid_samples_agree_with_the_grid)
{
    static const char *const spaces[] = {"size=70", "size=70x20x3", "size=70 field.evolve=1 frames=7 frame=2"};
    for (size_t i = 0; i < SCREE_COUNT(spaces); i++) {
        scree_field *grid = field_of("%s field.interpolation=%s", spaces[i], INTERPOLATIONS[_i].name);
        scree_field *points =
            field_of("%s field.interpolation=%s field.warp=1e-12", spaces[i], INTERPOLATIONS[_i].name);
        ck_assert(!same_bits(grid, points));
        ck_assert_double_lt(largest_difference(grid, points), 1e-5);
        scree_field_free(grid);
        scree_field_free(points);
    }
}
END_TEST

SUITE(interpolation)
{
    tcase_add_loop_test(tests, a_mesh_follows_its_formula, 0, SCREE_COUNT(INTERPOLATIONS));
    tcase_add_loop_test(tests, offgrid_samples_agree_with_the_grid, 0, SCREE_COUNT(INTERPOLATIONS));
}
