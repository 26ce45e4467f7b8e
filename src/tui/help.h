/* The live bindings, as a line of hints and as a pop-up. */

#ifndef TUI_HELP_H
#define TUI_HELP_H

#include "tui/bindings.h"
#include "tui/draw.h"

/* At the right of the line, from which they are cut. Those that would leave less than `spare` columns are left out, the
 * first table's first. */
void help_draw_hints(const canvas *c, rectangle *line, const keymap *maps, int count, int spare);

void help_draw(const canvas *c, rectangle box, const keymap *maps, int count);

#endif
