/* A picture as a terminal's cells. A cell is one pixel wide and two tall, so pixels are square: a box of C × R cells
 * takes a picture of up to C × 2R. */

#ifndef TERM_CELLS_H
#define TERM_CELLS_H

#include "term/mode.h"

#include <scree/field.h>

enum {
    TERM_UPPER_HALF = 0x2580,
    TERM_LOWER_HALF = 0x2584,
    TERM_LIGHT_SHADE = 0x2591, /* 25% foreground; the next two code points are 50% and 75% */
    TERM_NO_COLOUR = 1 << 24,  /* the terminal's default colour */
};

/* Colours are 0xRRGGBB in TERM_TRUECOLOR, indices in TERM_256 and TERM_16, and absent in TERM_ASCII. */
typedef struct term_cell {
    uint32_t glyph; /* a half block, a shade, a space, or a character of the ASCII ramp */
    uint32_t foreground, background;
} term_cell;

typedef struct term_cells {
    term_mode mode;
    int columns, rows;
    term_cell cells[]; /* by row from the top */
} term_cells;

/* `mode` must not be TERM_AUTO. If the picture's height is odd, the lower half of the last row of cells keeps the
 * terminal's background. The caller frees the cells. */
term_cells *term_cells_new(const scree_picture *picture, term_mode mode, scree_error *error);
void term_cells_free(term_cells *cells);

/* Returns a cell that looks the same as `cell`, and keeps as many as it can of the colours of the cell before it.
 * Changes of colour are most of the bytes that are sent to the terminal. */
term_cell term_cell_reuse_colours(term_cell cell, term_cell before);

static inline const term_cell *term_cells_row(const term_cells *cells, int row)
{
    return cells->cells + (int64_t)row * cells->columns;
}

#endif
