/* A list with one chosen row, which is kept in sight. Its owner holds the rows and draws them:
 *
 *     scroller_place(&s, box, count);
 *     for (int row = s.top; row < s.count && box.height; row++)
 *         draw_row(cut_top(&box, 1), row, row == s.chosen);
 */

#ifndef TUI_WIDGET_SCROLL_LIST_H
#define TUI_WIDGET_SCROLL_LIST_H

#include "tui/widget/bindings.h"
#include "tui/widget/draw.h"
#include "tui/widget/mouse.h"

/* It starts as {0}. */
typedef struct scroller {
    int count, chosen; /* `chosen` is 0 in an empty list */
    int top;           /* the first row in sight */
    rectangle box;

    void (*moved)(void *state); /* optional: the user has chosen another row */
    void *state;
} scroller;

/* Each keeps `chosen` within the list, and neither calls `moved`. */
void scroller_set(scroller *s, int count, int chosen);
void scroller_place(scroller *s, rectangle box, int count);

void scroller_move(scroller *s, int64_t by);

/* Up, down, j, k, the page keys, Home, End, g and G. */
keymap scroller_keymap(scroller *s, const char *title);

/* A click chooses a row, and the wheel moves. Returns whether the mouse was on a row. */
bool scroller_point(scroller *s, mouse m);

/* "3/40", or nothing if all is in sight. */
scree_short_text scroller_label(const scroller *s);

#endif
