/* One picture from a run folder, read in the background. The last one stays until the next is ready, unless it is of
 * something else. */

#ifndef TUI_SLIDE_H
#define TUI_SLIDE_H

#include "tui/workstation.h"

/* In a point's place, besides WHOLE_RUN: the frame that was finished last. */
enum { NEWEST_FRAME = -2 };

typedef struct slide_order {
    const char *run;
    int64_t point;
    int64_t frame;   /* it wraps around */
    int64_t edition; /* another one has the folder read again */
    bool plays;      /* other frames will follow */
} slide_order;

/* It starts as {0}, and stays in place until it is cleared. */
typedef struct slide {
    struct exposure *shown, *coming;
} slide;

typedef struct slide_facts {
    int64_t frame, frames; /* both 0 while there is no picture */
    bool computed;         /* from the profile, since the run has no picture of it */
    const char *title;     /* of the newest frame */
} slide_facts;

/* Asks for a picture to fit the box, unless it is the one on show. Another frame waits for the one that is coming, so
 * frames are dropped and never pile up. */
void slide_ask(slide *s, workstation *w, slide_order order, rectangle box);

/* The picture in the middle of the box, or why there is none. */
void slide_draw(const slide *s, const canvas *c, rectangle box);

bool slide_is_of(const slide *s, const char *run, int64_t index);
slide_facts slide_look(const slide *s);

/* Cancels the picture that is coming; and also forgets the one on show. */
void slide_stop(slide *s);
void slide_clear(slide *s);

#endif
