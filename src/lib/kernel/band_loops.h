/* Computes a prepared band, one block at a time. kernel/band.h explains the stages and the strategies. */

#ifndef SCREE_KERNEL_BAND_LOOPS_H
#define SCREE_KERNEL_BAND_LOOPS_H

#include "kernel/band.h"
#include "kernel/random.h"

/* The columns of one term in one block. Tap t of column i is the vertex vertex_indices[i] + t * tap_stride, and the
 * column lies at fractions[i] of its cell. `keys` holds the column key of each vertex. */
typedef struct {
    _Alignas(SCREE_VECTOR_ALIGNMENT) uint32_t keys[SCREE_MAX_TAPS * SCREE_BLOCK_SIDE + LANES];
    uint32_t vertex_indices[SCREE_BLOCK_SIDE];
    float fractions[SCREE_BLOCK_SIDE];
    int64_t count; /* of vertices, rounded up to whole vectors */
    int64_t tap_stride;
} block_columns;

/* Adds the position of the block's first column, x, to each column's offset. A fraction that overflows carries into
 * the cell, and its top 24 bits, which a float holds exactly, are kept. */
INLINE void place_dense(const scree_band_term *t, int64_t x, block_columns *columns)
{
    const scree_axis *axis = &t->term->x;
    scree_fixed start = scree_axis_at(axis, x);
    uint32_t fraction = (uint32_t)(start >> 32);
    for (int i = 0; i < SCREE_BLOCK_SIDE; i += LANES) {
        bits fractions = load_bits(t->fractions + i) + fraction;
        bits vertex_indices = load_bits(t->cells + i) - MASK(fractions < fraction);
        memcpy(columns->vertex_indices + i, &vertex_indices, sizeof vertex_indices);
        store(columns->fractions + i, signed_to_floats(fractions >> 8) * 0x1p-24F);
    }
    columns->count =
        (columns->vertex_indices[SCREE_BLOCK_SIDE - 1] + (uint32_t)axis->basis->taps + LANES - 1) / LANES * LANES;
    columns->tap_stride = 1;
    int64_t first = scree_first_tap(axis->basis, scree_fixed_cell(start));
    column_keys(t->term->columns, first, axis->period, columns->count, columns->keys);
}

/* The same for cells narrower than a sample, where each column has vertices of its own. */
static void place_sparse(const scree_band_term *t, int64_t x, block_columns *columns)
{
    const scree_axis *axis = &t->term->x;
    for (int i = 0; i < SCREE_BLOCK_SIDE; i++) {
        scree_fixed position = scree_axis_at(axis, x + i);
        int64_t first = scree_first_tap(axis->basis, scree_fixed_cell(position));
        columns->vertex_indices[i] = (uint32_t)i;
        columns->fractions[i] = (float)((uint64_t)position >> 40) * 0x1p-24F;
        for (int tap = 0; tap < axis->basis->taps; tap++)
            columns->keys[tap * SCREE_BLOCK_SIDE + i] =
                scree_column_key(t->term->columns, scree_vertex_index(first, tap, axis->period));
    }
    columns->count = (int64_t)axis->basis->taps * SCREE_BLOCK_SIDE;
    columns->tap_stride = SCREE_BLOCK_SIDE;
}

/* Stage 1, for `vector_count` vectors of columns, which share the loads of each plane's key and weight. */
INLINE void hash_vertices(const scree_band_term *t, const uint32_t *keys, int64_t vector_count, int64_t stride,
                          scree_random random, float *restrict values)
{
    const scree_lattice_plane *planes = t->term->planes;
    const int64_t plane_count = t->term->plane_count, line_count = t->line_count;
    const scree_row_key *row = t->keys;
    for (int64_t line = 0; plane_count == 1 && line < line_count; line++)
        UNROLLED for (int64_t i = 0; i < vector_count * LANES; i += LANES)
            store(values + line * stride + i, vertex_values(load_bits(keys + i), row[line], random));
    for (int64_t line = 0; plane_count > 1 && line < line_count; line++, row += plane_count) {
        floats sums[VECTORS_PER_PASS][2] = {0}; /* planes come in pairs, and two separate sums hide the latency */
        for (int64_t p = 0; p < plane_count; p += 2)
            UNROLLED for (int64_t k = 0; k < 2 * vector_count; k++)
            {
                floats value = vertex_values(load_bits(keys + k / 2 * LANES), row[p + k % 2], random);
                sums[k / 2][k % 2] = fmadd(value, splat(planes[p + k % 2].weight), sums[k / 2][k % 2]);
            }
        UNROLLED for (int64_t v = 0; v < vector_count; v++)
            store(values + line * stride + v * LANES, sums[v][0] + sums[v][1]);
    }
}

/* Stage 1. Uniform values are the usual case, and get loops that are compiled for them alone. */
static void make_vertices(const scree_band_term *t, const block_columns *columns, float *restrict values)
{
    const scree_random random = t->term->random;
    const int64_t count = columns->count, group = (int64_t)VECTORS_PER_PASS * LANES;
    int64_t i = 0;
    for (; random == SCREE_UNIFORM && i + group <= count; i += group)
        hash_vertices(t, columns->keys + i, VECTORS_PER_PASS, count, SCREE_UNIFORM, values + i);
    for (; random == SCREE_UNIFORM && i < count; i += LANES)
        hash_vertices(t, columns->keys + i, 1, count, SCREE_UNIFORM, values + i);
    for (; i < count; i += LANES)
        hash_vertices(t, columns->keys + i, 1, count, random, values + i);
}

/* The state of one vector of columns as it moves down a block. The columns lie within LANES vertices of each other,
 * so a permute can fetch their vertices, and no gather is needed. */
typedef struct {
    bits vertex_indices, keys[SCREE_MAX_TAPS];
    floats weights[SCREE_MAX_TAPS];
    floats lines[SCREE_MAX_TAPS]; /* the latest lines, oldest first */
    int64_t first;                /* the vertex that `vertex_indices` count from */
} column_vector;

INLINE void start_column_vector(column_vector *s, const scree_basis *basis, const block_columns *columns, int64_t i,
                                int taps)
{
    s->first = columns->vertex_indices[i];
    s->vertex_indices = load_bits(columns->vertex_indices + i) - columns->vertex_indices[i];
    UNROLLED for (int tap = 0; tap < taps; tap++)
    {
        s->keys[tap] = permute(columns->keys + s->first + tap * columns->tap_stride, s->vertex_indices);
        s->weights[tap] = polynomial(basis->coefficients[tap], basis->degree, load(columns->fractions + i));
    }
    UNROLLED for (int tap = 0; tap < SCREE_MAX_TAPS; tap++) s->lines[tap] = splat(0);
}

/* Stage 2: interpolates one line from the vertices that stage 1 stored. */
INLINE floats line_from_stored(const column_vector *s, const float *vertices, int64_t tap_stride, int taps)
{
    floats line = s->weights[0] * as_floats(permute(vertices + s->first, s->vertex_indices));
    UNROLLED for (int tap = 1; tap < taps; tap++) line =
        fmadd(s->weights[tap], as_floats(permute(vertices + s->first + tap * tap_stride, s->vertex_indices)), line);
    return line;
}

/* The same line without stage 1. Uniform values in a single plane cost less to hash again than to store. */
INLINE floats line_from_hashes(const column_vector *s, scree_row_key row, int taps)
{
    floats line = s->weights[0] * vertex_values(s->keys[0], row, SCREE_UNIFORM);
    UNROLLED for (int tap = 1; tap < taps; tap++) line =
        fmadd(s->weights[tap], vertex_values(s->keys[tap], row, SCREE_UNIFORM), line);
    return line;
}

/* The same line, for when a single vector holds all the vertices that it needs. */
INLINE floats line_from_vector(const column_vector *s, floats vertices, int taps)
{
    floats line = s->weights[0] * as_floats(permute(&vertices, s->vertex_indices));
    UNROLLED for (int tap = 1; tap < taps; tap++) line =
        fmadd(s->weights[tap], as_floats(permute(&vertices, s->vertex_indices + (uint32_t)tap)), line);
    return line;
}

/* Drops the oldest line and appends a new one. */
INLINE void push_line(column_vector *s, floats line, int taps)
{
    UNROLLED for (int tap = 1; tap < taps; tap++) s->lines[tap - 1] = s->lines[tap];
    s->lines[taps - 1] = line;
}

/* Stage 2 for a merged or deferred term, whose lines are stored in the band. `hashed` means that stage 1 was
 * skipped. */
INLINE void store_lines(const scree_band *band, const scree_band_term *t, const block_columns *columns, int taps,
                        bool hashed)
{
    const int64_t count = t->line_count, stride = columns->count, tap_stride = columns->tap_stride;
    const scree_row_key *keys = t->keys;
    const float *vertices = band->vertices;
    float *restrict lines = band->lines + t->first_line * SCREE_BLOCK_SIDE;
    for (int64_t i = 0; i < SCREE_BLOCK_SIDE; i += LANES) {
        column_vector s;
        start_column_vector(&s, t->term->x.basis, columns, i, taps);
        const bool narrow = LANES > 1 && t->dense && columns->vertex_indices[i + LANES - 1] - s.first + taps <= LANES;
        for (int64_t line = 0; narrow && line < count; line++) {
            const floats row = hashed ? vertex_values(load_bits(columns->keys + s.first), keys[line], SCREE_UNIFORM)
                                      : load(vertices + line * stride + s.first);
            store(lines + line * SCREE_BLOCK_SIDE + i, line_from_vector(&s, row, taps));
        }
        for (int64_t line = 0; !narrow && line < count; line++)
            store(lines + line * SCREE_BLOCK_SIDE + i,
                  hashed ? line_from_hashes(&s, keys[line], taps)
                         : line_from_stored(&s, vertices + line * stride, tap_stride, taps));
    }
}

/* Stages 2 and 3 for a tiled term, whose lines never leave the registers. */
INLINE void add_to_tile(const scree_band *band, const scree_band_term *t, const block_columns *columns, int x_taps,
                        int y_taps, bool hashed, float *restrict tile)
{
    /* More taps need more registers, which leaves room for fewer vectors. */
    const int64_t vector_count = scree_min(VECTORS_PER_PASS, x_taps + y_taps > 4 ? 2 : 4);
    const int64_t count = columns->count, tap_stride = columns->tap_stride;
    const scree_row_key *keys = t->keys;
    const float *vertices = band->vertices;
    for (int64_t i = 0; i < SCREE_BLOCK_SIDE; i += vector_count * LANES) {
        column_vector s[VECTORS_PER_PASS];
        UNROLLED for (int64_t v = 0; v < vector_count; v++)
            start_column_vector(&s[v], t->term->x.basis, columns, i + v * LANES, x_taps);
        for (int64_t row = band->first, last = band->last, line = 0; row < last; row++) {
            for (int64_t needed = t->row_lines[row] + y_taps; line < needed; line++)
                UNROLLED for (int64_t v = 0; v < vector_count; v++)
                {
                    floats next = hashed ? line_from_hashes(&s[v], keys[line], x_taps)
                                         : line_from_stored(&s[v], vertices + line * count, tap_stride, x_taps);
                    push_line(&s[v], next, y_taps);
                }
            UNROLLED for (int64_t v = 0; v < vector_count; v++)
            {
                floats sum = load(tile + row * SCREE_BLOCK_SIDE + i + v * LANES);
                UNROLLED for (int tap = 0; tap < y_taps; tap++) sum =
                    fmadd(splat(t->weights[row][tap]), s[v].lines[tap], sum);
                store(tile + row * SCREE_BLOCK_SIDE + i + v * LANES, sum);
            }
        }
    }
}

/* Each call passes constants, so that it is compiled into a loop of its own with no tests inside. */
INLINE void compute_stages(const scree_band *band, const scree_band_term *t, const block_columns *columns, int x_taps)
{
    const scree_term *term = t->term;
    const int y_taps = term->y.basis->taps;
    const bool hashed = term->plane_count == 1 && term->random == SCREE_UNIFORM && y_taps == x_taps;
    if (!hashed)
        make_vertices(t, columns, band->vertices);
    if (t->strategy != SCREE_TILED && hashed)
        store_lines(band, t, columns, x_taps, true);
    else if (t->strategy != SCREE_TILED)
        store_lines(band, t, columns, x_taps, false);
    else if (hashed)
        add_to_tile(band, t, columns, x_taps, x_taps, true, band->tile);
    else if (y_taps == 4)
        add_to_tile(band, t, columns, x_taps, 4, false, band->tile);
    else
        add_to_tile(band, t, columns, x_taps, 2, false, band->tile);
}

/* Does the work that is a term's own in the block that starts at grid column x. */
static NOINLINE void compute_term(const scree_band *band, const scree_band_term *t, int64_t x)
{
    block_columns columns;
    if (t->dense)
        place_dense(t, x, &columns);
    else
        place_sparse(t, x, &columns);
    if (t->term->x.basis->taps == 4)
        compute_stages(band, t, &columns, 4);
    else
        compute_stages(band, t, &columns, 2);
}

/* Sets `sums` to what the fine terms add to a row: the tile, and stage 3 of the deferred terms. The tile is left
 * cleared for the next block. */
INLINE void sum_fine_terms(const scree_band *band, int64_t row, int64_t column, floats sums[VECTORS_PER_PASS])
{
    float *tile = band->tile + row * SCREE_BLOCK_SIDE + column;
    UNROLLED for (int64_t v = 0; v < VECTORS_PER_PASS; v++) sums[v] = splat(0);
    if (band->tiled)
        UNROLLED for (int64_t v = 0; v < VECTORS_PER_PASS; v++)
        {
            sums[v] = load(tile + v * LANES);
            store(tile + v * LANES, splat(0));
        }
    for (const scree_band_term *t = band->terms + band->first_deferred; t < band->terms + band->term_count; t++) {
        const float *lines = band->lines + (t->first_line + t->row_lines[row]) * SCREE_BLOCK_SIDE + column;
        UNROLLED for (int64_t tap = 0; tap < SCREE_MAX_TAPS; tap++)
            UNROLLED for (int64_t v = 0; v < VECTORS_PER_PASS; v++) sums[v] =
                fmadd(splat(t->weights[row][tap]), load(lines + tap * SCREE_BLOCK_SIDE + v * LANES), sums[v]);
    }
}

/* Stage 3 for the merged terms. Adds the fine terms, and writes VECTORS_PER_PASS vectors of columns of the block. */
static NOINLINE void write_columns(const scree_band *given, int64_t column, float *restrict out, int64_t stride)
{
    /* A local copy, which the compiler knows that no store changes. */
    const scree_band copy = *given, *band = &copy;
    floats cubic[SCREE_CUBIC_COEFFICIENTS][VECTORS_PER_PASS] = {0};
    const scree_knot *knot = band->knots;
    const float *lines = band->lines + column;
    for (int64_t row = 0, first = band->first, last = band->last; row < last; row++) {
        for (; knot->row == row; knot++)
            for (int k = 0; k < knot->count; k++)
                UNROLLED for (int64_t v = 0; v < VECTORS_PER_PASS; v++)
                {
                    floats line = load(lines + (knot->line + k) * SCREE_BLOCK_SIDE + v * LANES);
                    UNROLLED for (int d = 0; d < SCREE_CUBIC_COEFFICIENTS; d++) cubic[d][v] =
                        fmadd(splat(knot->change[k][d]), line, cubic[d][v]);
                }
        if (row < first)
            continue;
        floats fine[VECTORS_PER_PASS], t = splat((float)row - SCREE_BLOCK_SIDE / 2.0F);
        sum_fine_terms(band, row, column, fine);
        UNROLLED for (int64_t v = 0; v < VECTORS_PER_PASS; v++)
        {
            floats sum = fmadd(fmadd(fmadd(cubic[3][v], t, cubic[2][v]), t, cubic[1][v]), t, cubic[0][v]);
            store(out + (row - first) * stride + column + v * LANES, sum + fine[v]);
        }
    }
}

/* A block's rows are far apart in memory, so the CPU does not prefetch them by itself. This prefetches the rows
 * first, first + row_step and so on, which lets the caller spread the fetches among its terms. */
INLINE void prefetch_rows(scree_patch block, int64_t first, int64_t row_step)
{
    enum { CACHE_LINE_BYTES = 64, FLOATS_PER_CACHE_LINE = CACHE_LINE_BYTES / sizeof(float), SECOND_LEVEL = 2 };
    for (int64_t row = first; row < block.height; row += row_step)
        for (int64_t i = 0; i < block.width; i += FLOATS_PER_CACHE_LINE)
            __builtin_prefetch(scree_patch_row(block, row) + i, 0, SECOND_LEVEL);
}

static void fill_band(const scree_band *band, scree_patch patch)
{
    for (int64_t x = patch.x - scree_mod(patch.x, SCREE_BLOCK_SIDE); x < patch.x + patch.width; x += SCREE_BLOCK_SIDE) {
        int64_t left = scree_max(x, patch.x);
        scree_patch block = scree_patch_columns(patch, left - patch.x, x + SCREE_BLOCK_SIDE - left);
        for (int i = 0; i < band->term_count; i++) {
            prefetch_rows(block, i, band->term_count);
            compute_term(band, &band->terms[i], x);
        }

        /* A block that the patch covers only in part is computed in full, and the wanted columns are copied. */
        bool partial = block.width < SCREE_BLOCK_SIDE;
        float whole[SCREE_BLOCK_SIDE * SCREE_BLOCK_SIDE];
        for (int column = 0; column < SCREE_BLOCK_SIDE; column += VECTORS_PER_PASS * LANES)
            write_columns(band, column, partial ? whole : block.samples, partial ? SCREE_BLOCK_SIDE : block.stride);
        for (int64_t row = 0; partial && row < block.height; row++)
            memcpy(scree_patch_row(block, row), whole + row * SCREE_BLOCK_SIDE + (left - x),
                   (size_t)block.width * sizeof(float));
    }
}

#endif
