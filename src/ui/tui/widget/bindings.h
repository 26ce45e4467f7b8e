/* Key bindings, which map keys to actions. The line of hints and the help are made from the same tables that keys are
 * looked up in, so they are always true. */

#ifndef TUI_WIDGET_BINDINGS_H
#define TUI_WIDGET_BINDINGS_H

#include "core/number.h"

/* A key is the value that getch gives, except that Enter is always ENTER and Backspace is always KEY_BACKSPACE. A
 * character beyond ASCII arrives as its UTF-8 bytes, one key each. */
enum { MAX_KEYS = 4, TAB = '\t', ENTER = '\r', ESCAPE = 27 };

#define CONTROL(letter) ((letter)&0x1F)

/* A table of these ends with {0}. */
typedef struct binding {
    int action; /* from the table's own enum, which must start at 1 */
    int keys[MAX_KEYS];
    const char *help; /* at most 30 columns, so that the help has two columns on a small terminal */
    const char *hint; /* one word for the bottom line, or NULL to leave it off that line */
} binding;

/* A table of bindings, and the function that carries out their actions. */
typedef struct keymap {
    const char *title; /* its heading in the help; with NULL its keys are listed under the previous heading */
    const binding *bindings;
    void (*run_action)(void *state, int action);
    void *state;
} keymap;

enum { MAX_KEYMAPS = 8 };

/* The action that a key is bound to, or 0. */
int binding_find(const binding *table, int key);

/* A key's name as the user sees it: "q", "Esc" or "Ctrl-L". */
scree_short_text key_label(int key);

/* All of a binding's keys: "↑ k". */
scree_short_text binding_key_names(const binding *b);

#endif
