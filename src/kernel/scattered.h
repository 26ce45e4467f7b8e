/* Runs a spray (kernel/spray.h). */

#ifndef SCREE_KERNEL_SCATTERED_H
#define SCREE_KERNEL_SCATTERED_H

#include "kernel/random.h"
#include "kernel/spray.h"

enum { TABLE = 256, MOST_SPAN = 2 * SCREE_MOST_TAPS - 1 };

/* The keys of the columns, or of one plane's rows, from `base` + `first` on. A column's key is its mask. */
typedef struct {
    _Alignas(64) uint32_t masks[TABLE + 2 * LANES];
    uint32_t factors[TABLE + 2 * LANES];
    uint64_t key;
    int64_t base, period;
    int32_t first, count; /* no count if the points spread too far for a table */
    bool rows;
} key_table;

static void fill_table(key_table *table, uint64_t key)
{
    int64_t first = scree_vertex_index(table->base, table->first, 0);
    table->key = key;
    if (!table->rows)
        column_keys(key, first, table->period, table->count, table->masks);
    for (int32_t i = 0; table->rows && i < table->count; i++) {
        scree_row_key row = scree_row_key_of(key, scree_vertex_index(first, i, table->period));
        table->masks[i] = row.mask;
        table->factors[i] = row.factor;
    }
}

static void hash_lanes(const key_table *table, const int32_t *index, int span, bits *masks, bits *factors)
{
    for (int k = 0; k < span; k++) {
        uint32_t mask[LANES], factor[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            int64_t at = scree_vertex_index(table->base, (int64_t)index[lane] + k, table->period);
            scree_row_key row = scree_row_key_of(table->key, at);
            mask[lane] = table->rows ? row.mask : scree_column_key(table->key, at);
            factor[lane] = row.factor;
        }
        masks[k] = load_bits(mask);
        if (factors)
            factors[k] = load_bits(factor);
    }
}

/* The keys at `index` and the span - 1 after it. `factors` is NULL for columns. */
INLINE void find_keys(const key_table *table, bits index, int span, bits *masks, bits *factors)
{
    int32_t least = least_lane(index);
    bits apart = index - (uint32_t)least;
    if (table->count == 0 || any_lane(MASK(apart >= LANES))) {
        int32_t lanes[LANES];
        bits found[2][MOST_SPAN];
        memcpy(lanes, &index, sizeof lanes);
        hash_lanes(table, lanes, span, found[0], factors ? found[1] : NULL);
        UNROLLED for (int k = 0; k < span; k++)
        {
            masks[k] = found[0][k];
            if (factors)
                factors[k] = found[1][k];
        }
        return;
    }
    UNROLLED for (int k = 0; k < span; k++)
    {
        masks[k] = pick(table->masks + (least - table->first) + k, apart);
        if (factors)
            factors[k] = pick(table->factors + (least - table->first) + k, apart);
    }
}

INLINE floats locate(const scree_spray *spray, int axis, float origin, int64_t k, bits *cell)
{
    floats at = fused(splat(spray->matrix[axis][0]), load(spray->x + k),
                      fused(splat(spray->matrix[axis][1]), load(spray->y + k), splat(origin)));
    floats whole = round_down(at);
    *cell = truncated(whole);
    return at - whole;
}

/* The same interpolation over `taps` vertices, where the outer ones that it lacks have no weight. */
static scree_basis widened(const scree_basis *basis, int taps)
{
    scree_basis wide = {taps, basis->degree};
    memcpy(wide.terms + (taps - basis->taps) / 2, basis->terms, (size_t)basis->taps * sizeof *basis->terms);
    return wide;
}

INLINE void add_plane(const scree_spray *spray, const key_table *columns, const key_table *rows, float gain, int taps,
                      int degree, scree_shear shear, scree_random random, float *restrict sums)
{
    const scree_term *term = spray->term;
    const scree_basis across = widened(term->x.basis, taps), down = widened(term->y.basis, taps);
    const float origin[2] = {(float)scree_fixed_part(term->x.origin), (float)scree_fixed_part(term->y.origin)};
    const int shear_x = shear == SCREE_SHEARED_X, shear_y = shear == SCREE_SHEARED_Y;
    for (int64_t k = 0; k < spray->count; k += LANES) {
        bits i, j, keys[MOST_SPAN], masks[MOST_SPAN], factors[MOST_SPAN];
        floats u = locate(spray, 0, origin[0], k, &i), v = locate(spray, 1, origin[1], k, &j);
        find_keys(columns, shear_x ? i + j : i, shear_x ? 2 * taps - 1 : taps, keys, NULL);
        find_keys(rows, shear_y ? i + j : j, shear_y ? 2 * taps - 1 : taps, masks, factors);

        floats values[SCREE_MOST_TAPS][SCREE_MOST_TAPS], weights[SCREE_MOST_TAPS], sum = splat(0);
        UNROLLED for (int a = 0; a < taps; a++) weights[a] = polynomial(across.terms[a], degree, u);
        UNROLLED for (int b = 0; b < taps; b++)
        {
            floats line = splat(0);
            UNROLLED for (int a = 0; a < taps; a++)
            {
                int row = b + shear_y * a;
                values[b][a] = draw((keys[a + shear_x * b] ^ masks[row]) * factors[row], random);
                line = fused(weights[a], values[b][a], line);
            }
            sum = fused(polynomial(down.terms[b], degree, v), line, sum);
        }
        if (taps == 2 && spray->facets) {
            floats twist = values[0][0] - values[0][1] - values[1][0] + values[1][1];
            sum = fused(choose(MASK(u < v), u, v) - u * v, twist, sum);
        }
        store(sums + k, fused(sum, splat(gain), load(sums + k)));
    }
}

/* Sizes the table for one lattice index, which is the sum of the term's indices on the axes that `uses` marks. */
static void span_table(const scree_spray *spray, const int uses[2], int taps, key_table *table)
{
    const scree_axis *axes[2] = {&spray->term->x, &spray->term->y};
    double least = 0, greatest = 0;
    table->base = 0;
    for (int axis = 0; axis < 2; axis++) {
        for (int k = 0; uses[axis] && k < 2; k++) {
            double a = (double)(spray->matrix[axis][k] * spray->least[k]);
            double b = (double)(spray->matrix[axis][k] * spray->greatest[k]);
            least += a < b ? a : b;
            greatest += a < b ? b : a;
        }
        if (uses[axis]) {
            table->base = scree_vertex_index(table->base, scree_fixed_cell(axes[axis]->origin), 0);
            table->base = scree_vertex_index(table->base, 1 - taps / 2, 0);
            least -= 1;
            greatest += taps + 1;
        }
    }
    /* Within 2^16 cells, the floats that place a point are wrong by far less than the cell to spare on each side. */
    bool fits = greatest - least < TABLE - 2 && least > -0x1p16 && greatest < 0x1p16;
    table->first = fits ? (int32_t)floor(least) : 0;
    table->count = fits ? (int32_t)greatest - table->first + 1 : 0;
}

static void scattered(const scree_spray *spray, float *sums)
{
    const scree_term *term = spray->term;
    const int taps = (int)scree_max(term->x.basis->taps, term->y.basis->taps);
    const int degree = (int)scree_max(term->x.basis->degree, term->y.basis->degree);
    const scree_shear shear = spray->shear;
    const bool usual = shear == SCREE_STRAIGHT && term->random == SCREE_UNIFORM;

    key_table columns, rows;
    columns.rows = false;
    rows.rows = true;
    columns.period = term->x.period;
    rows.period = term->y.period;
    span_table(spray, (int[]){1, shear == SCREE_SHEARED_X}, taps, &columns);
    span_table(spray, (int[]){shear == SCREE_SHEARED_Y, 1}, taps, &rows);
    fill_table(&columns, term->columns);

    for (int p = 0; p < term->plane_count; p++) {
        float gain = (float)(term->gain * (double)term->planes[p].weight);
        fill_table(&rows, term->planes[p].rows);
        if (usual && taps == 4 && degree == 3)
            add_plane(spray, &columns, &rows, gain, 4, 3, SCREE_STRAIGHT, SCREE_UNIFORM, sums);
        else if (usual && taps == 2 && degree == 1)
            add_plane(spray, &columns, &rows, gain, 2, 1, SCREE_STRAIGHT, SCREE_UNIFORM, sums);
        else if (taps == 4)
            add_plane(spray, &columns, &rows, gain, 4, degree, shear, term->random, sums);
        else
            add_plane(spray, &columns, &rows, gain, 2, degree, shear, term->random, sums);
    }
}

#endif
