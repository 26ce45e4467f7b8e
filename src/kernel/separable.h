/* Runs a band's plan (kernel/band.h), a strip of STRIP columns at a time. */

#ifndef SCREE_KERNEL_SEPARABLE_H
#define SCREE_KERNEL_SEPARABLE_H

#include "kernel/band.h"
#include "kernel/random.h"

enum { VECTORS = STRIP / LANES };

/* The columns of one term in a strip. Tap t of column i is vertex places[i] + t * tap_stride, at u = parts[i]. */
typedef struct {
    _Alignas(64) uint32_t keys[SCREE_MOST_TAPS * STRIP];
    uint32_t places[STRIP];
    float parts[STRIP];
    int64_t count; /* of vertices, rounded up to whole vectors */
    int64_t tap_stride;
} strip_columns;

INLINE void place_dense(const scree_band_term *t, int64_t x, strip_columns *columns)
{
    const scree_axis *axis = &t->term->x;
    int64_t inside = x & (SCREE_BLOCK - 1);
    scree_fixed start = scree_axis_at(axis, x - inside);
    uint32_t part = (uint32_t)(start >> 32);
    uint32_t skipped = t->cells[inside] + (t->parts[inside] + part < part);
    for (int i = 0; i < STRIP; i += LANES) {
        bits parts = load_bits(t->parts + inside + i) + part;
        bits places = load_bits(t->cells + inside + i) - MASK(parts < part) - skipped;
        memcpy(columns->places + i, &places, sizeof places);
        store(columns->parts + i, signed_value(parts >> 8) * 0x1p-24F);
    }
    columns->count = (columns->places[STRIP - 1] + (uint32_t)axis->basis->taps + LANES - 1) / LANES * LANES;
    columns->tap_stride = 1;
    int64_t first = scree_vertex_index(scree_first_tap(axis->basis, scree_fixed_cell(start)), skipped, 0);
    column_keys(t->term->columns, first, axis->period, columns->count, columns->keys);
}

/* Cells narrower than a sample: each column has vertices of its own. */
static void place_sparse(const scree_band_term *t, int64_t x, strip_columns *columns)
{
    const scree_axis *axis = &t->term->x;
    for (int i = 0; i < STRIP; i++) {
        scree_fixed position = scree_axis_at(axis, x + i);
        int64_t first = scree_first_tap(axis->basis, scree_fixed_cell(position));
        columns->places[i] = (uint32_t)i;
        columns->parts[i] = (float)((uint64_t)position >> 40) * 0x1p-24F;
        for (int tap = 0; tap < axis->basis->taps; tap++)
            columns->keys[tap * STRIP + i] =
                scree_column_key(t->term->columns, scree_vertex_index(first, tap, axis->period));
    }
    columns->count = (int64_t)axis->basis->taps * STRIP;
    columns->tap_stride = STRIP;
}

/* Stage 1. */
INLINE void hash_vertices(const scree_band_term *t, const strip_columns *columns, scree_random random,
                          float *restrict values)
{
    const scree_plane *planes = t->term->planes;
    const int64_t count = columns->count, plane_count = t->term->plane_count, line_count = t->line_count;
    for (int64_t i = 0; i < count; i += LANES) {
        bits keys = load_bits(columns->keys + i);
        const scree_row_key *row = t->keys;
        for (int64_t line = 0; plane_count == 1 && line < line_count; line++)
            store(values + line * count + i, vertex(keys, row[line], random));
        for (int64_t line = 0; plane_count > 1 && line < line_count; line++, row += plane_count) {
            floats even = splat(0), odd = splat(0); /* planes come in pairs, and two chains hide the latency */
            for (int64_t p = 0; p < plane_count; p += 2) {
                even = fused(vertex(keys, row[p], random), splat(planes[p].weight), even);
                odd = fused(vertex(keys, row[p + 1], random), splat(planes[p + 1].weight), odd);
            }
            store(values + line * count + i, even + odd);
        }
    }
}

/* Stage 2. A vector's columns lie within LANES vertices of each other, so a permute does the work of a gather. */
INLINE void make_lines(const scree_band_term *t, const strip_columns *columns, int taps, const float *restrict values,
                       float *restrict lines)
{
    const scree_basis *basis = t->term->x.basis;
    const int64_t count = columns->count, tap_stride = columns->tap_stride, line_count = t->line_count;
    for (int i = 0; i < STRIP; i += LANES) {
        floats weights[SCREE_MOST_TAPS];
        UNROLLED for (int tap = 0; tap < taps; tap++) weights[tap] =
            polynomial(basis->terms[tap], basis->degree, load(columns->parts + i));
        bits places = load_bits(columns->places + i) - columns->places[i];
        const float *from = values + columns->places[i];
        for (int64_t line = 0; line < line_count; line++, from += count) {
            floats sum = weights[0] * as_floats(pick(from, places));
            UNROLLED for (int tap = 1; tap < taps; tap++) sum =
                fused(weights[tap], as_floats(pick(from + tap * tap_stride, places)), sum);
            store(lines + line * STRIP + i, sum);
        }
    }
}

/* Stage 3, for a term that is not folded. */
INLINE void add_rows(const scree_band *band, const scree_band_term *t, int taps, const float *restrict lines,
                     float *restrict tile)
{
    for (int64_t row = band->first, last = band->last; row < last; row++) {
        const float *from = lines + (int64_t)t->tops[row] * STRIP;
        floats weights[SCREE_MOST_TAPS];
        UNROLLED for (int tap = 0; tap < taps; tap++) weights[tap] = splat(t->weights[row][tap]);
        UNROLLED for (int64_t i = 0; i < STRIP; i += LANES)
        {
            floats sum = load(tile + row * STRIP + i);
            UNROLLED for (int64_t tap = 0; tap < taps; tap++) sum =
                fused(weights[tap], load(from + tap * STRIP + i), sum);
            store(tile + row * STRIP + i, sum);
        }
    }
}

static void run_term(const scree_band *band, const scree_band_term *t, int64_t x)
{
    strip_columns columns;
    if (t->dense)
        place_dense(t, x, &columns);
    else
        place_sparse(t, x, &columns);

    if (t->term->random == SCREE_UNIFORM)
        hash_vertices(t, &columns, SCREE_UNIFORM, band->vertices);
    else
        hash_vertices(t, &columns, t->term->random, band->vertices);

    float *lines = band->lines + t->first_line * STRIP;
    if (t->term->x.basis->taps == 4)
        make_lines(t, &columns, 4, band->vertices, lines);
    else
        make_lines(t, &columns, 2, band->vertices, lines);

    if (!t->folded && t->term->y.basis->taps == 4)
        add_rows(band, t, 4, lines, band->tile);
    else if (!t->folded)
        add_rows(band, t, 2, lines, band->tile);
}

/* Stage 3 for the folded terms. Adds the tile, which it leaves clear for the next strip. */
static void run_cubic(const scree_band *band, float *restrict out, int64_t stride)
{
    floats cubic[4][VECTORS] = {0};
    const scree_knot *knot = band->knots;
    float *restrict tile = band->tile;
    for (int64_t row = 0, first = band->first, last = band->last; row < last; row++) {
        for (; knot->row == row; knot++)
            for (int k = 0; k < knot->count; k++)
                UNROLLED for (int64_t v = 0; v < VECTORS; v++)
                {
                    floats line = load(band->lines + (knot->line + k) * STRIP + v * LANES);
                    UNROLLED for (int d = 0; d < 4; d++) cubic[d][v] =
                        fused(splat(knot->change[k][d]), line, cubic[d][v]);
                }
        if (row < first)
            continue;
        floats t = splat((float)row - SCREE_BLOCK / 2.0F);
        UNROLLED for (int64_t v = 0; v < VECTORS; v++)
        {
            floats sum = fused(fused(fused(cubic[3][v], t, cubic[2][v]), t, cubic[1][v]), t, cubic[0][v]);
            store(out + (row - first) * stride + v * LANES, sum + load(tile + row * STRIP + v * LANES));
            store(tile + row * STRIP + v * LANES, splat(0));
        }
    }
}

static void separable(const scree_band *band, scree_patch patch)
{
    for (int64_t x = patch.x - scree_mod(patch.x, STRIP); x < patch.x + patch.width; x += STRIP) {
        for (int i = 0; i < band->term_count; i++)
            run_term(band, &band->terms[i], x);

        int64_t left = scree_max(x, patch.x), width = scree_min(x + STRIP, patch.x + patch.width) - left;
        if (width == STRIP) {
            run_cubic(band, patch.samples + (x - patch.x), patch.stride);
            continue;
        }
        float whole[SCREE_BLOCK * STRIP];
        run_cubic(band, whole, STRIP);
        for (int64_t row = 0; row < patch.height; row++)
            memcpy(scree_patch_row(patch, row) + (left - patch.x), whole + row * STRIP + (left - x),
                   (size_t)width * sizeof(float));
    }
}

#endif
