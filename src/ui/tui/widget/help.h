/* The live bindings, as a line of hints and as a pop-up. */

#ifndef TUI_WIDGET_HELP_H
#define TUI_WIDGET_HELP_H

#include "tui/widget/bindings.h"
#include "tui/widget/draw.h"

/* At the right of the line, from which they are cut. If all would not leave `spare` columns, the last table's come
 * first, and then the others in order. */
void help_draw_hints(const canvas *c, rectangle *line, const keymap *maps, int count, int spare);

/* Returns how many pages there are. */
int help_draw(const canvas *c, rectangle box, const keymap *maps, int count, int page);

#endif
