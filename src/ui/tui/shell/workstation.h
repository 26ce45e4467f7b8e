/* The state that all screens share, and the callbacks that make up a screen. Only the main thread touches any of it. */

#ifndef TUI_SHELL_WORKSTATION_H
#define TUI_SHELL_WORKSTATION_H

#include "core/buffer.h"
#include "tui/shell/link_pacing.h"
#include "tui/widget/bindings.h"
#include "tui/widget/draw.h"
#include "tui/widget/mouse.h"

#include <uv.h>

typedef struct workstation workstation;

/* To add a screen, define one of these, add it to the table in main_loop.c and raise SCREEN_COUNT. */
typedef struct screen {
    const char *title;

    /* Returns the state that the other callbacks are given, or NULL on failure. */
    void *(*open)(workstation *w, scree_error *error);
    void (*draw)(void *state, rectangle box);

    /* Fills `maps` with the keymaps that are active just now, and returns how many: fewer than MAX_KEYMAPS. No key may
     * be in two of them, or be a global key: 1 to 4, Tab, Ctrl-L, ? or q. */
    int (*keymaps)(void *state, keymap *maps);

    /* May be NULL. Sees each key before the keymaps do, and returns true if it has taken the key as typed text. */
    bool (*on_key)(void *state, int key);
    void (*on_mouse)(void *state, mouse_event m);

    /* Called when the screen comes to the front, and when it leaves it. */
    void (*show)(void *state, bool front);

    /* Reads everything again, on Ctrl-L. */
    void (*reload)(void *state);

    /* May be NULL. A screen that returns false has asked the user to confirm, and sets `quitting` itself on a yes. */
    bool (*may_quit)(void *state);

    /* Cancels the screen's tasks. */
    void (*stop)(void *state);

    /* Frees the state. Called once the tasks are done and the event loop's handles are closed. */
    void (*close)(void *state);
} screen;

enum { SCREEN_COUNT = 4 };

/* An open screen. */
typedef struct tab {
    const screen *screen;
    void *state;
    rectangle label; /* where its title is in the top bar */
} tab;

struct workstation {
    uv_loop_t *loop;
    const char *directory; /* where the profiles are */
    canvas canvas;
    link_pacing link;
    tab tabs[SCREEN_COUNT], *front;
    struct dialog *dialog; /* NULL unless one is open; it then takes all keys */
    struct queue_client *queue;

    scree_buffer message; /* shown on the bottom line */
    style message_style;
    scree_buffer alert; /* an error, shown in a pop-up */
    bool help_open;
    int help_page, help_pages;
    int key; /* the key being handled, for an action whose keys differ in meaning, such as [ and ] */

    bool needs_redraw; /* the display will be drawn before the event loop next sleeps */
    bool interrupted;  /* Ctrl-C was pressed, and no key since */
    bool quitting;
};

/* Each brings a screen to the front. */
void workstation_show_tab(workstation *w, tab *t);
void workstation_show_screen(workstation *w, const screen *s);

/* What a screen's `open` returned, or NULL if it is not open yet. Screens are opened in the order of their tabs. */
void *workstation_screen_state(const workstation *w, const screen *s);

/* Whether the time `when`, on monotonic_seconds, has come. If not, starts `timer` to ask for a redraw at that time. */
bool workstation_is_due(workstation *w, uv_timer_t *timer, double when);

/* Replaces the message on the bottom line. */
SCREE_PRINTF(3, 4) void workstation_message(workstation *w, style s, const char *format, ...);

/* Shows an error in a pop-up. */
void workstation_alert(workstation *w, const char *text);

#endif
