/* The queue in a few words, for the top bar: "1 running ██████░░ 74% 0:12 · 14 queued". */

#ifndef TUI_ACTIVITY_H
#define TUI_ACTIVITY_H

#include "tui/dispatcher.h"

/* At the right of the line; nothing if the queue is at rest and all is well. */
void activity_draw(const canvas *c, rectangle line, const outlook *o);

#endif
