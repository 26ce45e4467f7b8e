/* A pane with a profile's picture, description and size. Pictures are made in the background, and the last one stays
 * until the next is ready, so that nothing flashes. */

#ifndef TUI_VIEWER_H
#define TUI_VIEWER_H

#include "tui/catalogue.h"
#include "tui/workstation.h"

/* It starts as {.workstation = w}. */
typedef struct viewer {
    workstation *workstation;
    listing listing;
    bool stale;
    int columns, rows; /* that the newest picture was asked to fit */
    struct shot *shown, *coming;
} viewer;

/* Reads the profile again, even if it is the one on show. */
void viewer_show(viewer *v, const listing *l);

/* Also asks for a new picture, if the profile or the box has changed. */
void viewer_draw(viewer *v, rectangle box);

/* Cancels the picture that is being made. */
void viewer_stop(viewer *v);

/* Once the tasks are done. */
void viewer_free(viewer *v);

#endif
