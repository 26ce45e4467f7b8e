/* A list with one chosen row, which is kept in sight. Its owner holds the rows and draws them:
 *
 *     scroll_list_layout(&s, box, count);
 *     for (int row = s.top; row < s.count && box.height; row++)
 *         draw_row(cut_top(&box, 1), row, row == s.chosen);
 */

#ifndef TUI_WIDGET_SCROLL_LIST_H
#define TUI_WIDGET_SCROLL_LIST_H

#include "tui/widget/bindings.h"
#include "tui/widget/draw.h"
#include "tui/widget/mouse.h"

/* It starts as {0}. */
typedef struct scroll_list {
    int count, chosen; /* `chosen` is 0 in an empty list */
    int top;           /* the first row in sight */
    rectangle box;

    void (*on_move)(void *state); /* optional: the user has chosen another row */
    void *state;
} scroll_list;

/* Each keeps `chosen` within the list, and neither calls `moved`. */
void scroll_list_set(scroll_list *list, int count, int chosen);
void scroll_list_layout(scroll_list *list, rectangle box, int count);

void scroll_list_move(scroll_list *list, int64_t by);

/* Up, down, j, k, the page keys, Home, End, g and G. */
keymap scroll_list_keymap(scroll_list *list, const char *title);

/* A click chooses a row, and the wheel moves. Returns whether the mouse was on a row. */
bool scroll_list_mouse(scroll_list *list, mouse_event m);

/* "3/40", or nothing if all is in sight. */
scree_short_text scroll_list_label(const scroll_list *list);

#endif
