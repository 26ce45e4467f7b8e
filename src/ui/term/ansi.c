#include "term/ansi.h"

#include <string.h>

/* The first code of each group in ECMA-48's SGR. */
enum { FOREGROUND = 30, BACKGROUND = 40, EXTENDED = 8, DEFAULT_COLOUR = 9, BRIGHT = 60 };

/* Each of these writes at `at` and returns the end. A number is below 1000, and is followed by a semicolon. */
static char *put_number(char *at, uint32_t number)
{
    if (number >= 100)
        *at++ = (char)('0' + number / 100);
    if (number >= 10)
        *at++ = (char)('0' + number / 10 % 10);
    *at++ = (char)('0' + number % 10);
    *at++ = ';';
    return at;
}

static char *put_colour(char *at, term_mode mode, uint32_t base, uint32_t colour)
{
    if (colour == TERM_NO_COLOUR)
        return put_number(at, base + DEFAULT_COLOUR);
    if (mode == TERM_16)
        return put_number(at, base + (colour & 7) + (colour & 8 ? BRIGHT : 0));
    at = put_number(at, base + EXTENDED);
    if (mode == TERM_256)
        return put_number(put_number(at, 5), colour);
    at = put_number(at, 2);
    for (int shift = 16; shift >= 0; shift -= 8)
        at = put_number(at, colour >> shift & 0xFF);
    return at;
}

/* `pen` has the colours in force. */
static char *put_cell(char *at, term_mode mode, term_cell cell, term_cell *current)
{
    cell = term_cell_after(cell, *current);
    if (cell.foreground != current->foreground || cell.background != current->background) {
        at = stpcpy(at, "\033[");
        if (cell.foreground != current->foreground)
            at = put_colour(at, mode, FOREGROUND, cell.foreground);
        if (cell.background != current->background)
            at = put_colour(at, mode, BACKGROUND, cell.background);
        at[-1] = 'm';
        *current = cell;
    }
    if (cell.glyph >= TERM_UPPER_HALF) { /* in UTF-8, all the blocks begin alike */
        at = stpcpy(at, "\xE2\x96");
        cell.glyph = 0x80 | (cell.glyph & 0x3F);
    }
    *at++ = (char)cell.glyph;
    return at;
}

void term_ansi_row(const term_cells *cells, int row, scree_buffer *text)
{
    term_cell current = {' ', TERM_NO_COLOUR, TERM_NO_COLOUR};
    for (int column = 0; column < cells->columns; column++) {
        char bytes[sizeof "\033[38;2;255;255;255;48;2;255;255;255m▄"];
        char *end = put_cell(bytes, cells->mode, term_cells_row(cells, row)[column], &current);
        scree_buffer_add(text, bytes, (size_t)(end - bytes));
    }
    if (cells->mode != TERM_ASCII)
        scree_buffer_puts(text, "\033[0m");
}
