/* The list of profiles, each with its draft. It follows the directory as files change, so an editor in another window
 * has a live preview, and it keeps unsaved edits while other profiles are looked at. */

#ifndef TUI_RACK_H
#define TUI_RACK_H

#include "tui/draft.h"
#include "tui/input.h"
#include "tui/scroller.h"
#include "tui/workstation.h"

/* It starts with its first three members, and stays in place until its screen is closed. */
typedef struct rack {
    workstation *workstation;
    void (*changed)(void *state); /* another draft is current, or its file has changed */
    void *state;

    draft **drafts;
    size_t count;
    draft *current; /* it stays so when the filter leaves nothing */
    input filter;
    bool filtering; /* the filter is being typed */
    scroller list;  /* of the drafts that match */
    uv_fs_event_t watch;
    uv_timer_t settle;
} rack;

void rack_open(rack *r);
void rack_free(rack *r);

/* Reads the directory again. If `wanted` is there it becomes current, whatever the filter; it may be NULL. */
void rack_scan(rack *r, const listing *wanted);

/* Takes a key for the filter, and returns whether it was one. */
bool rack_filter_key(rack *r, int key);

void rack_draw(rack *r, rectangle box, bool focused);

#endif
