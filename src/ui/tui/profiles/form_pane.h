/* The pane in which a draft's keys are changed. */

#ifndef TUI_PROFILES_FORM_PANE_H
#define TUI_PROFILES_FORM_PANE_H

#include "tui/profiles/edit_buffer.h"
#include "tui/profiles/form_rows.h"
#include "tui/shell/workstation.h"
#include "tui/widget/scroll_list.h"

/* It starts with its first three members. */
typedef struct form_pane {
    workstation *workstation;
    void (*on_edit)(void *state); /* the draft has a new version; this must call form_pane_show */
    void *state;

    edit_buffer *buffer;
    form_rows form;
    scroll_list list;
    scree_buffer target_path; /* the path that the open dialog is about */
} form_pane;

/* Reads the draft again, and stays on the same key if it has that. The draft is borrowed, and may be NULL. */
void form_pane_show(form_pane *pane, edit_buffer *buffer);
void form_pane_free(form_pane *pane);

/* NULL if there are no rows. */
const form_row *form_pane_chosen_row(const form_pane *pane);

/* Sets a key to a line of YAML, or with NULL removes it. */
bool form_pane_set(form_pane *pane, const char *path, const char *value, scree_error *error);

keymap form_pane_keymap(form_pane *pane);

/* A click on the chosen row's arrows nudges it, and one on its name opens it. */
void form_pane_mouse(form_pane *pane, mouse_event m, bool focused);

/* These are in profiles_form_draw.c. */
void form_pane_draw(form_pane *pane, rectangle box, bool focused);
void form_pane_draw_help(const form_pane *pane, rectangle box);

/* What the chosen row takes, and its default. */
void form_row_describe_values(const form_row *row, scree_buffer *text);

/* The part of a row that holds the value, between its arrows. */
rectangle form_row_value_box(const form_row *row, rectangle line);

#endif
