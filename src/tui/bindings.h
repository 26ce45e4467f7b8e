/* Keys name actions. The line of hints and the help are made from the same tables that keys are looked up in. */

#ifndef TUI_BINDINGS_H
#define TUI_BINDINGS_H

#include "core/number.h"

typedef enum {
    ACTION_NONE,
    ACTION_UP,
    ACTION_DOWN,
    ACTION_PAGE_UP,
    ACTION_PAGE_DOWN,
    ACTION_FIRST,
    ACTION_LAST,
    ACTION_RUN,
    ACTION_STOP,
    ACTION_PROFILES,
    ACTION_HELP,
    ACTION_BACK,
    ACTION_REDRAW,
    ACTION_QUIT,
} action;

enum { MOST_KEYS = 2, ESCAPE = 27 };

#define CONTROL(letter) ((letter)&0x1F)

/* A table of these ends with {0}. */
typedef struct binding {
    action action;
    int keys[MOST_KEYS]; /* as getch gives them */
    const char *help;
    const char *hint; /* a word, if it belongs on the bottom line */
} binding;

/* Those of every screen, which count after the screen's own. */
extern const binding common_bindings[];

action binding_find(const binding *table, int key);

/* "q", "Esc" or "Ctrl-L". */
scree_label key_label(int key);

/* All of a binding's keys: "↑ k". */
scree_label binding_label(const binding *b);

#endif
