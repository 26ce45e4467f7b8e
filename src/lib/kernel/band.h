/* Sums of separable terms (kernel/separable_term.h) on a regular grid, at about one CPU cycle a sample.
 *
 * A noise library evaluates each sample alone. On a grid an unrotated term is separable, and a block of 64 by 64
 * samples is made in three stages, all within the first-level cache:
 *
 *   1. Each vertex that the block depends on is hashed once.
 *   2. Each row of vertices is interpolated along x once, into a "line".
 *   3. A sample is then a weighted sum of four lines.
 *
 * Stage 3 would still cost four multiply-adds a term, so each term takes one of three strategies:
 *
 *   Merged.   Down a column a term is a cubic in y until it enters its next cell, and so is a sum of terms. All the
 *             coarse terms therefore share one running cubic, which costs three multiply-adds a sample. It is
 *             corrected at each knot, a row where one of them changes cell.
 *   Deferred. A fine term has too many knots for that. The lines of the last few are kept, and weighted only as the
 *             block is written, which spreads the stores among the arithmetic.
 *   Tiled.    Any other term adds itself to a scratch tile, with its latest lines in registers.
 *
 * Blocks start at multiples of 64 in the grid, so a sample is rounded in the same way whatever the window. band.c
 * prepares one band (a row of blocks) at a time, in scalar code, and kernel/band_loops.h computes it. */

#ifndef SCREE_KERNEL_BAND_H
#define SCREE_KERNEL_BAND_H

#include "kernel/kernel.h"

enum {
    SCREE_BLOCK_SIDE = 64,
    SCREE_BAND_LINES = SCREE_MAX_TAPS * SCREE_BLOCK_SIDE, /* the most that one term needs in a block */
    SCREE_KNOT_LINES = SCREE_MAX_TAPS + 1,                /* the lines of the cell that ends and the cell that begins */
    SCREE_CUBIC_COEFFICIENTS = 4,
};

/* A term, with what has been worked out about it for one band. */
typedef struct scree_band_term {
    /* How far each column of a block is from the first: the whole cells, and the rest in units of 2^-32 of a cell.
     * Only a dense term has these. */
    _Alignas(SCREE_VECTOR_ALIGNMENT) uint32_t cells[SCREE_BLOCK_SIDE];
    uint32_t fractions[SCREE_BLOCK_SIDE];

    const scree_term *term;
    bool dense; /* its cells are at least a sample wide, so that neighbouring columns share vertices */
    enum { SCREE_MERGED, SCREE_TILED, SCREE_DEFERRED } strategy;
    int line_count;
    int64_t first_line;        /* the index of its first line in the band's `lines` */
    const scree_row_key *keys; /* the row keys, at [line * plane_count + plane] */

    /* For each row of the block: the first line that it reads, and the weights of that line and those after it. A
     * merged term has no weights. */
    uint16_t row_lines[SCREE_BLOCK_SIDE];
    float weights[SCREE_BLOCK_SIDE][SCREE_MAX_TAPS];
} scree_band_term;

/* A correction to the running cubic. From `row` on, its coefficient d gains change[k][d] times line `line` + k, for
 * each k below `count`. */
typedef struct scree_knot {
    int row, count;
    int64_t line;
    float change[SCREE_KNOT_LINES][SCREE_CUBIC_COEFFICIENTS];
} scree_knot;

/* The running cubic's variable is row - SCREE_BLOCK_SIDE / 2, where rows count from the top of the block. */
struct scree_band {
    int first, last; /* rows [first, last) of the block are wanted */
    scree_band_term *terms;
    int term_count;
    int first_deferred; /* the terms from this one on are deferred */
    bool tiled;         /* whether any term is tiled */
    scree_knot *knots;  /* in order of row, and ending with one whose row is past the block */

    /* Scratch memory. The lines and the tile's rows are as wide as a block. */
    float *vertices, *lines, *tile;
};

/* Fills a patch with the sum of some terms. Returns false only when memory is short. */
bool scree_fill_terms(const scree_term *terms, int count, scree_patch patch);

#endif
