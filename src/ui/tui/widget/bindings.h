/* Keys name actions. The line of hints and the help are made from the same tables that keys are looked up in. */

#ifndef TUI_WIDGET_BINDINGS_H
#define TUI_WIDGET_BINDINGS_H

#include "core/number.h"

/* A key is what getch gives, except that Enter is always ENTER and Backspace always KEY_BACKSPACE. A character beyond
 * ASCII comes as the bytes of its UTF-8. */
enum { MAX_KEYS = 4, TAB = '\t', ENTER = '\r', ESCAPE = 27 };

#define CONTROL(letter) ((letter)&0x1F)

/* A table of these ends with {0}. */
typedef struct binding {
    int action; /* from an enum of the table's own, which starts at 1 */
    int keys[MAX_KEYS];
    const char *help; /* at most 30 columns, so that the help has two columns on a small terminal */
    const char *hint; /* a word, if it belongs on the bottom line */
} binding;

/* A table, and what carries out its actions. */
typedef struct keymap {
    const char *title; /* in the help; with NULL the table goes on under the last title */
    const binding *bindings;
    void (*run_action)(void *state, int action);
    void *state;
} keymap;

enum { MAX_KEYMAPS = 8 };

/* 0 if the key is not bound. */
int binding_find(const binding *table, int key);

/* "q", "Esc" or "Ctrl-L". */
scree_short_text key_label(int key);

/* All of a binding's keys: "↑ k". */
scree_short_text binding_key_names(const binding *b);

#endif
