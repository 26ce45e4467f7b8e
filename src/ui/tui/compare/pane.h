/* One method on the Compare screen: its picture, and under that its measures. */

#ifndef TUI_COMPARE_PANE_H
#define TUI_COMPARE_PANE_H

#include "measure/measure.h"
#include "tui/preview/live.h"

/* It stays in place, as its live preview does. */
typedef struct compare_pane {
    live_preview live;
    scree_short_text label;
    struct measurement *measurement; /* while it is being measured */
    bool measured;
    scree_measure measures[SCREE_MEASURES];
    rectangle picture;
} compare_pane;

/* Takes the profile, which has no sweep. With NULL the pane is cleared. */
void compare_pane_set(compare_pane *pane, const char *label, profile *method);

/* Also asks for a picture and for the measures. The order's size is the box's to give. */
void compare_pane_draw(compare_pane *pane, rectangle box, image_request request, bool chosen);

/* The cells that are left for a picture in a box of this size. */
rectangle compare_pane_picture_box(rectangle box);

#endif
