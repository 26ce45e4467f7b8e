/* The list of profiles, each with its draft. It follows the directory as files change, so an editor in another window
 * has a live preview, and it keeps unsaved edits while other profiles are looked at. */

#ifndef TUI_PROFILES_LIST_H
#define TUI_PROFILES_LIST_H

#include "tui/profiles/edit_buffer.h"
#include "tui/shell/workstation.h"
#include "tui/widget/line_input.h"
#include "tui/widget/scroll_list.h"

/* It starts with its first three members, and stays in place until its screen is closed. */
typedef struct profile_list {
    workstation *workstation;
    void (*on_change)(void *state); /* another draft is current, or its file has changed */
    void *state;

    edit_buffer **buffers;
    size_t count;
    edit_buffer *current; /* it stays so when the filter leaves nothing */
    line_input filter;
    bool filtering;   /* the filter is being typed */
    scroll_list rows; /* of the drafts that match */
    uv_fs_event_t watch;
    uv_timer_t debounce;
} profile_list;

void profile_list_open(profile_list *list);
void profile_list_free(profile_list *list);

/* Reads the directory again. If `wanted` is there it becomes current, whatever the filter; it may be NULL. */
void profile_list_scan(profile_list *list, const catalogue_entry *wanted);

/* Takes a key for the filter, and returns whether it was one. */
bool profile_list_filter_key(profile_list *list, int key);

void profile_list_draw(profile_list *list, rectangle box, bool focused);

#endif
