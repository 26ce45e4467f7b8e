/* The workstation. Files that begin with profiles, queue, runs or compare make those screens, and each starts from the
 * one with just that name. Those that begin with preview make the pictures of a profile. The rest serve them all. */

#ifndef TUI_SHELL_MAIN_LOOP_H
#define TUI_SHELL_MAIN_LOOP_H

#include "core/base.h"

/* Shows the profiles in `directory` and the bundled ones until the user quits, and leaves the terminal as it found it.
 * Refuses if there is no terminal. setlocale(LC_CTYPE, "") and pool_prepare have been called, and the pool is unused.
 */
bool tui_run(const char *directory, scree_error *error);

#endif
