/* Sums of terms on a regular grid, at about one cycle a sample.
 *
 * A noise library evaluates each sample alone. On a grid an unrotated term is separable, and a block of 64 rows is
 * made in three stages, all within the first-level cache:
 *
 *   1. Each vertex in reach is hashed once.
 *   2. Each row of vertices is interpolated along x once, into a line.
 *   3. A sample is then a weighted sum of four lines.
 *
 * Stage 3 would still cost four multiply-adds a term. But down a column a term is a cubic in y, until it enters its
 * next cell, and so is a sum of terms. All the coarse terms therefore share one running cubic, which costs three
 * multiply-adds a sample and is corrected at each "knot", a row where one of them changes cell.
 *
 * A fine term has too many knots for that. The last few are "late": their lines are weighed as the block is written,
 * which spreads the stores among the arithmetic. Any other adds itself to a tile, with its latest lines in registers.
 *
 * Blocks are anchored at multiples of 64 in the grid, so a sample's roundings do not depend on the window.
 * This file plans a band of blocks, in scalar code; kernel/band_loops.h runs the plan. */

#ifndef SCREE_KERNEL_BAND_H
#define SCREE_KERNEL_BAND_H

#include "kernel/kernel.h"

enum {
    SCREE_BLOCK = 64,
    SCREE_BAND_LINES = SCREE_MOST_TAPS * SCREE_BLOCK, /* the most that one term needs in a block */
    SCREE_KNOT_LINES = SCREE_MOST_TAPS + 1,
};

typedef struct scree_band_term {
    /* How far each column of a block is from the first, in whole cells and in 2^-32 of one. Only for a dense term. */
    _Alignas(64) uint32_t cells[SCREE_BLOCK];
    uint32_t parts[SCREE_BLOCK];

    const scree_term *term;
    bool dense; /* its cells are at least a sample wide, so that neighbouring columns share vertices */
    enum { SCREE_FOLDED, SCREE_TILED, SCREE_LATE } way;
    int line_count;
    int64_t first_line;        /* where its lines go among the band's */
    const scree_row_key *keys; /* by line, then plane */

    /* Of a term that is not folded: each row's first line, and the weights of that line and the next. */
    uint16_t tops[SCREE_BLOCK];
    float weights[SCREE_BLOCK][SCREE_MOST_TAPS];
} scree_band_term;

/* From `row` on, coefficient d of the running cubic gains change[k][d] times line `line` + k. */
typedef struct scree_knot {
    int row, count;
    int64_t line;
    float change[SCREE_KNOT_LINES][4];
} scree_knot;

struct scree_band {
    int first, last; /* the rows of the block that are wanted; the cubic's variable is row - SCREE_BLOCK / 2 */
    scree_band_term *terms;
    int term_count, first_late;
    bool tiled;        /* some term is */
    scree_knot *knots; /* by row, and ending with one that no row reaches */

    /* Room to work in. Lines and the tile are as wide as a block. */
    float *vertices, *lines, *tile;
};

/* Fills a patch with the sum of some terms. Returns false only when memory is short. */
bool scree_fill_terms(const scree_term *terms, int count, scree_patch patch);

#endif
