/* What makes `perlin` gradient noise, and that it moves as superposition does. */

#include "unit.h"

#define OCTAVE "field.method=perlin field.meshes=1 field.offset=aligned field.cell=0.25 "

static double fade(double u)
{
    return u * u * u * (u * (6 * u - 15) + 10);
}

/* Reads the slopes at a cell's corners off the field, and blends their planes as Perlin does. */
START_TEST(an_octave_blends_the_planes_through_its_vertices)
{
    enum { CELL = 256 };
    scree_field *f = field_of(OCTAVE "size=%d window=[-1,-1,%d,%d]", 4 * CELL, CELL + 3, CELL + 3);
    ck_assert_double_gt(scree_statistics_deviation(statistics_of(f)), 0.02);
    for (int y = 0; y <= CELL; y += 32)
        for (int x = 0; x <= CELL; x += 32) {
            double sum = 0;
            for (int corner = 0; corner < 4; corner++) {
                int i = corner % 2 * CELL, j = corner / 2 * CELL;
                double east = (sample_at(f, i + 2, j + 1) - sample_at(f, i, j + 1)) / 2;
                double south = (sample_at(f, i + 1, j + 2) - sample_at(f, i + 1, j)) / 2;
                sum += fade(1 - fabs(x - i + 0.0) / CELL) * fade(1 - fabs(y - j + 0.0) / CELL) *
                       (east * (x - i) + south * (y - j));
            }
            ck_assert_double_eq_tol(sample_at(f, x + 1, y + 1), sum, 1e-3);
        }
    scree_field_free(f);
}
END_TEST

START_TEST(it_loops_in_three_and_four_dimensions)
{
    static const char *const sizes[] = {"37x21", "19x11x5"};
    scree_field *frames[3];
    for (int k = 0; k < 3; k++)
        frames[k] = field_of("field.method=perlin size=%s field.evolve=1 field.wind=[1,0] field.loop=true frames=2 "
                             "frame=%d",
                             sizes[_i], k);
    ck_assert_double_gt(largest_difference(frames[0], frames[1]), 0.1);
    ck_assert(same_bits(frames[0], frames[2]));
    for (int k = 0; k < 3; k++)
        scree_field_free(frames[k]);
}
END_TEST

START_TEST(it_tiles)
{
    scree_field *here = field_of("field.method=perlin field.periodic=true size=45x28");
    scree_field *next = field_of("field.method=perlin field.periodic=true size=45x28 window=[45,-28,45,28]");
    ck_assert_double_gt(scree_statistics_deviation(statistics_of(here)), 0.05);
    ck_assert_double_lt(largest_difference(here, next), 1e-5);
    scree_field_free(here);
    scree_field_free(next);
}
END_TEST

SUITE(perlin)
{
    tcase_add_test(tests, an_octave_blends_the_planes_through_its_vertices);
    tcase_add_loop_test(tests, it_loops_in_three_and_four_dimensions, 0, 2);
    tcase_add_test(tests, it_tiles);
}
