/* The workstation's entry point. Under src/ui/tui, each of profiles/, queue/, runs/ and compare/ holds one screen,
 * which is best read from its screen.c. preview/ makes pictures of a profile, shell/ holds the event loop and what the
 * screens share, and widget/ holds drawing code that knows nothing of the rest. */

#ifndef TUI_SHELL_MAIN_LOOP_H
#define TUI_SHELL_MAIN_LOOP_H

#include "core/base.h"

/* Shows the profiles in `directory` and the bundled ones until the user quits, and leaves the terminal as it found it.
 * Refuses if there is no terminal. The caller must have called setlocale(LC_CTYPE, "") and pool_prepare, and must not
 * have used the thread pool yet. */
bool tui_run(const char *directory, scree_error *error);

#endif
