/* Panning and zooming, by key and by mouse. */

#ifndef TUI_PREVIEW_PAN_ZOOM_H
#define TUI_PREVIEW_PAN_ZOOM_H

#include "preview/preview.h"
#include "tui/shell/workstation.h"

/* The owner sets `workstation` and zeroes the rest. */
typedef struct pan_zoom {
    workstation *workstation;
    preview_aim aim;
    double heading;         /* of the top of the picture, in degrees clockwise from north */
    mouse_event drag_start; /* where a drag began */
    int drag_width;         /* the width of the picture being dragged, or 0 if there is no drag */
} pan_zoom;

/* With `arrows`, the arrow keys and hjkl pan. Without, H, J, K and L do, which leaves the arrows to a list or form. */
keymap pan_zoom_keymap(pan_zoom *navigation, bool arrows);

/* The wheel zooms about the pointer, and a drag pans. `picture` is where the picture's cells are. */
void pan_zoom_mouse(pan_zoom *navigation, mouse_event m, rectangle picture);

/* A label such as "zoom 4× at +0.38, -0.50", or "" if nothing has been panned or zoomed. */
scree_short_text pan_zoom_label(const pan_zoom *navigation);

#endif
