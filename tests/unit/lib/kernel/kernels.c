/* Compares the kernels' fast paths with the plain computations that they replace. */

#include "unit.h"

#include "kernel/subdivide.h"

static const char *const ROTATED[] = {
    "field.rotation=random",
    "field.rotation=random field.interpolation=linear",
    "field.rotation=random field.interpolation=pseudo-cubic field.slice=[0.3]",
    "field.rotation=random field.random=gaussian field.stretch=[3,0.5]",
    "field.lattice=triangular",
    "field.lattice=triangular field.interpolation=linear",
};

/* A warp makes the kernel evaluate each sample alone, and this one is too slight to move them. The cells range from
 * far wider than a block down to one sample. */
START_TEST(a_rotated_grid_agrees_with_single_samples)
{
    scree_field *grid = field_of("size=1024 window=[-40,20,150,110] %s", ROTATED[_i]);
    scree_field *points = field_of("size=1024 window=[-40,20,150,110] %s field.warp=1e-12", ROTATED[_i]);
    ck_assert(!same_bits(grid, points));
    ck_assert_double_lt(largest_difference(grid, points), 1e-5);
    scree_field_free(grid);
    scree_field_free(points);
}
END_TEST

/* Each product falls just short of half a float's step. In double precision the sum is a tie, which rounds away. */
static const struct {
    float a, b, c;
} TIES[] = {
    {0x1.000002p-30F, 0x1.fffffcp5F, 0x1.000002p0F},
    {0x1.000002p-30F, 0x1.fffffcp5F, -0x1.000002p0F},
    {0x1.000002p-30F, 0x1.fffffcp-121F, 0x1.000004p-127F},
};

/* With no gain, a midpoint is share * one + (1/2 - share) * other, with the first product fused. */
START_TEST(a_multiply_add_rounds_once)
{
    const float share = TIES[_i].a, sum = TIES[_i].c, zeros[SCREE_VECTOR_PADDING] = {0};
    const float one[SCREE_VECTOR_PADDING] = {TIES[_i].b}, other[SCREE_VECTOR_PADDING] = {2 * sum};
    const uint32_t columns[SCREE_VECTOR_PADDING] = {0};
    ck_assert((float)((double)share * one[0] + sum) != sum);
    for (size_t tier = 0; scree_kernels_at(tier); tier++) {
        float heights[SCREE_VECTOR_PADDING];
        scree_kernels_at(tier)->displace(&(scree_midpoints){{{one, zeros}, {other, zeros}}, {share, share}, columns}, 1,
                                         heights);
        ck_assert_msg(heights[0] == sum, "%s gives %a", scree_kernels_at(tier)->name, heights[0]);
    }
}
END_TEST

/* The widths are less than a vector, one vector, no whole number of vectors, and more than is summed in single
 * precision. Some samples are voids. */
START_TEST(second_differences_are_the_plain_sum_in_every_tier)
{
    static const int widths[] = {3, 16, 37, 1100};
    scree_field *f = field_of("size=%dx6", widths[_i] + 2);
    for (int64_t i = 7; i < samples_in(f); i += 23)
        f->samples[i] = NAN;
    const scree_patch centres = {0, 0, widths[_i], 4, 0, f->samples + f->width + 1, f->width};
    double sum = 0, count = 0;
    for (int64_t y = 1; y < 5; y++)
        for (int64_t x = 1; x <= widths[_i]; x++) {
            const double bend =
                (double)sample_at(f, x + 1, y + 1) - 2.0 * sample_at(f, x, y) + sample_at(f, x - 1, y - 1);
            sum += isnan(bend) ? 0 : bend * bend;
            count += !isnan(bend);
        }
    const double plain = scree_kernels_at(0)->mean_square_second_difference(centres, f->width + 1);
    ck_assert_double_eq_tol(plain / (sum / count), 1, 1e-5);
    for (size_t tier = 1; scree_kernels_at(tier); tier++)
        ck_assert(scree_kernels_at(tier)->mean_square_second_difference(centres, f->width + 1) == plain);
    scree_field_free(f);
}
END_TEST

SUITE(kernels)
{
    tcase_add_loop_test(tests, second_differences_are_the_plain_sum_in_every_tier, 0, 4);
    tcase_add_loop_test(tests, a_rotated_grid_agrees_with_single_samples, 0, SCREE_COUNT(ROTATED));
    tcase_add_loop_test(tests, a_multiply_add_rounds_once, 0, SCREE_COUNT(TIES));
}
