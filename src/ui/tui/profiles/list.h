/* The list of profiles, each with its edit buffer. It watches the directory, so a profile that is edited in another
 * window has a live preview. Unsaved edits are kept while the user looks at other profiles. */

#ifndef TUI_PROFILES_LIST_H
#define TUI_PROFILES_LIST_H

#include "tui/profiles/edit_buffer.h"
#include "tui/shell/workstation.h"
#include "tui/widget/line_input.h"
#include "tui/widget/scroll_list.h"

/* The owner sets the first four members and zeroes the rest. It holds libuv handles, so it must not move until its
 * screen is closed. */
typedef struct profile_list {
    workstation *workstation;
    void (*on_change)(void *state);          /* another profile is now current, or the current one's file has changed */
    void (*on_current_removed)(void *state); /* the current profile's file has gone, and its buffer will be freed */
    void *state;

    edit_buffer **buffers;
    size_t count;
    edit_buffer *current; /* it stays current even when the filter matches nothing */
    line_input filter;
    bool filtering;   /* the filter is being typed */
    scroll_list rows; /* a row for each buffer that matches the filter */
    uv_fs_event_t watch;
    uv_timer_t debounce;
} profile_list;

/* Reads the directory, and starts to watch it. */
void profile_list_open(profile_list *list);
void profile_list_free(profile_list *list);

/* Reads the directory again. If `wanted` is in it, that profile becomes current, and a filter that would hide it is
 * cleared. `wanted` may be NULL. */
void profile_list_scan(profile_list *list, const catalogue_entry *wanted);

/* Passes a key to the filter. Returns whether the filter used it. */
bool profile_list_filter_key(profile_list *list, int key);

void profile_list_draw(profile_list *list, rectangle box, bool focused);

#endif
