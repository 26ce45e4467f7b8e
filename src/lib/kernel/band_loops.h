/* Computes a prepared band, one block at a time. kernel/band.h explains the stages and the strategies. */

#ifndef SCREE_KERNEL_BAND_LOOPS_H
#define SCREE_KERNEL_BAND_LOOPS_H

#include "kernel/band.h"
#include "kernel/random.h"

/* The columns of one term in one block. Tap t of column i is the vertex vertex_indices[i] + t * tap_stride, and the
 * column lies at fractions[i] of its cell. `keys` holds the column key of each vertex. */
typedef struct {
    _Alignas(SCREE_VECTOR_ALIGNMENT) uint32_t keys[SCREE_MOST_TAPS * SCREE_BLOCK + LANES];
    uint32_t places[SCREE_BLOCK];
    float parts[SCREE_BLOCK];
    int64_t count; /* of vertices, rounded up to whole vectors */
    int64_t tap_stride;
} block_columns;

/* Adds the position of the block's first column, x, to each column's offset. A fraction that overflows carries into
 * the cell, and its top 24 bits, which a float holds exactly, are kept. */
INLINE void place_dense(const scree_band_term *t, int64_t x, block_columns *columns)
{
    const scree_axis *axis = &t->term->x;
    scree_fixed start = scree_axis_at(axis, x);
    uint32_t part = (uint32_t)(start >> 32);
    for (int i = 0; i < SCREE_BLOCK; i += LANES) {
        bits parts = load_bits(t->parts + i) + part;
        bits places = load_bits(t->cells + i) - MASK(parts < part);
        memcpy(columns->places + i, &places, sizeof places);
        store(columns->parts + i, signed_value(parts >> 8) * 0x1p-24F);
    }
    columns->count = (columns->places[SCREE_BLOCK - 1] + (uint32_t)axis->basis->taps + LANES - 1) / LANES * LANES;
    columns->tap_stride = 1;
    int64_t first = scree_first_tap(axis->basis, scree_fixed_cell(start));
    column_keys(t->term->columns, first, axis->period, columns->count, columns->keys);
}

/* The same for cells narrower than a sample, where each column has vertices of its own. */
static void place_sparse(const scree_band_term *t, int64_t x, block_columns *columns)
{
    const scree_axis *axis = &t->term->x;
    for (int i = 0; i < SCREE_BLOCK; i++) {
        scree_fixed position = scree_axis_at(axis, x + i);
        int64_t first = scree_first_tap(axis->basis, scree_fixed_cell(position));
        columns->places[i] = (uint32_t)i;
        columns->parts[i] = (float)((uint64_t)position >> 40) * 0x1p-24F;
        for (int tap = 0; tap < axis->basis->taps; tap++)
            columns->keys[tap * SCREE_BLOCK + i] =
                scree_column_key(t->term->columns, scree_vertex_index(first, tap, axis->period));
    }
    columns->count = (int64_t)axis->basis->taps * SCREE_BLOCK;
    columns->tap_stride = SCREE_BLOCK;
}

/* Stage 1, for `vector_count` vectors of columns, which share the loads of each plane's key and weight. */
INLINE void hash_vertices(const scree_band_term *t, const uint32_t *keys, int64_t abreast, int64_t stride,
                          scree_random random, float *restrict values)
{
    const scree_plane *planes = t->term->planes;
    const int64_t plane_count = t->term->plane_count, line_count = t->line_count;
    const scree_row_key *row = t->keys;
    for (int64_t line = 0; plane_count == 1 && line < line_count; line++)
        UNROLLED for (int64_t i = 0; i < abreast * LANES; i += LANES)
            store(values + line * stride + i, vertex(load_bits(keys + i), row[line], random));
    for (int64_t line = 0; plane_count > 1 && line < line_count; line++, row += plane_count) {
        floats sums[ABREAST][2] = {0}; /* planes come in pairs, and two separate sums hide the latency */
        for (int64_t p = 0; p < plane_count; p += 2)
            UNROLLED for (int64_t k = 0; k < 2 * abreast; k++)
            {
                floats value = vertex(load_bits(keys + k / 2 * LANES), row[p + k % 2], random);
                sums[k / 2][k % 2] = fused(value, splat(planes[p + k % 2].weight), sums[k / 2][k % 2]);
            }
        UNROLLED for (int64_t v = 0; v < abreast; v++)
            store(values + line * stride + v * LANES, sums[v][0] + sums[v][1]);
    }
}

/* Stage 1. Uniform values are the usual case, and get loops that are compiled for them alone. */
static void make_vertices(const scree_band_term *t, const block_columns *columns, float *restrict values)
{
    const scree_random random = t->term->random;
    const int64_t count = columns->count, group = (int64_t)ABREAST * LANES;
    int64_t i = 0;
    for (; random == SCREE_UNIFORM && i + group <= count; i += group)
        hash_vertices(t, columns->keys + i, ABREAST, count, SCREE_UNIFORM, values + i);
    for (; random == SCREE_UNIFORM && i < count; i += LANES)
        hash_vertices(t, columns->keys + i, 1, count, SCREE_UNIFORM, values + i);
    for (; i < count; i += LANES)
        hash_vertices(t, columns->keys + i, 1, count, random, values + i);
}

/* The state of one vector of columns as it moves down a block. The columns lie within LANES vertices of each other,
 * so a permute can fetch their vertices, and no gather is needed. */
typedef struct {
    bits places, keys[SCREE_MOST_TAPS];
    floats weights[SCREE_MOST_TAPS];
    floats lines[SCREE_MOST_TAPS]; /* the latest lines, oldest first */
    int64_t first;                 /* the vertex that `vertex_indices` count from */
} slider;

INLINE void start_slider(slider *s, const scree_basis *basis, const block_columns *columns, int64_t i, int taps)
{
    s->first = columns->places[i];
    s->places = load_bits(columns->places + i) - columns->places[i];
    UNROLLED for (int tap = 0; tap < taps; tap++)
    {
        s->keys[tap] = pick(columns->keys + s->first + tap * columns->tap_stride, s->places);
        s->weights[tap] = polynomial(basis->terms[tap], basis->degree, load(columns->parts + i));
    }
    UNROLLED for (int tap = 0; tap < SCREE_MOST_TAPS; tap++) s->lines[tap] = splat(0);
}

/* Stage 2: interpolates one line from the vertices that stage 1 stored. */
INLINE floats picked_line(const slider *s, const float *vertices, int64_t tap_stride, int taps)
{
    floats line = s->weights[0] * as_floats(pick(vertices + s->first, s->places));
    UNROLLED for (int tap = 1; tap < taps; tap++) line =
        fused(s->weights[tap], as_floats(pick(vertices + s->first + tap * tap_stride, s->places)), line);
    return line;
}

/* The same line without stage 1. Uniform values in a single plane cost less to hash again than to store. */
INLINE floats hashed_line(const slider *s, scree_row_key row, int taps)
{
    floats line = s->weights[0] * vertex(s->keys[0], row, SCREE_UNIFORM);
    UNROLLED for (int tap = 1; tap < taps; tap++) line =
        fused(s->weights[tap], vertex(s->keys[tap], row, SCREE_UNIFORM), line);
    return line;
}

/* The same line, for when a single vector holds all the vertices that it needs. */
INLINE floats spread_line(const slider *s, floats vertices, int taps)
{
    floats line = s->weights[0] * as_floats(pick(&vertices, s->places));
    UNROLLED for (int tap = 1; tap < taps; tap++) line =
        fused(s->weights[tap], as_floats(pick(&vertices, s->places + (uint32_t)tap)), line);
    return line;
}

/* Drops the oldest line and appends a new one. */
INLINE void slide(slider *s, floats line, int taps)
{
    UNROLLED for (int tap = 1; tap < taps; tap++) s->lines[tap - 1] = s->lines[tap];
    s->lines[taps - 1] = line;
}

/* Stage 2 for a merged or deferred term, whose lines are stored in the band. `hashed` means that stage 1 was
 * skipped. */
INLINE void keep_lines(const scree_band *band, const scree_band_term *t, const block_columns *columns, int taps,
                       bool hashed)
{
    const int64_t count = t->line_count, stride = columns->count, tap_stride = columns->tap_stride;
    const scree_row_key *keys = t->keys;
    const float *vertices = band->vertices;
    float *restrict lines = band->lines + t->first_line * SCREE_BLOCK;
    for (int64_t i = 0; i < SCREE_BLOCK; i += LANES) {
        slider s;
        start_slider(&s, t->term->x.basis, columns, i, taps);
        const bool narrow = LANES > 1 && t->dense && columns->places[i + LANES - 1] - s.first + taps <= LANES;
        for (int64_t line = 0; narrow && line < count; line++) {
            const floats row = hashed ? vertex(load_bits(columns->keys + s.first), keys[line], SCREE_UNIFORM)
                                      : load(vertices + line * stride + s.first);
            store(lines + line * SCREE_BLOCK + i, spread_line(&s, row, taps));
        }
        for (int64_t line = 0; !narrow && line < count; line++)
            store(lines + line * SCREE_BLOCK + i, hashed ? hashed_line(&s, keys[line], taps)
                                                         : picked_line(&s, vertices + line * stride, tap_stride, taps));
    }
}

/* Stages 2 and 3 for a tiled term, whose lines never leave the registers. */
INLINE void add_rows(const scree_band *band, const scree_band_term *t, const block_columns *columns, int across,
                     int down, bool hashed, float *restrict tile)
{
    /* More taps need more registers, which leaves room for fewer vectors. */
    const int64_t abreast = scree_min(ABREAST, across + down > 4 ? 2 : 4);
    const int64_t count = columns->count, tap_stride = columns->tap_stride;
    const scree_row_key *keys = t->keys;
    const float *vertices = band->vertices;
    for (int64_t i = 0; i < SCREE_BLOCK; i += abreast * LANES) {
        slider s[ABREAST];
        UNROLLED for (int64_t v = 0; v < abreast; v++)
            start_slider(&s[v], t->term->x.basis, columns, i + v * LANES, across);
        for (int64_t row = band->first, last = band->last, line = 0; row < last; row++) {
            for (int64_t needed = t->tops[row] + down; line < needed; line++)
                UNROLLED for (int64_t v = 0; v < abreast; v++)
                {
                    floats next = hashed ? hashed_line(&s[v], keys[line], across)
                                         : picked_line(&s[v], vertices + line * count, tap_stride, across);
                    slide(&s[v], next, down);
                }
            UNROLLED for (int64_t v = 0; v < abreast; v++)
            {
                floats sum = load(tile + row * SCREE_BLOCK + i + v * LANES);
                UNROLLED for (int tap = 0; tap < down; tap++) sum =
                    fused(splat(t->weights[row][tap]), s[v].lines[tap], sum);
                store(tile + row * SCREE_BLOCK + i + v * LANES, sum);
            }
        }
    }
}

/* Each call passes constants, so that it is compiled into a loop of its own with no tests inside. */
INLINE void run_stages(const scree_band *band, const scree_band_term *t, const block_columns *columns, int across)
{
    const scree_term *term = t->term;
    const int down = term->y.basis->taps;
    const bool hashed = term->plane_count == 1 && term->random == SCREE_UNIFORM && down == across;
    if (!hashed)
        make_vertices(t, columns, band->vertices);
    if (t->way != SCREE_TILED && hashed)
        keep_lines(band, t, columns, across, true);
    else if (t->way != SCREE_TILED)
        keep_lines(band, t, columns, across, false);
    else if (hashed)
        add_rows(band, t, columns, across, across, true, band->tile);
    else if (down == 4)
        add_rows(band, t, columns, across, 4, false, band->tile);
    else
        add_rows(band, t, columns, across, 2, false, band->tile);
}

/* Does the work that is a term's own in the block that starts at grid column x. */
APART void run_term(const scree_band *band, const scree_band_term *t, int64_t x)
{
    block_columns columns;
    if (t->dense)
        place_dense(t, x, &columns);
    else
        place_sparse(t, x, &columns);
    if (t->term->x.basis->taps == 4)
        run_stages(band, t, &columns, 4);
    else
        run_stages(band, t, &columns, 2);
}

/* Sets `sums` to what the fine terms add to a row: the tile, and stage 3 of the deferred terms. The tile is left
 * cleared for the next block. */
INLINE void sum_fine(const scree_band *band, int64_t row, int64_t column, floats sums[ABREAST])
{
    float *tile = band->tile + row * SCREE_BLOCK + column;
    UNROLLED for (int64_t v = 0; v < ABREAST; v++) sums[v] = splat(0);
    if (band->tiled)
        UNROLLED for (int64_t v = 0; v < ABREAST; v++)
        {
            sums[v] = load(tile + v * LANES);
            store(tile + v * LANES, splat(0));
        }
    for (const scree_band_term *t = band->terms + band->first_late; t < band->terms + band->term_count; t++) {
        const float *lines = band->lines + (t->first_line + t->tops[row]) * SCREE_BLOCK + column;
        UNROLLED for (int64_t tap = 0; tap < SCREE_MOST_TAPS; tap++) UNROLLED for (int64_t v = 0; v < ABREAST; v++)
            sums[v] = fused(splat(t->weights[row][tap]), load(lines + tap * SCREE_BLOCK + v * LANES), sums[v]);
    }
}

/* Stage 3 for the merged terms. Adds the fine terms, and writes VECTORS_PER_PASS vectors of columns of the block. */
APART void run_cubic(const scree_band *given, int64_t column, float *restrict out, int64_t stride)
{
    /* A local copy, which the compiler knows that no store changes. */
    const scree_band held = *given, *band = &held;
    floats cubic[SCREE_CUBIC_COEFFICIENTS][ABREAST] = {0};
    const scree_knot *knot = band->knots;
    const float *lines = band->lines + column;
    for (int64_t row = 0, first = band->first, last = band->last; row < last; row++) {
        for (; knot->row == row; knot++)
            for (int k = 0; k < knot->count; k++)
                UNROLLED for (int64_t v = 0; v < ABREAST; v++)
                {
                    floats line = load(lines + (knot->line + k) * SCREE_BLOCK + v * LANES);
                    UNROLLED for (int d = 0; d < SCREE_CUBIC_COEFFICIENTS; d++) cubic[d][v] =
                        fused(splat(knot->change[k][d]), line, cubic[d][v]);
                }
        if (row < first)
            continue;
        floats fine[ABREAST], t = splat((float)row - SCREE_BLOCK / 2.0F);
        sum_fine(band, row, column, fine);
        UNROLLED for (int64_t v = 0; v < ABREAST; v++)
        {
            floats sum = fused(fused(fused(cubic[3][v], t, cubic[2][v]), t, cubic[1][v]), t, cubic[0][v]);
            store(out + (row - first) * stride + column + v * LANES, sum + fine[v]);
        }
    }
}

/* A block's rows are far apart in memory, so the CPU does not prefetch them by itself. This prefetches the rows
 * first, first + row_step and so on, which lets the caller spread the fetches among its terms. */
INLINE void prefetch_rows(scree_patch block, int64_t first, int64_t pace)
{
    enum { CACHE_LINE_BYTES = 64, CACHE_LINE = CACHE_LINE_BYTES / sizeof(float), SECOND_LEVEL = 2 };
    for (int64_t row = first; row < block.height; row += pace)
        for (int64_t i = 0; i < block.width; i += CACHE_LINE)
            __builtin_prefetch(scree_patch_row(block, row) + i, 0, SECOND_LEVEL);
}

static void separable(const scree_band *band, scree_patch patch)
{
    for (int64_t x = patch.x - scree_mod(patch.x, SCREE_BLOCK); x < patch.x + patch.width; x += SCREE_BLOCK) {
        int64_t left = scree_max(x, patch.x);
        scree_patch block = scree_patch_columns(patch, left - patch.x, x + SCREE_BLOCK - left);
        for (int i = 0; i < band->term_count; i++) {
            prefetch_rows(block, i, band->term_count);
            run_term(band, &band->terms[i], x);
        }

        /* A block that the patch covers only in part is computed in full, and the wanted columns are copied. */
        bool cut = block.width < SCREE_BLOCK;
        float whole[SCREE_BLOCK * SCREE_BLOCK];
        for (int column = 0; column < SCREE_BLOCK; column += ABREAST * LANES)
            run_cubic(band, column, cut ? whole : block.samples, cut ? SCREE_BLOCK : block.stride);
        for (int64_t row = 0; cut && row < block.height; row++)
            memcpy(scree_patch_row(block, row), whole + row * SCREE_BLOCK + (left - x),
                   (size_t)block.width * sizeof(float));
    }
}

#endif
