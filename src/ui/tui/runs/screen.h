/* The Runs screen. It goes from the list of runs into a run's points, and from either list into one large picture or
 * the differences between two rows. */

#ifndef TUI_RUNS_SCREEN_H
#define TUI_RUNS_SCREEN_H

#include "tui/shell/workstation.h"

extern const screen runs_screen;

/* Brings the screen to the front, with the run in the folder `run` chosen. */
void runs_screen_show_run(workstation *w, const char *run);

#endif
