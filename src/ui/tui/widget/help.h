/* Shows the active key bindings, as a line of hints and as the help pop-up. */

#ifndef TUI_WIDGET_HELP_H
#define TUI_WIDGET_HELP_H

#include "tui/widget/bindings.h"
#include "tui/widget/draw.h"

/* Draws hints at the right of the line and removes their cells from it, leaving at least `spare` columns. If not all
 * fit, those of the last keymap, which is the global one, have priority, and then the others in order. */
void help_draw_hints(const canvas *c, rectangle *line, const keymap *maps, int count, int spare);

/* Draws one page of the help, counted from 0. Returns how many pages there are. */
int help_draw(const canvas *c, rectangle box, const keymap *maps, int count, int page);

#endif
