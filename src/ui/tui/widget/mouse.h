/* A mouse event, and the terminal cell in which it happened. Of the buttons, only the left one is reported. */

#ifndef TUI_WIDGET_MOUSE_H
#define TUI_WIDGET_MOUSE_H

typedef enum { MOUSE_PRESS, MOUSE_RELEASE, MOUSE_WHEEL_UP, MOUSE_WHEEL_DOWN } mouse_kind;

typedef struct mouse_event {
    mouse_kind kind;
    int x, y;
} mouse_event;

#endif
