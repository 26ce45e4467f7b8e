/* The user's own editor: VISUAL, EDITOR or vi. */

#ifndef TUI_SHELL_EDITOR_H
#define TUI_SHELL_EDITOR_H

#include "core/base.h"

/* Lends it the terminal, and waits for it to end. */
bool editor_open(const char *path, scree_error *error);

#endif
