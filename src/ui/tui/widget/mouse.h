/* What the mouse has done, and in which cell of the terminal. Only the left button counts. */

#ifndef TUI_WIDGET_MOUSE_H
#define TUI_WIDGET_MOUSE_H

typedef enum { MOUSE_PRESS, MOUSE_RELEASE, MOUSE_WHEEL_UP, MOUSE_WHEEL_DOWN } mouse_kind;

typedef struct mouse_event {
    mouse_kind kind;
    int x, y;
} mouse_event;

#endif
