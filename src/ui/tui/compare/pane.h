/* One method on the Compare screen: its picture, and under that its measures. */

#ifndef TUI_COMPARE_PANE_H
#define TUI_COMPARE_PANE_H

#include "measure/measure.h"
#include "tui/preview/live.h"

/* It holds a live preview, so it must not move until its screen is closed. */
typedef struct compare_pane {
    live_preview live;
    scree_short_text label;
    struct measurement *measurement; /* NULL unless the field is being measured */
    bool measured;
    scree_measure measures[SCREE_MEASURES];
    rectangle picture; /* where the picture was last drawn */
} compare_pane;

/* Takes ownership of the profile, which must have no sweep. NULL clears the pane. */
void compare_pane_set(compare_pane *pane, const char *label, profile *method);

/* Also starts to make the picture and the measures, if needed. The request's size is replaced by what fits in the
 * box. */
void compare_pane_draw(compare_pane *pane, rectangle box, image_request request, bool chosen);

/* The part of a pane's box that is left for the picture, inside the border and above the measures. */
rectangle compare_pane_picture_box(rectangle box);

#endif
