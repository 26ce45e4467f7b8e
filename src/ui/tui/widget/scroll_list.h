/* A scrolling list with one chosen row, which is kept in sight. Its owner holds the rows and draws them:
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

/* Initialise it to {0}. */
typedef struct scroll_list {
    int count, chosen; /* `chosen` is 0 in an empty list */
    int top;           /* the first row in sight */
    rectangle box;     /* where it was last laid out */

    void (*on_move)(void *state); /* may be NULL; called when the user chooses another row */
    void *state;
} scroll_list;

/* Sets the number of rows and the chosen one, which is clamped to the list. It does not call `on_move`. */
void scroll_list_set(scroll_list *list, int count, int chosen);

/* Sets the box and the number of rows, and scrolls the chosen row into sight. It does not call `on_move`. */
void scroll_list_layout(scroll_list *list, rectangle box, int count);

/* Moves the choice down by some rows, or up if `by` is negative, and stops at the ends. */
void scroll_list_move(scroll_list *list, int64_t by);

/* Up, down, j, k, the page keys, Home, End, g and G. */
keymap scroll_list_keymap(scroll_list *list, const char *title);

/* A click chooses a row, and the wheel moves. Returns whether the mouse was on a row. */
bool scroll_list_mouse(scroll_list *list, mouse_event m);

/* The position in the list, such as "3/40", or "" if all the rows are in sight. */
scree_short_text scroll_list_label(const scroll_list *list);

#endif
