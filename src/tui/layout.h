/* The whole display: a top bar, the screen in front, a line of hints, and any pop-up. */

#ifndef TUI_LAYOUT_H
#define TUI_LAYOUT_H

#include "tui/workstation.h"

/* Draws everything; ncurses sends only what has changed. */
void layout_draw(workstation *w);

#endif
