/* The Parameters pane: a form in which the keys of a profile's edit buffer are changed. */

#ifndef TUI_PROFILES_FORM_PANE_H
#define TUI_PROFILES_FORM_PANE_H

#include "tui/profiles/edit_buffer.h"
#include "tui/profiles/form_rows.h"
#include "tui/shell/workstation.h"
#include "tui/widget/scroll_list.h"

/* The owner sets the first three members and zeroes the rest. */
typedef struct form_pane {
    workstation *workstation;
    void (*on_edit)(void *state); /* the buffer has a new version; this must call form_pane_show */
    void *state;

    edit_buffer *buffer;
    form_rows form;
    scroll_list list;
    scree_buffer target_path; /* the dotted path of the key that is being changed, or that the open dialog is about */
} form_pane;

/* Makes the rows afresh from the buffer. If it is the same buffer as before, the same key stays chosen. The buffer is
 * borrowed, and may be NULL. */
void form_pane_show(form_pane *pane, edit_buffer *buffer);
void form_pane_free(form_pane *pane);

/* NULL if there are no rows. */
const form_row *form_pane_chosen_row(const form_pane *pane);

/* Sets a key to one line of YAML, or removes the key if `value` is NULL. */
bool form_pane_set(form_pane *pane, const char *path, const char *value, scree_error *error);

keymap form_pane_keymap(form_pane *pane);

/* A click chooses a row. On the chosen row, a click on an arrow nudges the value, and one elsewhere acts as Enter. */
void form_pane_mouse(form_pane *pane, mouse_event m, bool focused);

void form_pane_draw(form_pane *pane, rectangle box, bool focused);

#endif
