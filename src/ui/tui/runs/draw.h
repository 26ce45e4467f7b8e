/* Draws the Runs screen. */

#ifndef TUI_RUNS_DRAW_H
#define TUI_RUNS_DRAW_H

#include "tui/runs/state.h"

/* Also asks for the pictures that are in sight. */
void runs_draw(runs_state *self, rectangle box);

#endif
