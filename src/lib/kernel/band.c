/* Prepares each band for the kernel: every term's strategy, row keys and weights, and the knots (kernel/band.h). */

#include "kernel/band.h"

#include "core/arena.h"

static const scree_fixed ONE_CELL = (scree_fixed)1 << 64;

enum {
    SHORTEST_MERGED_CELL = 8, /* in samples; a knot costs as much as five rows of plain interpolation */
    MAX_DEFERRED = 3,         /* the lines of this many terms fit the first-level cache */
    VERTEX_PADDING = 32,      /* spare floats, since vectors are read and written whole */
};

/* The running cubic spans a whole block, so a term with many cells in a block has large coefficients that cancel. A
 * term is merged only if they stay within a few times the field's deviation, where their rounding error is under
 * 1e-6. */
static bool can_merge(const scree_term *term)
{
    if (term->y.basis->degree > 3 || term->y.step > ONE_CELL / SHORTEST_MERGED_CELL)
        return false;
    double half_block_cells = scree_fixed_fraction(term->y.step) * SCREE_BLOCK_SIDE / 2;
    return term->share * half_block_cells * half_block_cells * half_block_cells <= 2;
}

static bool can_defer(const scree_term *term)
{
    return term->y.basis->taps == SCREE_MAX_TAPS && term->y.step <= ONE_CELL && !can_merge(term);
}

static void place_columns(scree_band_term *t)
{
    scree_fixed position = 0;
    for (int i = 0; i < SCREE_BLOCK_SIDE; i++) {
        t->cells[i] = (uint32_t)(position >> 64);
        t->fractions[i] = (uint32_t)(position >> 32);
        position += t->term->x.step;
    }
}

/* With a single plane, the kernel leaves its weight to be applied with the gain. */
static double gain_of(const scree_term *term)
{
    return term->plane_count == 1 ? term->gain * (double)term->planes[0].weight : term->gain;
}

/* Appends the keys of `count` rows of vertices, from row `first` of the lattice on. */
static void add_lines(scree_band_term *t, scree_row_key *keys, int64_t first, int64_t count)
{
    const scree_term *term = t->term;
    for (int64_t i = 0; i < count; i++, t->line_count++)
        for (int p = 0; p < term->plane_count; p++)
            keys[t->line_count * term->plane_count + p] =
                scree_row_key_of(term->planes[p].rows, scree_vertex_index(first, i, term->y.period));
}

/* Lists the lines that rows [first, last) of the block need, and notes each row's first line. Neighbouring rows
 * share what lines they can. `top` is the grid row at which the block starts. */
static void place_rows(scree_band_term *t, scree_row_key *keys, int64_t top, int first, int last)
{
    const scree_axis *y = &t->term->y;
    uint64_t taps = (uint64_t)y->basis->taps, previous = 0;
    t->keys = keys;
    t->line_count = 0;
    for (int row = first; row < last; row++) {
        uint64_t cell = (uint64_t)scree_fixed_cell(scree_axis_at(y, top + row));
        uint64_t new_lines = row == first || cell - previous > taps ? taps : cell - previous;
        add_lines(t, keys, scree_first_tap(y->basis, (int64_t)(cell + taps - new_lines)), (int64_t)new_lines);
        t->row_lines[row] = (uint16_t)(t->line_count - y->basis->taps);
        previous = cell;
    }
}

static void weigh_rows(scree_band_term *t, int64_t top, int first, int last)
{
    const scree_axis *y = &t->term->y;
    double gain = gain_of(t->term);
    for (int row = first; row < last; row++) {
        double v = scree_fixed_fraction(scree_axis_at(y, top + row));
        for (int tap = 0; tap < y->basis->taps; tap++)
            t->weights[row][tap] = (float)(gain * scree_basis_weight(y->basis, tap, v));
    }
}

/* For the weight w of each tap, adds sign * w(v + s t) to `change`, as the coefficients of a cubic in t. */
static void add_cubics(const scree_basis *basis, double v, double s, double sign,
                       double change[][SCREE_CUBIC_COEFFICIENTS])
{
    for (int tap = 0; tap < basis->taps; tap++) {
        const float *c = basis->coefficients[tap];
        double c0 = (double)c[0], c1 = (double)c[1], c2 = (double)c[2], c3 = (double)c[3];
        change[tap][0] += sign * (((c3 * v + c2) * v + c1) * v + c0);
        change[tap][1] += sign * ((3 * c3 * v + 2 * c2) * v + c1) * s;
        change[tap][2] += sign * (3 * c3 * v + c2) * s * s;
        change[tap][3] += sign * c3 * s * s * s;
    }
}

/* At row 0 the term's cubic is added to the running one. At a later knot the cubic of its new cell is added and that
 * of its old cell is subtracted, which involves one more line. */
static scree_knot make_knot(const scree_band_term *t, int64_t top, int row)
{
    const scree_axis *y = &t->term->y;
    double s = scree_fixed_fraction(y->step), gain = gain_of(t->term);
    double v = scree_fixed_fraction(scree_axis_at(y, top + row)) + (SCREE_BLOCK_SIDE / 2.0 - row) * s;
    double change[SCREE_KNOT_LINES][SCREE_CUBIC_COEFFICIENTS] = {{0}};
    int old = row > 0;
    add_cubics(y->basis, v, s, gain, change + old);
    if (old)
        add_cubics(y->basis, v + 1, s, -gain, change);

    scree_knot knot = {.row = row, .count = y->basis->taps + old, .line = t->first_line + t->row_lines[row] - old};
    for (int k = 0; k < knot.count; k++)
        for (int d = 0; d < SCREE_CUBIC_COEFFICIENTS; d++)
            knot.change[k][d] = (float)change[k][d];
    return knot;
}

/* Prepares the band that starts at grid row `top`. The running cubic is built up from row 0, so merged terms need
 * the lines of the rows above the wanted ones too. */
static void prepare_band(scree_band *band, scree_row_key *keys, int64_t top)
{
    for (scree_band_term *t = band->terms; t < band->terms + band->term_count; t++) {
        place_rows(t, keys, top, t->strategy == SCREE_MERGED ? 0 : band->first, band->last);
        keys += (ptrdiff_t)t->line_count * t->term->plane_count;
        if (t->strategy != SCREE_MERGED)
            weigh_rows(t, top, band->first, band->last);
    }
    scree_knot *knot = band->knots;
    for (int row = 0; row < band->last; row++)
        for (const scree_band_term *t = band->terms; t < band->terms + band->term_count; t++)
            if (t->strategy == SCREE_MERGED && (row == 0 || t->row_lines[row] != t->row_lines[row - 1]))
                *knot++ = make_knot(t, top, row);
    knot->row = SCREE_BLOCK_SIDE;
}

/* The most lines that a term needs in any block. */
static int64_t most_lines(const scree_term *term)
{
    return term->y.step > ONE_CELL ? SCREE_BAND_LINES
                                   : scree_fixed_cell(term->y.step * SCREE_BLOCK_SIDE) + SCREE_KNOT_LINES;
}

/* The last few terms are deferred, as far back as they all can be. */
static int find_first_deferred(const scree_term *terms, int count)
{
    int first = count;
    while (first > scree_max(count - MAX_DEFERRED, 0) && can_defer(&terms[first - 1]))
        first--;
    return first;
}

static void start_term(scree_band_term *t, const scree_term *term, bool deferred)
{
    t->term = term;
    t->dense = term->x.step <= ONE_CELL;
    if (t->dense)
        place_columns(t);
    if (deferred)
        t->strategy = SCREE_DEFERRED;
    else
        t->strategy = can_merge(term) ? SCREE_MERGED : SCREE_TILED;
}

/* Chooses each term's strategy and allocates the band's arrays. Returns the memory for the terms' row keys. Tiled terms
 * need no memory for their lines. */
static scree_row_key *allocate_band(scree_band *band, const scree_term *terms, scree_arena *arena)
{
    band->terms = scree_arena_raw(arena, band->term_count, sizeof *band->terms);
    if (!band->terms)
        return NULL;
    band->first_deferred = find_first_deferred(terms, band->term_count);
    int64_t stored_lines = 0, keys = 0, vertices = 0;
    for (int i = 0; i < band->term_count; i++) {
        scree_band_term *t = &band->terms[i];
        int64_t lines = most_lines(&terms[i]);
        start_term(t, &terms[i], i >= band->first_deferred);
        band->tiled |= t->strategy == SCREE_TILED;
        t->first_line = stored_lines;
        stored_lines += t->strategy == SCREE_TILED ? 0 : lines;
        keys += lines * terms[i].plane_count;
        vertices = scree_max(vertices, lines * (SCREE_BLOCK_SIDE * (t->dense ? 1 : SCREE_MAX_TAPS) + VERTEX_PADDING));
    }
    band->knots = scree_arena_raw(arena, stored_lines + 1, sizeof *band->knots);
    band->vertices = scree_arena_raw(arena, vertices + VERTEX_PADDING, sizeof(float));
    band->lines = scree_arena_raw(arena, (stored_lines + 1) * SCREE_BLOCK_SIDE, sizeof(float));
    band->tile = scree_arena_new(arena, (int64_t)SCREE_BLOCK_SIDE * SCREE_BLOCK_SIDE, sizeof(float));
    return scree_arena_raw(arena, keys, sizeof(scree_row_key));
}

bool scree_fill_terms(const scree_term *terms, int count, scree_patch patch)
{
    scree_arena arena = {0};
    scree_band band = {.term_count = count};
    scree_row_key *keys = allocate_band(&band, terms, &arena);
    bool allocated = keys && !arena.failed;
    for (int64_t done = 0; allocated && done < patch.height; done += band.last - band.first) {
        band.first = (int)scree_mod(patch.y + done, SCREE_BLOCK_SIDE);
        band.last = (int)scree_min(SCREE_BLOCK_SIDE, band.first + patch.height - done);
        prepare_band(&band, keys, patch.y + done - band.first);
        scree_kernels_get()->fill_band(&band, scree_patch_rows(patch, done, band.last - band.first));
    }
    scree_arena_free(&arena);
    return allocated;
}
