/* Draws one row of the Parameters form, and the help that goes with it. */

#ifndef TUI_PROFILES_FORM_ROW_DRAW_H
#define TUI_PROFILES_FORM_ROW_DRAW_H

#include "tui/profiles/form_rows.h"
#include "tui/widget/draw.h"

/* The width of the space for the arrow on each side of a value. */
enum { ARROW_COLUMNS = 2 };

void form_row_draw(const canvas *c, rectangle line, const form_row *row, bool chosen);

/* Draws the row's help, and under it the text of form_row_describe_values. */
void form_row_draw_help(const canvas *c, rectangle box, const form_row *row);

/* Appends the values that a key accepts and its default; or, for other rows, the keystrokes that act on them. */
void form_row_describe_values(const form_row *row, scree_buffer *text);

/* The part of a row's line that holds the value, between the arrows. */
rectangle form_row_value_box(const form_row *row, rectangle line);

#endif
