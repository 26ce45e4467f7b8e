/* Drawing on ncurses' screen. Everything is cut to its box, which may be empty, and all text is made safe. */

#ifndef TUI_WIDGET_DRAW_H
#define TUI_WIDGET_DRAW_H

#include "core/number.h"
#include "term/cells.h"
#include "tui/widget/colour_pairs.h"

typedef struct canvas {
    term_mode mode;
    colour_pairs *pairs;
    term_mode richest_mode; /* that the mode may be changed to */
} canvas;

/* In cells. */
typedef struct rectangle {
    int x, y, width, height;
} rectangle;

/* Text keeps the theme's own colours, with a few accents that read on light and dark alike. */
typedef enum { STYLE_PLAIN, STYLE_FAINT, STYLE_STRONG, STYLE_CHOSEN, STYLE_KEY, STYLE_GOOD, STYLE_BAD } style;

/* Each cuts a part off one side of `box`, as much as there is, and returns it. */
rectangle cut_top(rectangle *box, int rows);
rectangle cut_bottom(rectangle *box, int rows);
rectangle cut_left(rectangle *box, int columns);
rectangle cut_right(rectangle *box, int columns);

/* What is left inside margins at the sides, and at the top and bottom. */
rectangle inset(rectangle box, int columns, int rows);

/* A box of at most this size in the middle of another. */
rectangle centred(rectangle box, int width, int height);

/* One of the equal tiles that fill the middle of a box, counted row by row. */
rectangle tile_at(rectangle box, int across, int down, int index);

static inline bool rectangle_contains(rectangle box, int x, int y)
{
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

/* The first if the locale can show it. */
const char *symbol(const char *unicode, const char *ascii);

/* "a · b", or the one that is not empty. */
scree_short_text join_labels(scree_short_text a, scree_short_text b);

void draw_fill(const canvas *c, rectangle box, style s);

/* Each writes at one end of a line, and cuts what it has used off the line. */
void draw_text(const canvas *c, rectangle *line, style s, const char *text);
void draw_text_right(const canvas *c, rectangle *line, style s, const char *text);

/* Wraps text from the top of a box, and returns the rows that all of it takes. */
int draw_paragraph(const canvas *c, rectangle box, style s, const char *text);
int paragraph_rows(const char *text, int columns);

/* A short paragraph in the middle of an empty box. */
void draw_notice(const canvas *c, rectangle box, style s, const char *text);

/* A border with a title at its left and, if there is room, a remark at its right. Returns the inside. */
rectangle draw_border(const canvas *c, rectangle box, const char *title, const char *remark);

/* A frame over whatever is in the middle of `box`. Returns the room for text, which is at most the size asked for. */
rectangle draw_pop_up(const canvas *c, rectangle box, const char *title, const char *remark, int columns, int rows);

/* A line across a frame, from a row of its inside. */
void draw_divider(const canvas *c, rectangle line, const char *title);

void draw_progress_bar(const canvas *c, rectangle line, double share);

/* In the middle of the box. */
void draw_cells(const canvas *c, rectangle box, const term_cells *cells);

#endif
