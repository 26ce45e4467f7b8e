/* Statistical tests of the vertex hash, on the bits that a float keeps. Each statistic is expressed in standard errors
 * from what independent draws would give. */

#include "unit.h"

#include "kernel/kernel.h"

#include <stdlib.h>

/* A random result exceeds 6 standard errors with probability 2e-9, and this file makes some 10^4 comparisons. */
static const double LIMIT = 6;

enum { KEPT_BITS = 24, SIDE = 512, AREA = SIDE * SIDE };
enum { COLUMN, ROW, RANK, SEED, INPUTS };

typedef struct {
    uint64_t at[INPUTS];
} vertex;

static const vertex CORNERS[] = {
    {{0, 0, 0, 1}},
    {{(uint64_t)(-SIDE / 2), (uint64_t)(-SIDE / 2), 3, 0}},
    {{1000000000000, (uint64_t)-1000000000000, 11, UINT64_MAX}},
};

static uint32_t kept_bits(vertex v)
{
    scree_hash_keys keys = scree_hash_keys_of(v.at[SEED], (int64_t)v.at[RANK]);
    uint32_t column = scree_column_key(keys.columns, (int64_t)v.at[COLUMN]);
    return scree_vertex_bits(column, scree_row_key_of(keys.rows, (int64_t)v.at[ROW])) >> (32 - KEPT_BITS);
}

/* SIDE² vertices of a mesh as the kernels draw them, scaled to a variance of 1. The caller frees them. */
static scree_field *mesh_from(vertex corner, scree_random random)
{
    scree_field *mesh = scree_field_new(SIDE, SIDE, 1, 1, NULL);
    scree_hash_keys keys = scree_hash_keys_of(corner.at[SEED], (int64_t)corner.at[RANK]);
    uint32_t columns[SIDE];
    for (int64_t x = 0; x < SIDE; x++)
        columns[x] = scree_column_key(keys.columns, (int64_t)corner.at[COLUMN] + x);
    for (int64_t y = 0; y < SIDE; y++)
        scree_kernels_get()->vertices(columns, scree_row_key_of(keys.rows, (int64_t)corner.at[ROW] + y), random, SIDE,
                                      mesh->samples + y * SIDE);
    for (int i = 0; i < AREA; i++)
        mesh->samples[i] /= (float)scree_random_deviation(random);
    return mesh;
}

static double binomial_score(double hits, double trials, double chance)
{
    return (hits - trials * chance) / sqrt(trials * chance * (1 - chance));
}

/* Wilson and Hilferty: the cube root of a chi-square is very nearly normal. */
static double chi_square_score(double sum, double freedom)
{
    double variance = 2 / (9 * freedom);
    return (cbrt(sum / freedom) - 1 + variance) / sqrt(variance);
}

/* The inputs are small counts, as a grid's are: random ones would hide a weak mixer. */
START_TEST(each_input_bit_flips_each_kept_bit_half_the_time)
{
    enum { TRIALS = 4096 };
    for (int bit = 0; bit < 64; bit++) {
        int flips[KEPT_BITS] = {0};
        for (uint64_t trial = 0; trial < TRIALS; trial++) {
            vertex v = {{trial, -trial, trial % 16, trial / 16}}, flipped = v;
            flipped.at[_i] ^= (uint64_t)1 << bit;
            uint32_t change = kept_bits(v) ^ kept_bits(flipped);
            for (int kept = 0; kept < KEPT_BITS; kept++)
                flips[kept] += (int)(change >> kept & 1);
        }
        for (int kept = 0; kept < KEPT_BITS; kept++)
            ck_assert_msg(fabs(binomial_score(flips[kept], TRIALS, 0.5)) < LIMIT,
                          "bit %d flips bit %d in %d of %d trials", bit, kept, flips[kept], TRIALS);
    }
}
END_TEST

/* A distribution that is too even fails as well, because it would mean a regular pattern and not randomness. */
START_TEST(each_kept_byte_is_uniform)
{
    int counts[KEPT_BITS / 8][256] = {{0}};
    for (uint64_t i = 0; i < AREA; i++) {
        vertex v = CORNERS[_i];
        v.at[COLUMN] += i % SIDE;
        v.at[ROW] += i / SIDE;
        uint32_t bits = kept_bits(v);
        for (int byte = 0; byte < KEPT_BITS / 8; byte++)
            counts[byte][bits >> 8 * byte & 0xFF]++;
    }
    for (int byte = 0; byte < KEPT_BITS / 8; byte++) {
        double sum = 0, expected = AREA / 256.0;
        for (int bin = 0; bin < 256; bin++)
            sum += (counts[byte][bin] - expected) * (counts[byte][bin] - expected) / expected;
        ck_assert_double_lt(fabs(chi_square_score(sum, 255)), LIMIT);
    }
}
END_TEST

/* All 2^23 levels are drawn once, so the only error is the generator's. The gaussian is fitted to 5e-4, which may move
 * its variance by 1e-3 and its kurtosis by 1e-2. The heavy one's variance lacks 7e-4 beyond its last level, and only
 * that cut keeps its fourth moment finite: 2 (ln 2^25 + γ) - 8 B(1/4, 3/4) + 6 π, over 0.611², to a few percent. */
START_TEST(generators_have_their_moments)
{
    enum { LEVELS = 1 << 23, BATCH = 1024 };
    static const struct {
        double kurtosis, tolerance;
    } laws[] = {[SCREE_UNIFORM] = {1.8, 1e-5}, [SCREE_GAUSSIAN] = {3, 1e-2}, [SCREE_HEAVY] = {51, 2}};

    double sum = 0, squares = 0, fourths = 0, scale = 1 / scree_random_deviation(_i);
    for (uint32_t first = 0; first < LEVELS; first += BATCH) {
        uint32_t bits[BATCH];
        float values[BATCH];
        for (uint32_t i = 0; i < BATCH; i++)
            bits[i] = (first + i) << 9 | 1 << 8;
        scree_kernels_get()->vertices(bits, (scree_row_key){.mask = 0, .factor = 1}, _i, BATCH, values);
        for (int i = 0; i < BATCH; i++) {
            double x = values[i] * scale;
            sum += x;
            squares += x * x;
            fourths += x * x * x * x;
        }
    }
    ck_assert_double_eq_tol(sum / LEVELS, 0, 1e-6);
    ck_assert_double_eq_tol(squares / LEVELS, 1, 1e-3);
    ck_assert_double_eq_tol(fourths * LEVELS / (squares * squares), laws[_i].kurtosis, laws[_i].tolerance);
}
END_TEST

/* The mean of x^k has the variance (m(2k) - m(k)²) / n. */
START_TEST(light_tailed_meshes_have_their_generators_moments)
{
    static const double moments[][9] = {
        [SCREE_UNIFORM] = {1, 0, 1, 0, 9 / 5.0, 0, 27 / 7.0, 0, 9},
        [SCREE_GAUSSIAN] = {1, 0, 1, 0, 3, 0, 15, 0, 105},
    };
    const double *m = moments[_i];
    scree_field *mesh = mesh_from(CORNERS[0], _i);
    for (int k = 1; k <= 4; k++) {
        double sum = 0;
        for (int i = 0; i < AREA; i++)
            sum += pow(mesh->samples[i], k);
        ck_assert_double_eq_tol(sum / AREA, m[k], LIMIT * sqrt((m[2 * k] - m[k] * m[k]) / AREA));
    }
    scree_field_free(mesh);
}
END_TEST

/* A heavy-tailed mesh's moments vary too much to test, but its counts beyond a quantile are binomial. */
START_TEST(heavy_meshes_have_tukeys_tails)
{
    static const double tails[] = {0.25, 0.1, 0.01, 0.001};
    scree_field *mesh = mesh_from(CORNERS[0], SCREE_HEAVY);
    for (size_t t = 0; t < SCREE_COUNT(tails); t++) {
        double quantile = (pow(tails[t], -0.25) - pow(1 - tails[t], -0.25)) / scree_random_deviation(SCREE_HEAVY);
        int above = 0, below = 0;
        for (int i = 0; i < AREA; i++) {
            above += mesh->samples[i] > quantile;
            below += mesh->samples[i] < -quantile;
        }
        ck_assert_double_lt(fabs(binomial_score(above, AREA, tails[t])), LIMIT);
        ck_assert_double_lt(fabs(binomial_score(below, AREA, tails[t])), LIMIT);
    }
    scree_field_free(mesh);
}
END_TEST

/* Products of independent values of variance 1 have variance 1, and are uncorrelated even where they share a factor. */
static double correlation_score(const scree_field *a, const scree_field *b, int dx, int dy)
{
    double sum = 0;
    for (int y = 0; y + dy < SIDE; y++)
        for (int x = dx < 0 ? -dx : 0; x < SIDE && x + dx < SIDE; x++)
            sum += (double)sample_at(a, x, y) * sample_at(b, x + dx, y + dy);
    return sum / sqrt((SIDE - abs(dx)) * (SIDE - dy));
}

START_TEST(neighbouring_vertices_are_uncorrelated)
{
    scree_field *mesh = mesh_from(CORNERS[_i], SCREE_UNIFORM);
    for (int dy = 0; dy <= 3; dy++)
        for (int dx = dy ? -3 : 1; dx <= 3; dx++)
            ck_assert_msg(fabs(correlation_score(mesh, mesh, dx, dy)) < LIMIT, "at a step of (%d, %d)", dx, dy);
    scree_field_free(mesh);
}
END_TEST

/* A hash that joins a column's key and a row's too simply passes every test of pairs, and fails this one. */
START_TEST(the_corners_of_a_cell_are_independent)
{
    scree_field *mesh = mesh_from(CORNERS[_i], SCREE_UNIFORM);
    double sum = 0;
    for (int y = 1; y < SIDE; y++)
        for (int x = 1; x < SIDE; x++)
            sum += (double)sample_at(mesh, x - 1, y - 1) * sample_at(mesh, x, y - 1) * sample_at(mesh, x - 1, y) *
                   sample_at(mesh, x, y);
    ck_assert_double_lt(fabs(sum) / (SIDE - 1), LIMIT);
    scree_field_free(mesh);
}
END_TEST

/* Two lines that agreed along their length would show as a streak, yet cancel over the mesh with two that disagreed. */
START_TEST(neighbouring_lines_are_uncorrelated_one_by_one)
{
    scree_field *mesh = mesh_from(CORNERS[_i], SCREE_UNIFORM);
    double columns = 0, rows = 0;
    for (int line = 1; line < SIDE; line++) {
        double down = 0, across = 0;
        for (int i = 0; i < SIDE; i++) {
            down += (double)sample_at(mesh, line - 1, i) * sample_at(mesh, line, i);
            across += (double)sample_at(mesh, i, line - 1) * sample_at(mesh, i, line);
        }
        columns += down * down / SIDE;
        rows += across * across / SIDE;
    }
    ck_assert_double_lt(fabs(chi_square_score(columns, SIDE - 1)), LIMIT);
    ck_assert_double_lt(fabs(chi_square_score(rows, SIDE - 1)), LIMIT);
    scree_field_free(mesh);
}
END_TEST

/* Among them is (seed + 1, rank - 1), which a hash of seed + rank would make the very same mesh. */
START_TEST(neighbouring_seeds_and_ranks_share_nothing)
{
    scree_field *mesh = mesh_from((vertex){{[RANK] = 2, [SEED] = 1}}, SCREE_UNIFORM);
    for (uint64_t seed = 0; seed <= 3; seed++)
        for (uint64_t rank = 0; rank <= 4; rank++) {
            if (seed == 1 && rank == 2)
                continue;
            scree_field *other = mesh_from((vertex){{[RANK] = rank, [SEED] = seed}}, SCREE_UNIFORM);
            ck_assert_msg(fabs(correlation_score(mesh, other, 0, 0)) < LIMIT, "seed %d, rank %d", (int)seed, (int)rank);
            scree_field_free(other);
        }
    scree_field_free(mesh);
}
END_TEST

SUITE(hash)
{
    const int corners = SCREE_COUNT(CORNERS);
    tcase_add_loop_test(tests, each_input_bit_flips_each_kept_bit_half_the_time, 0, INPUTS);
    tcase_add_loop_test(tests, each_kept_byte_is_uniform, 0, corners);
    tcase_add_loop_test(tests, generators_have_their_moments, SCREE_UNIFORM, SCREE_HEAVY + 1);
    tcase_add_loop_test(tests, light_tailed_meshes_have_their_generators_moments, SCREE_UNIFORM, SCREE_GAUSSIAN + 1);
    tcase_add_test(tests, heavy_meshes_have_tukeys_tails);
    tcase_add_loop_test(tests, neighbouring_vertices_are_uncorrelated, 0, corners);
    tcase_add_loop_test(tests, the_corners_of_a_cell_are_independent, 0, corners);
    tcase_add_loop_test(tests, neighbouring_lines_are_uncorrelated_one_by_one, 0, corners);
    tcase_add_test(tests, neighbouring_seeds_and_ranks_share_nothing);
}
