/* Lays out the whole display: the top bar, the screen in front, the bottom line of hints, and any pop-up. */

#ifndef TUI_SHELL_LAYOUT_H
#define TUI_SHELL_LAYOUT_H

#include "tui/shell/workstation.h"

/* Draws everything. ncurses sends the terminal only what has changed. */
void layout_draw(workstation *w);

#endif
