/* The queue in a few words, for the top bar: "1 running ██████░░ 74% 0:12 · 14 queued". */

#ifndef TUI_QUEUE_SUMMARY_H
#define TUI_QUEUE_SUMMARY_H

#include "tui/queue/client.h"

/* Draws at the right of the line. Draws nothing if there is no error and no job is running, queued, paused or
 * failed. */
void queue_summary_draw(const canvas *c, rectangle line, const queue_status *status);

#endif
