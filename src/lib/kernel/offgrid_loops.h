/* Adds a term at off-grid samples (kernel/offgrid.h), one of its planes at a time. It works cell by cell if the
 * cells are wide, and sample by sample if not. */

#ifndef SCREE_KERNEL_OFFGRID_LOOPS_H
#define SCREE_KERNEL_OFFGRID_LOOPS_H

#include "kernel/offgrid_keys.h"

/* A group is the square of cells whose polynomials are worked out together. */
enum { GROUP_SIDE = 4, GROUP_CELLS = GROUP_SIDE * GROUP_SIDE };

/* The samples, and all that is needed to add one plane of the term to them. */
typedef struct {
    key_table columns, rows;
    scree_offgrid_samples offgrid;
    scree_basis x_basis, y_basis;
    float origin[2], gain;
} offgrid_plane;

/* The polynomials of a group of cells. In cell (i + c % 4, j + c / 4), the plane's value is the sum of
 * coefficients[e][d][c] u^d v^e. */
typedef struct {
    _Alignas(SCREE_VECTOR_ALIGNMENT) float coefficients[SCREE_MAX_TAPS][SCREE_MAX_TAPS][GROUP_CELLS];
    int32_t i, j;
    bool single; /* the whole block of samples is in cell (i, j) */
} cell_group;

/* Where samples lie on one of the lattice's axes, in cells. */
INLINE floats locate(const offgrid_plane *p, int axis, floats x, floats y)
{
    const float *along = p->offgrid.matrix[axis];
    return fmadd(splat(along[1]), y, fmadd(splat(along[0]), x, splat(p->origin[axis])));
}

/* Turns a bilinear value into that of two flat triangles, by replacing u v with min(u, v). `twist` is the
 * coefficient of u v. */
INLINE floats bilinear_to_facets(floats sum, floats twist, floats u, floats v)
{
    return fmadd(blend(MASK(u < v), u, v) - u * v, twist, sum);
}

/* Interpolates between the vertices, at the fractions (u, v) of the cell. */
INLINE floats interpolate_vertices(const offgrid_plane *p, floats values[][SCREE_MAX_TAPS], int taps, int degree,
                                   floats u, floats v)
{
    floats weights[SCREE_MAX_TAPS], sum = splat(0);
    UNROLLED for (int a = 0; a < taps; a++) weights[a] = polynomial(p->x_basis.coefficients[a], degree, u);
    UNROLLED for (int b = 0; b < taps; b++)
    {
        floats line = weights[0] * values[b][0];
        UNROLLED for (int a = 1; a < taps; a++) line = fmadd(weights[a], values[b][a], line);
        sum = fmadd(polynomial(p->y_basis.coefficients[b], degree, v), line, sum);
    }
    if (taps == 2 && p->offgrid.facets)
        sum = bilinear_to_facets(sum, values[0][0] - values[0][1] - values[1][0] + values[1][1], u, v);
    return sum;
}

/* The general way, for any samples: each finds and interpolates its own vertices. */
INLINE void add_by_samples(const offgrid_plane *restrict p, int taps, int degree, scree_shear shear,
                           scree_random random, float *restrict sums)
{
    const scree_offgrid_samples *s = &p->offgrid;
    for (int64_t row = 0; row < s->height; row++)
        for (int64_t column = 0, k = row * s->width; column < s->width; column += LANES, k += LANES) {
            floats x = load(s->x + (s->is_grid ? column : k)), y = s->is_grid ? splat(s->y[row]) : load(s->y + k);
            floats east = locate(p, 0, x, y), south = locate(p, 1, x, y), i = round_down(east), j = round_down(south);
            floats values[SCREE_MAX_TAPS][SCREE_MAX_TAPS];
            find_vertices(&p->columns, &p->rows, truncate_to_integers(i), truncate_to_integers(j), taps, shear, random,
                          values);
            floats sum = interpolate_vertices(p, values, taps, degree, east - i, south - j);
            store(sums + k, fmadd(sum, splat(p->gain), load(sums + k)));
        }
}

/* Whether the samples are a grid that advances by less than a cell from one column to the next, with a little to
 * spare for rounding. The keys of any one vector then lie within LANES entries of the tables. */
static bool is_dense_grid(const offgrid_plane *p)
{
    float cells_per_sample = fmaxf(fabsf(p->offgrid.matrix[0][0]), fabsf(p->offgrid.matrix[1][0]));
    return p->offgrid.is_grid && p->columns.count > 0 && p->rows.count > 0 && cells_per_sample < 0.9999F;
}

/* The same as add_by_samples, but faster for such a grid. A vector's least cell is at one of its ends, so it is
 * found for many rows at once, without a search across the lanes. */
INLINE void add_by_columns(const offgrid_plane *restrict p, int taps, int degree, float *restrict sums)
{
    const scree_offgrid_samples *s = &p->offgrid;
    for (int64_t column = 0; column < s->width; column += LANES) {
        int32_t least[2][SCREE_OFFGRID_SIDE];
        for (int axis = 0; axis < 2; axis++)
            for (int64_t row = 0; row < s->height; row += LANES) {
                float end = s->x[column + (s->matrix[axis][0] < 0 ? LANES - 1 : 0)];
                bits cells = truncate_to_integers(round_down(locate(p, axis, splat(end), load(s->y + row))));
                memcpy(least[axis] + row, &cells, sizeof cells);
            }
        const floats x = load(s->x + column);
        for (int64_t row = 0, k = column; row < s->height; row++, k += s->width) {
            floats y = splat(s->y[row]), east = locate(p, 0, x, y), south = locate(p, 1, x, y);
            floats i = round_down(east), j = round_down(south), values[SCREE_MAX_TAPS][SCREE_MAX_TAPS];
            cell_keys keys;
            permute_keys(&p->columns, truncate_to_integers(i), least[0][row], taps, keys.columns, NULL);
            permute_keys(&p->rows, truncate_to_integers(j), least[1][row], taps, keys.masks, keys.factors);
            draw_vertices(&keys, taps, SCREE_UNSHEARED, SCREE_UNIFORM, values);
            floats sum = interpolate_vertices(p, values, taps, degree, east - i, south - j);
            store(sums + k, fmadd(sum, splat(p->gain), load(sums + k)));
        }
    }
}

/* The least cell that a block of samples touches on one axis, or the greatest if `last`. Rounding keeps positions in
 * order, so it is the cell of one of the block's corners. */
INLINE int32_t end_cell(const offgrid_plane *p, scree_window block, int axis, bool last)
{
    const scree_offgrid_samples *s = &p->offgrid;
    float x = s->x[block.x + ((s->matrix[axis][0] < 0) == last ? 0 : block.width - 1)];
    float y = s->y[block.y + ((s->matrix[axis][1] < 0) == last ? 0 : block.height - 1)];
    bits cells = truncate_to_integers(round_down(locate(p, axis, splat(x), splat(y))));
    int32_t cell;
    memcpy(&cell, &cells, sizeof cell);
    return cell;
}

/* The coefficient of u^d in the interpolation between some values. */
INLINE floats coefficient(const scree_basis *basis, const floats *values, int taps, int d)
{
    floats sum = values[0] * basis->coefficients[0][d];
    UNROLLED for (int tap = 1; tap < taps; tap++) sum = fmadd(values[tap], splat(basis->coefficients[tap][d]), sum);
    return sum;
}

/* Works out the polynomial of each cell of the group, with the gain included. */
INLINE void make_polynomials(const offgrid_plane *p, int taps, scree_shear shear, scree_random random,
                             cell_group *group)
{
    static const uint32_t CELLS[GROUP_CELLS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    for (int c = 0; c < (group->single ? 1 : GROUP_CELLS); c += LANES) {
        bits cell = load_bits(CELLS + c);
        floats values[SCREE_MAX_TAPS][SCREE_MAX_TAPS], lines[SCREE_MAX_TAPS];
        find_vertices(&p->columns, &p->rows, cell % GROUP_SIDE + (uint32_t)group->i,
                      cell / GROUP_SIDE + (uint32_t)group->j, taps, shear, random, values);
        UNROLLED for (int d = 0; d < taps; d++)
        {
            UNROLLED for (int b = 0; b < taps; b++) lines[b] = coefficient(&p->x_basis, values[b], taps, d);
            UNROLLED for (int e = 0; e < taps; e++)
                store(group->coefficients[e][d] + c, coefficient(&p->y_basis, lines, taps, e) * p->gain);
        }
    }
}

/* How far apart within a group the cells of one vector are. The closer they are, the cheaper it is to fetch their
 * coefficients. */
typedef enum { ONE_CELL, WITHIN_LANES, ANY_CELLS } cell_spread;

INLINE floats fetch_coefficient(const float *coefficients, cell_spread spread, bits cell, int64_t least)
{
    if (spread == ANY_CELLS)
        return permute_sixteen(coefficients, cell);
    return spread == ONE_CELL ? splat(coefficients[least])
                              : as_floats(permute(coefficients + least, cell - (uint32_t)least));
}

/* Evaluates each lane's cell's polynomial at (u, v), by Horner's rule. */
INLINE floats evaluate_cells(const cell_group *group, int taps, cell_spread spread, bits cell, int64_t least, floats u,
                             floats v)
{
    floats sum = splat(0);
    UNROLLED for (int e = taps - 1; e >= 0; e--)
    {
        floats line = fetch_coefficient(group->coefficients[e][taps - 1], spread, cell, least);
        UNROLLED for (int d = taps - 2; d >= 0; d--) line =
            fmadd(line, u, fetch_coefficient(group->coefficients[e][d], spread, cell, least));
        sum = e == taps - 1 ? line : fmadd(sum, v, line);
    }
    return sum;
}

/* Chooses the cheapest way to fetch the coefficients. Testing for it pays only for a bicubic, and only on a tier
 * whose vectors are too narrow to hold a whole group. */
INLINE floats evaluate_in_group(const cell_group *group, int taps, bits cell, floats u, floats v)
{
    if (taps == 4 && LANES < GROUP_CELLS) {
        const int32_t least = least_lane(cell), start = (int32_t)scree_min(least, GROUP_CELLS - LANES);
        if (!any_lane(MASK(cell != (uint32_t)least)))
            return evaluate_cells(group, taps, ONE_CELL, cell, least, u, v);
        if (!any_lane(MASK(cell - (uint32_t)start >= LANES)))
            return evaluate_cells(group, taps, WITHIN_LANES, cell, start, u, v);
    }
    return evaluate_cells(group, taps, ANY_CELLS, cell, 0, u, v);
}

INLINE void add_block(const offgrid_plane *restrict p, const cell_group *restrict group, scree_window block, int taps,
                      bool single, float *restrict sums)
{
    const scree_offgrid_samples *s = &p->offgrid;
    const floats first_i = splat((float)group->i), first_j = splat((float)group->j);
    const floats first = first_j * GROUP_SIDE + first_i;
    for (int64_t column = block.x; column < block.x + block.width; column += LANES) {
        const floats x = load(s->x + column);
        for (int64_t row = block.y; row < block.y + block.height; row++) {
            floats y = splat(s->y[row]), east = locate(p, 0, x, y), south = locate(p, 1, x, y);
            floats i = single ? first_i : round_down(east), j = single ? first_j : round_down(south);
            floats u = east - i, v = south - j;
            bits cell = truncate_to_integers(fmadd(j, splat(GROUP_SIDE), i) - first);
            floats sum = single ? evaluate_cells(group, taps, ONE_CELL, cell, 0, u, v)
                                : evaluate_in_group(group, taps, cell, u, v);
            if (taps == 2 && s->facets)
                sum = bilinear_to_facets(
                    sum, fetch_coefficient(group->coefficients[1][1], single ? ONE_CELL : ANY_CELLS, cell, 0), u, v);
            store(sums + row * s->width + column, load(sums + row * s->width + column) + sum);
        }
    }
}

/* The way for wide cells, in blocks of `side` by `side` samples. `usual` means no shear and uniform values. */
INLINE void add_by_cells(const offgrid_plane *p, int64_t side, int taps, bool usual, float *sums)
{
    const scree_offgrid_samples *s = &p->offgrid;
    for (int64_t y = 0; y < s->height; y += side)
        for (int64_t x = 0; x < s->width; x += side) {
            scree_window block = {x, y, scree_min(side, s->width - x), scree_min(side, s->height - y)};
            cell_group group;
            group.i = end_cell(p, block, 0, false);
            group.j = end_cell(p, block, 1, false);
            group.single = group.i == end_cell(p, block, 0, true) && group.j == end_cell(p, block, 1, true);
            if (usual)
                make_polynomials(p, taps, SCREE_UNSHEARED, SCREE_UNIFORM, &group);
            else
                make_polynomials(p, taps, s->shear, s->term->random, &group);
            if (group.single)
                add_block(p, &group, block, taps, true, sums);
            else
                add_block(p, &group, block, taps, false, sums);
        }
}

/* The side of the largest blocks of samples that always lie within one group of cells, or 0 if there are none.
 * Working by cells and working by samples round differently, so this choice must not depend on the window or the
 * tier. */
static int64_t block_side(const scree_offgrid_samples *s)
{
    float cells_per_sample =
        fmaxf(fabsf(s->matrix[0][0]) + fabsf(s->matrix[0][1]), fabsf(s->matrix[1][0]) + fabsf(s->matrix[1][1]));
    for (int64_t side = SCREE_OFFGRID_SIDE; s->is_grid && side >= SCREE_OFFGRID_MULTIPLE; side /= 2)
        if (cells_per_sample * (float)(side - 1) < GROUP_SIDE - 1.01F)
            return side;
    return 0;
}

/* Chooses the way to add one plane. Each call that passes constants is compiled into a loop of its own, which keeps
 * its vertices in registers. */
static void add_plane(const offgrid_plane *p, float *sums)
{
    const scree_offgrid_samples *s = &p->offgrid;
    const int taps = p->x_basis.taps, degree = (int)scree_max(p->x_basis.degree, p->y_basis.degree);
    const bool usual = s->shear == SCREE_UNSHEARED && s->term->random == SCREE_UNIFORM;
    const int64_t side = degree < taps ? block_side(s) : 0;
    if (side && taps == 4)
        add_by_cells(p, side, 4, usual, sums);
    else if (side)
        add_by_cells(p, side, 2, usual, sums);
    else if (usual && taps == 4 && degree == 3 && is_dense_grid(p))
        add_by_columns(p, 4, 3, sums);
    else if (usual && taps == 2 && degree == 1 && is_dense_grid(p))
        add_by_columns(p, 2, 1, sums);
    else if (usual && taps == 4 && degree == 3)
        add_by_samples(p, 4, 3, SCREE_UNSHEARED, SCREE_UNIFORM, sums);
    else if (usual && taps == 2 && degree == 1)
        add_by_samples(p, 2, 1, SCREE_UNSHEARED, SCREE_UNIFORM, sums);
    else if (taps == 4)
        add_by_samples(p, 4, degree, s->shear, s->term->random, sums);
    else
        add_by_samples(p, 2, degree, s->shear, s->term->random, sums);
}

/* The same interpolation, padded to `taps` vertices with outer ones that have no weight. */
static scree_basis widened(const scree_basis *basis, int taps)
{
    scree_basis wide = {taps, basis->degree};
    memcpy(wide.coefficients + (taps - basis->taps) / 2, basis->coefficients,
           (size_t)basis->taps * sizeof *basis->coefficients);
    return wide;
}

static void add_offgrid(const scree_offgrid_samples *offgrid, float *sums)
{
    const scree_term *term = offgrid->term;
    const int taps = (int)scree_max(term->x.basis->taps, term->y.basis->taps);
    offgrid_plane p; /* not cleared, as its tables are large */
    p.offgrid = *offgrid;
    p.x_basis = widened(term->x.basis, taps);
    p.y_basis = widened(term->y.basis, taps);
    p.origin[0] = (float)scree_fixed_fraction(term->x.origin);
    p.origin[1] = (float)scree_fixed_fraction(term->y.origin);
    size_table(offgrid, false, taps, &p.columns);
    size_table(offgrid, true, taps, &p.rows);
    fill_table(&p.columns, term->columns);
    for (const scree_lattice_plane *plane = term->planes; plane < term->planes + term->plane_count; plane++) {
        p.gain = (float)(term->gain * (double)plane->weight);
        fill_table(&p.rows, plane->rows);
        add_plane(&p, sums);
    }
}

#endif
