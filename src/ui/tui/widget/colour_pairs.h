/* ncurses' colour pairs, defined as they are needed.
 *
 * Redefining a pair makes ncurses search the whole screen for it, unless the screen is about to be cleared. So no pair
 * is reused until all are used up, and then all are forgotten at once. That never happens in 256 colours, since all
 * 240 × 240 pairs of the colours that pictures use fit. */

#ifndef TUI_WIDGET_COLOUR_PAIRS_H
#define TUI_WIDGET_COLOUR_PAIRS_H

#include "core/base.h"

typedef struct colour_pairs colour_pairs;

/* ncurses must have been started. The caller frees the result, which is NULL when memory is short. */
colour_pairs *colour_pairs_new(void);
void colour_pairs_free(colour_pairs *pairs);

/* The pair for two of ncurses' colours, where -1 is the terminal's default colour. If the pairs are used up, it returns
 * the same pair as last time. */
int colour_pairs_get(colour_pairs *pairs, int foreground, int background);

/* If the pairs have run out, forgets them all and returns true. The caller must then draw everything again. */
bool colour_pairs_reset_if_exhausted(colour_pairs *pairs);

#endif
