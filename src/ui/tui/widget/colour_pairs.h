/* ncurses' colour pairs, defined as they are needed.
 *
 * Redefining a pair makes ncurses search the whole screen for it, unless the screen is about to be cleared. So none is
 * reused until all are spent, and then all are forgotten at once. In 256 colours that never happens: 240² fit. */

#ifndef TUI_WIDGET_COLOUR_PAIRS_H
#define TUI_WIDGET_COLOUR_PAIRS_H

#include "core/base.h"

typedef struct colour_pairs colour_pairs;

/* ncurses has been started. The caller frees them; NULL when memory is short. */
colour_pairs *colour_pairs_new(void);
void colour_pairs_free(colour_pairs *pairs);

/* The pair for two of ncurses' colours, of which -1 is the terminal's own. If all are spent, it is the last one given.
 */
int colour_pairs_get(colour_pairs *pairs, int foreground, int background);

/* If some colours have gone without a pair, starts afresh and is true: everything must then be drawn again. */
bool colour_pairs_reset_if_exhausted(colour_pairs *pairs);

#endif
