#include "term/ansi.h"

#include <string.h>

/* Parameters of ECMA-48's SGR sequence, ESC [ ... m. A colour's code is one of the two bases plus an offset. */
enum { FOREGROUND = 30, BACKGROUND = 40 };
enum { EXTENDED = 8, DEFAULT_COLOUR = 9, BRIGHT = 60 };

/* What follows EXTENDED: three channels, or an index into the 256 colours. */
enum { EXTENDED_RGB = 2, EXTENDED_INDEX = 5 };

/* The 16 colours are these, and then their bright versions. */
enum { NORMAL_COLOURS = 8 };

/* Each put_ function writes at `at` and returns the new end. This one writes a number below 1000 and a semicolon. */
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
        return put_number(at, base + colour % NORMAL_COLOURS + (colour >= NORMAL_COLOURS ? BRIGHT : 0));
    at = put_number(at, base + EXTENDED);
    if (mode == TERM_256)
        return put_number(put_number(at, EXTENDED_INDEX), colour);
    at = put_number(at, EXTENDED_RGB);
    for (int shift = 16; shift >= 0; shift -= 8)
        at = put_number(at, colour >> shift & 0xFF);
    return at;
}

/* `current` holds the colours that the terminal is set to. Only those that differ are sent. */
static char *put_cell(char *at, term_mode mode, term_cell cell, term_cell *current)
{
    cell = term_cell_reuse_colours(cell, *current);
    if (cell.foreground != current->foreground || cell.background != current->background) {
        at = stpcpy(at, "\033[");
        if (cell.foreground != current->foreground)
            at = put_colour(at, mode, FOREGROUND, cell.foreground);
        if (cell.background != current->background)
            at = put_colour(at, mode, BACKGROUND, cell.background);
        at[-1] = 'm'; /* in place of the last semicolon */
        *current = cell;
    }
    if (cell.glyph >= TERM_UPPER_HALF) { /* U+2580 to U+25BF share their first two bytes in UTF-8 */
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
