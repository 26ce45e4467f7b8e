/* Cells as text with escape sequences, for printing without ncurses. */

#ifndef TERM_ANSI_H
#define TERM_ANSI_H

#include "core/buffer.h"
#include "term/cells.h"

/* Appends one row, with no newline. It assumes the terminal's default colours at the start, and restores them at the
 * end. Block characters are in UTF-8 whatever the locale, and TERM_ASCII has no escape sequences. */
void term_ansi_row(const term_cells *cells, int row, scree_buffer *text);

#endif
