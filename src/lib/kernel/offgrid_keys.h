/* Tables of the keys of the lattice columns and rows that off-grid samples (kernel/offgrid.h) touch, and the vertex
 * values that are made from those keys. */

#ifndef SCREE_KERNEL_OFFGRID_KEYS_H
#define SCREE_KERNEL_OFFGRID_KEYS_H

#include "kernel/offgrid.h"
#include "kernel/random.h"

enum {
    TABLE_SIZE = 256,
    MAX_CELL_KEYS = 2 * SCREE_MAX_TAPS - 1, /* the columns or rows that one cell of a sheared lattice depends on */
};

/* The keys of `count` columns, or of `count` rows of one plane, from index `base` + `first` on. A row's key is a
 * mask and a factor. A column's key is a single word, which is kept in `masks`. */
typedef struct {
    _Alignas(SCREE_VECTOR_ALIGNMENT) uint32_t masks[TABLE_SIZE + 2 * LANES];
    uint32_t factors[TABLE_SIZE + 2 * LANES];
    uint64_t key;
    int64_t base, period;
    int32_t first, count; /* `count` is 0 if the samples spread too far for a table */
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

/* The slow way to find keys: hashes those at each lane's index and the span - 1 after it, without the table. */
static void hash_lanes(const key_table *table, const int32_t *index, int key_count, bits *masks, bits *factors)
{
    for (int k = 0; k < key_count; k++) {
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

/* Fetches the keys at `index` and the span - 1 after it. The table must hold them, and every lane must be within
 * LANES of `least`. `factors` is NULL for columns. */
INLINE void permute_keys(const key_table *table, bits index, int32_t least, int key_count, bits *masks, bits *factors)
{
    const int64_t first = least - table->first;
    UNROLLED for (int k = 0; k < key_count; k++)
    {
        masks[k] = permute(table->masks + first + k, index - (uint32_t)least);
        if (factors)
            factors[k] = permute(table->factors + first + k, index - (uint32_t)least);
    }
}

/* The same for any indices: it hashes them if the table cannot serve. */
INLINE void find_keys(const key_table *table, bits index, int key_count, bits *masks, bits *factors)
{
    int32_t least = least_lane(index);
    if (table->count > 0 && !any_lane(MASK(index - (uint32_t)least >= LANES))) {
        permute_keys(table, index, least, key_count, masks, factors);
        return;
    }
    int32_t lanes[LANES];
    bits found[2][MAX_CELL_KEYS];
    memcpy(lanes, &index, sizeof lanes);
    hash_lanes(table, lanes, key_count, found[0], factors ? found[1] : NULL);
    UNROLLED for (int k = 0; k < key_count; k++)
    {
        masks[k] = found[0][k];
        if (factors)
            factors[k] = found[1][k];
    }
}

/* The keys of the vertices that each lane's cell depends on. */
typedef struct {
    bits columns[MAX_CELL_KEYS], masks[MAX_CELL_KEYS], factors[MAX_CELL_KEYS];
} cell_keys;

/* Sets values[b][a] to the value of the vertex that is a to the east and b to the south of the first. */
INLINE void draw_vertices(const cell_keys *keys, int taps, scree_shear shear, scree_random random,
                          floats values[][SCREE_MAX_TAPS])
{
    UNROLLED for (int b = 0; b < taps; b++)
    {
        UNROLLED for (int a = 0; a < taps; a++)
        {
            int column = shear == SCREE_SHEARED_X ? a + b : a, row = shear == SCREE_SHEARED_Y ? a + b : b;
            values[b][a] = random_value((keys->columns[column] ^ keys->masks[row]) * keys->factors[row], random);
        }
    }
}

/* The values of the vertices that cell (i, j) depends on, for each lane's own cell. */
INLINE void find_vertices(const key_table *columns, const key_table *rows, bits i, bits j, int taps, scree_shear shear,
                          scree_random random, floats values[][SCREE_MAX_TAPS])
{
    const bool shear_x = shear == SCREE_SHEARED_X, shear_y = shear == SCREE_SHEARED_Y;
    cell_keys keys;
    find_keys(columns, shear_x ? i + j : i, shear_x ? 2 * taps - 1 : taps, keys.columns, NULL);
    find_keys(rows, shear_y ? i + j : j, shear_y ? 2 * taps - 1 : taps, keys.masks, keys.factors);
    draw_vertices(&keys, taps, shear, random, values);
}

/* Works out which lattice columns, or rows, the table must cover. On a sheared lattice their index is the sum of the
 * term's indices on both axes, and otherwise it is the index on one. */
static void size_table(const scree_offgrid_samples *offgrid, bool rows, int taps, key_table *table)
{
    const scree_axis *axes[2] = {&offgrid->term->x, &offgrid->term->y};
    const bool uses[2] = {!rows || offgrid->shear == SCREE_SHEARED_Y, rows || offgrid->shear == SCREE_SHEARED_X};
    double least = 0, greatest = 0;
    table->rows = rows;
    table->period = axes[rows]->period;
    table->base = 0;
    for (int axis = 0; axis < 2; axis++) {
        for (int k = 0; uses[axis] && k < 2; k++) {
            double a = (double)(offgrid->matrix[axis][k] * offgrid->least[k]);
            double b = (double)(offgrid->matrix[axis][k] * offgrid->greatest[k]);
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
    /* The range has one spare cell on each side. Within 2^16 cells, a sample's position as a float is wrong by far
     * less than that. */
    bool fits = greatest - least < TABLE_SIZE - 2 && least > -0x1p16 && greatest < 0x1p16;
    table->first = fits ? (int32_t)floor(least) : 0;
    table->count = fits ? (int32_t)greatest - table->first + 1 : 0;
}

#endif
