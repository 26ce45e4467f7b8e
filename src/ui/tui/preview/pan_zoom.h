/* Panning and zooming, by key and by mouse. */

#ifndef TUI_PREVIEW_PAN_ZOOM_H
#define TUI_PREVIEW_PAN_ZOOM_H

#include "preview/preview.h"
#include "tui/shell/workstation.h"

/* It starts as {.workstation = w}. */
typedef struct pan_zoom {
    workstation *workstation;
    preview_aim aim;
    double heading;         /* of the top of the picture, in degrees clockwise from north */
    mouse_event drag_start; /* where a drag began */
    int drag_width;         /* of the picture there, or 0 if there is no drag */
} pan_zoom;

/* It pans with H, J, K and L, or with `arrows` by the arrows and hjkl. */
keymap pan_zoom_keymap(pan_zoom *navigation, bool arrows);

/* The wheel zooms about the pointer, and a drag pans. `picture` is where the picture's cells are. */
void pan_zoom_mouse(pan_zoom *navigation, mouse_event m, rectangle picture);

/* "zoom 4× at 0.38, 0.50", or "" if it looks where the profile does. */
scree_short_text pan_zoom_label(const pan_zoom *navigation);

#endif
