/* What all screens share, and what a screen is. Only the main thread touches any of it. */

#ifndef TUI_SHELL_WORKSTATION_H
#define TUI_SHELL_WORKSTATION_H

#include "core/buffer.h"
#include "tui/shell/link_pacing.h"
#include "tui/widget/bindings.h"
#include "tui/widget/draw.h"
#include "tui/widget/mouse.h"

#include <uv.h>

typedef struct workstation workstation;

/* To add one, declare it below and put it in workstation.c's list. Those marked "optional" may be NULL. */
typedef struct screen {
    const char *title;
    void *(*open)(workstation *w, scree_error *error); /* returns the state that the others are given */
    void (*draw)(void *state, rectangle box);

    /* Lists the tables that are live just now, and returns how many: fewer than MAX_KEYMAPS. No key is in two of them,
     * or among those of every screen: 1 to 4, Tab, Ctrl-L, ? and q. */
    int (*keymaps)(void *state, keymap *maps);

    bool (*on_key)(void *state, int key); /* optional: sees each key first, and may take it as text */
    void (*on_mouse)(void *state, mouse_event m);
    void (*show)(void *state, bool front); /* it has come to the front, or left it */
    void (*reload)(void *state);           /* Ctrl-L */
    bool (*may_quit)(void *state);         /* optional: if not, it has asked the user, and may set `quitting` later */
    void (*stop)(void *state);             /* cancels its tasks */
    void (*close)(void *state);            /* once its tasks are done and the loop's handles closed */
} screen;

extern const screen profiles_screen;
extern const screen queue_screen;
extern const screen runs_screen;
extern const screen compare_screen;

enum { SCREEN_COUNT = 4 };

typedef struct tab {
    const screen *screen;
    void *state;
    rectangle label; /* in the top bar */
} tab;

struct workstation {
    uv_loop_t *loop;
    const char *directory;
    canvas canvas;
    link_pacing link;
    tab tabs[SCREEN_COUNT], *front;
    struct dialog *dialog; /* NULL unless one is open; it takes all keys */
    struct queue_client *queue;

    scree_buffer message; /* for the bottom line */
    style message_style;
    scree_buffer alert; /* an error, in a pop-up */
    bool help_open;
    int help_page, help_pages;
    int key; /* the one being acted on, for a binding whose keys differ in meaning */

    bool needs_redraw; /* the screen is drawn before the loop next sleeps */
    bool interrupted;  /* by Ctrl-C, with no key since */
    bool quitting;
};

/* Opens the screens, given the loop and the directory. Either way the workstation is to be stopped, and then closed as
 * a screen is. */
bool workstation_open(workstation *w, scree_error *error);
void workstation_stop(workstation *w);
void workstation_close(workstation *w);

void dispatch_key(workstation *w, int key);
void dispatch_mouse(workstation *w, mouse_event m);

/* Ctrl-C, which quits as `q` does. If that asks a question, a second one is the answer. */
void dispatch_interrupt(workstation *w);

/* The front screen's live tables, and then that of every screen. Returns how many. */
int active_keymaps(workstation *w, keymap maps[MAX_KEYMAPS]);

/* Brings a screen to the front. */
void workstation_show_screen(workstation *w, const screen *s);

/* What a screen's `open` returned. They are opened in order. */
void *workstation_screen_state(const workstation *w, const screen *s);

/* Whether a time on pool_clock has come. If not, the timer has the screen drawn again when it has. */
bool workstation_is_due(workstation *w, uv_timer_t *timer, double when);

SCREE_PRINTF(3, 4) void workstation_message(workstation *w, style s, const char *format, ...);
void workstation_alert(workstation *w, const char *text);

#endif
