/* Dialogs: questions in a pop-up. One is open at a time, and takes all keys until it is answered or Esc cancels it. All
 * text passed to these functions is copied. */

#ifndef TUI_SHELL_DIALOG_H
#define TUI_SHELL_DIALOG_H

#include "tui/shell/workstation.h"

/* Receives the answer: the text that was typed, the name of the item that was picked, or "" for a yes. It may open
 * another dialog. If it fails, a prompt stays open with the error under it; other dialogs close and show an alert. */
typedef bool dialog_answer(void *state, const char *text, scree_error *error);

/* Asks for a line of text. The line starts as `suggestion`, and `help` is shown under it. */
void dialog_prompt(workstation *w, const char *title, const char *help, const char *suggestion, dialog_answer *answer,
                   void *state);

/* Asks yes or no. Only `y` calls `answer`. */
SCREE_PRINTF(5, 6)
void dialog_confirm(workstation *w, const char *title, dialog_answer *answer, void *state, const char *format, ...);

/* Opens a menu, which typing filters. Add its items next. The choice starts on the item that is `current`. */
void dialog_menu(workstation *w, const char *title, dialog_answer *answer, void *state);
void dialog_add_item(workstation *w, const char *name, const char *help, bool current);

/* For the main loop. All but dialog_close need a dialog to be open. */
void dialog_key(workstation *w, int key);
void dialog_mouse(workstation *w, mouse_event m);
void dialog_draw(workstation *w, rectangle box);
void dialog_close(workstation *w);

#endif
