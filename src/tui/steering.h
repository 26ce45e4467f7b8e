/* Panning and zooming, by key and by mouse. */

#ifndef TUI_STEERING_H
#define TUI_STEERING_H

#include "run/preview.h"
#include "tui/workstation.h"

/* It starts as {.workstation = w}. */
typedef struct steering {
    workstation *workstation;
    preview_aim aim;
    double heading; /* of the top of the picture, in degrees clockwise from north */
    mouse grip;     /* where a drag began */
    int grip_width; /* of the picture there, or 0 if there is no drag */
} steering;

/* It pans with H, J, K and L, or with `arrows` by the arrows and hjkl. */
keymap steering_keymap(steering *s, bool arrows);

/* The wheel zooms about the pointer, and a drag pans. `picture` is where the picture's cells are. */
void steering_point(steering *s, mouse m, rectangle picture);

/* "zoom 4× at 0.38, 0.50", or "" if it looks where the profile does. */
scree_label steering_label(const steering *s);

#endif
