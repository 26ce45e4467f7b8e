/* What all screens share, and what a screen is. Only the main thread touches any of it. */

#ifndef TUI_WORKSTATION_H
#define TUI_WORKSTATION_H

#include "core/buffer.h"
#include "tui/bindings.h"
#include "tui/draw.h"

#include <uv.h>

typedef struct workstation workstation;

typedef struct screen {
    const char *title;
    action opener; /* what brings it to the front */
    const binding *bindings;
    void *(*open)(workstation *w, scree_error *error); /* returns the state that the others are given */
    void (*draw)(void *state, rectangle box);
    void (*act)(void *state, action a);
    void (*stop)(void *state);  /* cancels its tasks */
    void (*close)(void *state); /* once its tasks are done and the loop's handles closed */
} screen;

extern const screen profiles_screen;

enum { SCREEN_COUNT = 1 };

typedef struct tab {
    const screen *screen;
    void *state;
} tab;

struct workstation {
    uv_loop_t *loop;
    const char *directory;
    canvas canvas;
    tab tabs[SCREEN_COUNT], *front;
    struct runner *runner; /* NULL unless a run is under way */

    scree_buffer message; /* for the bottom line */
    style message_style;
    scree_buffer alert; /* an error, in a pop-up */
    bool helping;

    bool changed; /* the screen is drawn before the loop next sleeps */
    bool quitting;
};

/* Opens the screens, given the loop and the directory. Either way the workstation is to be stopped, and then closed as
 * a screen is. */
bool workstation_open(workstation *w, scree_error *error);
void workstation_stop(workstation *w);
void workstation_close(workstation *w);

void workstation_key(workstation *w, int key);

SCREE_PRINTF(3, 4) void workstation_say(workstation *w, style s, const char *format, ...);
void workstation_alert(workstation *w, const char *text);

#endif
