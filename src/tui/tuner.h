/* The pane in which a draft's keys are changed. */

#ifndef TUI_TUNER_H
#define TUI_TUNER_H

#include "tui/draft.h"
#include "tui/form.h"
#include "tui/scroller.h"
#include "tui/workstation.h"

/* It starts with its first three members. */
typedef struct tuner {
    workstation *workstation;
    void (*edited)(void *state); /* the draft has a new version; this must call tuner_show */
    void *state;

    draft *draft;
    form form;
    scroller list;
    scree_buffer subject; /* the path that the open dialog is about */
} tuner;

/* Reads the draft again, and stays on the same key if it has that. The draft is borrowed, and may be NULL. */
void tuner_show(tuner *t, draft *d);
void tuner_free(tuner *t);

/* NULL if there are no rows. */
const form_row *tuner_row(const tuner *t);

/* Sets a key to a line of YAML, or with NULL removes it. */
bool tuner_set(tuner *t, const char *path, const char *value, scree_error *error);

keymap tuner_keymap(tuner *t);

/* A click on the chosen row's arrows nudges it, and one on its name opens it. */
void tuner_point(tuner *t, mouse m, bool focused);

/* These are in tuner_draw.c. */
void tuner_draw(tuner *t, rectangle box, bool focused);
void tuner_draw_help(const tuner *t, rectangle box);

/* What the chosen row takes, and its default. */
void tuner_describe_values(const form_row *row, scree_buffer *text);

/* The part of a row that holds the value, between its arrows. */
rectangle tuner_value_place(const form_row *row, rectangle line);

#endif
