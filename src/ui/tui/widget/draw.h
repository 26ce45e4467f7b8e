/* Drawing on ncurses' screen. Everything is clipped to its box, which may be empty, and control characters in text are
 * made harmless. */

#ifndef TUI_WIDGET_DRAW_H
#define TUI_WIDGET_DRAW_H

#include "core/number.h"
#include "term/cells.h"
#include "tui/widget/colour_pairs.h"

/* How colours are drawn. */
typedef struct canvas {
    term_mode mode;
    colour_pairs *pairs;
    term_mode richest_mode; /* the best mode that the user may switch to */
} canvas;

/* In character cells, from the top left of the terminal. */
typedef struct rectangle {
    int x, y, width, height;
} rectangle;

/* Text keeps the colours of the terminal's theme, with a few accents that are legible on light and dark backgrounds. */
typedef enum { STYLE_PLAIN, STYLE_FAINT, STYLE_STRONG, STYLE_CHOSEN, STYLE_KEY, STYLE_GOOD, STYLE_BAD } style;

/* Each removes a strip from one side of `box` and returns it. The strip is smaller than asked for if the box is. */
rectangle cut_top(rectangle *box, int rows);
rectangle cut_bottom(rectangle *box, int rows);
rectangle cut_left(rectangle *box, int columns);
rectangle cut_right(rectangle *box, int columns);

/* The box less `columns` at each side, and `rows` at the top and at the bottom. */
rectangle inset(rectangle box, int columns, int rows);

/* A box of at most this size in the middle of another. */
rectangle centred(rectangle box, int width, int height);

/* Divides a box into `across` by `down` equal tiles, centred in it, and returns one. Tiles are counted row by row. */
rectangle tile_at(rectangle box, int across, int down, int index);

static inline bool rectangle_contains(rectangle box, int x, int y)
{
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

/* `unicode` in a UTF-8 locale, and otherwise `ascii`. */
const char *symbol(const char *unicode, const char *ascii);

/* "a · b", or just one of them if the other is empty. */
scree_short_text join_labels(scree_short_text a, scree_short_text b);

void draw_fill(const canvas *c, rectangle box, style s);

/* These write at the left and the right end of a line, and remove the cells that they use from `line`. */
void draw_text(const canvas *c, rectangle *line, style s, const char *text);
void draw_text_right(const canvas *c, rectangle *line, style s, const char *text);

/* Draws wrapped text from the top of a box. Returns how many rows the whole text needs, even if the box has fewer. */
int draw_paragraph(const canvas *c, rectangle box, style s, const char *text);
int paragraph_rows(const char *text, int columns);

/* A short paragraph in the middle of an empty box. */
void draw_notice(const canvas *c, rectangle box, style s, const char *text);

/* A border with a title at the top left and, if there is room, a remark at the top right. Returns the inside. */
rectangle draw_border(const canvas *c, rectangle box, const char *title, const char *remark);

/* What a pop-up's border and padding add to the size of its text. */
enum { POP_UP_EXTRA_COLUMNS = 6, POP_UP_EXTRA_ROWS = 4 };

/* Clears the middle of `box` and draws a border there. Returns the room for text, at most `columns` by `rows`. */
rectangle draw_pop_up(const canvas *c, rectangle box, const char *title, const char *remark, int columns, int rows);

/* A titled line that joins the two sides of a border. `line` is a row of the border's inside. */
void draw_divider(const canvas *c, rectangle line, const char *title);

/* `share` is the part that is done, from 0 to 1. */
void draw_progress_bar(const canvas *c, rectangle line, double share);

/* Draws a picture's cells in the middle of the box. */
void draw_cells(const canvas *c, rectangle box, const term_cells *cells);

#endif
