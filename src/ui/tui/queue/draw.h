/* Draws the Queue screen. */

#ifndef TUI_QUEUE_DRAW_H
#define TUI_QUEUE_DRAW_H

#include "tui/queue/state.h"

/* The screen's `draw` callback: `state` is a queue_state. Also asks for the chosen job's picture and log. */
void queue_draw(void *state, rectangle box);

#endif
