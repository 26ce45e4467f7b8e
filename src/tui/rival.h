/* One method on the Compare screen: its picture, and under that its measures. */

#ifndef TUI_RIVAL_H
#define TUI_RIVAL_H

#include "measure/measure.h"
#include "tui/easel.h"

/* It stays in place, as its easel does. */
typedef struct rival {
    easel easel;
    scree_label label;
    struct survey *survey; /* while it is being measured */
    bool measured;
    scree_measure measures[SCREE_MEASURES];
    rectangle picture;
} rival;

/* Takes the profile, which has no sweep. With NULL the rival is cleared. */
void rival_set(rival *r, const char *label, profile *p);

/* Also asks for a picture and for the measures. The order's size is the box's to give. */
void rival_draw(rival *r, rectangle box, shot_order order, bool chosen);

/* The cells that are left for a picture in a box of this size. */
rectangle rival_room(rectangle box);

void rival_stop(rival *r);

#endif
