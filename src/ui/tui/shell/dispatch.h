/* Sends each key and mouse event to whatever should have it: a pop-up, the open dialog, the screen in front, or the
 * global bindings. */

#ifndef TUI_SHELL_DISPATCH_H
#define TUI_SHELL_DISPATCH_H

#include "tui/shell/workstation.h"

void dispatch_key(workstation *w, int key);
void dispatch_mouse(workstation *w, mouse_event m);

/* Handles Ctrl-C, which quits as `q` does. If a screen asks for confirmation, a second Ctrl-C gives it. */
void dispatch_interrupt(workstation *w);

/* Fills `maps` with the front screen's active keymaps, followed by the global one. Returns how many there are. */
int active_keymaps(workstation *w, keymap maps[MAX_KEYMAPS]);

#endif
