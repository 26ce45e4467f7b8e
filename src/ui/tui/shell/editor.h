/* Opens a file in the user's own editor: $VISUAL, else $EDITOR, else vi. */

#ifndef TUI_SHELL_EDITOR_H
#define TUI_SHELL_EDITOR_H

#include "core/base.h"

/* Hands the terminal to the editor, and waits for it to exit. */
bool editor_open(const char *path, scree_error *error);

#endif
