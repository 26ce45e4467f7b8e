#include "tui/widget/draw.h"

#include "term/text.h"

#include <curses.h>

enum { NOTICE_COLUMNS = 72 };

/* How many of a picture's cells are handed to ncurses in one call. */
enum { SPAN_CELLS = 64 };

/* Colours below this are palette indices (tui/shell/terminfo.h). The next is 0x000100, the faintest green. */
enum { PALETTE_COLOURS = 256, FAINTEST_GREEN = 0x000100 };

static const struct {
    attr_t attributes;
    int colour; /* -1 for the terminal's default */
} STYLES[] = {
    [STYLE_PLAIN] = {A_NORMAL, -1},    [STYLE_FAINT] = {A_DIM, -1},        [STYLE_STRONG] = {A_BOLD, -1},
    [STYLE_CHOSEN] = {A_REVERSE, -1},  [STYLE_KEY] = {A_BOLD, COLOR_CYAN}, [STYLE_GOOD] = {A_NORMAL, COLOR_GREEN},
    [STYLE_BAD] = {A_BOLD, COLOR_RED},
};

rectangle cut_top(rectangle *box, int rows)
{
    rectangle part = {box->x, box->y, box->width, (int)scree_clamp_int(rows, 0, box->height)};
    box->y += part.height;
    box->height -= part.height;
    return part;
}

rectangle cut_bottom(rectangle *box, int rows)
{
    rectangle part = *box;
    *box = cut_top(&part, box->height - rows);
    return part;
}

rectangle cut_left(rectangle *box, int columns)
{
    rectangle part = {box->x, box->y, (int)scree_clamp_int(columns, 0, box->width), box->height};
    box->x += part.width;
    box->width -= part.width;
    return part;
}

rectangle cut_right(rectangle *box, int columns)
{
    rectangle part = *box;
    *box = cut_left(&part, box->width - columns);
    return part;
}

rectangle inset(rectangle box, int columns, int rows)
{
    return centred(box, box.width - 2 * columns, box.height - 2 * rows);
}

rectangle centred(rectangle box, int width, int height)
{
    cut_left(&box, (box.width - width) / 2);
    cut_top(&box, (box.height - height) / 2);
    box = cut_left(&box, width);
    return cut_top(&box, height);
}

rectangle tile_at(rectangle box, int across, int down, int index)
{
    int width = box.width / across, height = box.height / down;
    box = centred(box, width * across, height * down);
    return (rectangle){box.x + index % across * width, box.y + index / across * height, width, height};
}

const char *symbol(const char *unicode, const char *ascii)
{
    return term_is_utf8() ? unicode : ascii;
}

scree_short_text join_labels(scree_short_text a, scree_short_text b)
{
    return scree_short_printf("%s%s%s", a.text, *a.text && *b.text ? symbol(" · ", ", ") : "", b.text);
}

static void use_style(const canvas *c, style s)
{
    int pair = c->mode == TERM_ASCII ? 0 : colour_pairs_get(c->pairs, STYLES[s].colour, -1);
    attr_set(STYLES[s].attributes, 0, &pair);
}

/* Fills a box with one glyph. Borders use Unicode or ASCII glyphs, and never the terminal's alternate character set,
 * which PuTTY shows as letters. */
static void fill_with(const canvas *c, rectangle box, style s, const char *glyph)
{
    use_style(c, s);
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = box.x; x < box.x + box.width; x++)
            mvaddstr(y, x, glyph);
}

void draw_fill(const canvas *c, rectangle box, style s)
{
    fill_with(c, box, s, " ");
}

/* Draws text that has been made safe and fitted to the line, and frees it. */
static void put_text(const canvas *c, rectangle line, style s, scree_buffer *safe)
{
    use_style(c, s);
    if (line.width > 0 && line.height > 0)
        mvaddstr(line.y, line.x, scree_buffer_text(safe));
    scree_buffer_free(safe);
}

void draw_text(const canvas *c, rectangle *line, style s, const char *text)
{
    scree_buffer safe = {0};
    int width = term_fit(text, line->width, &safe);
    put_text(c, cut_left(line, width), s, &safe);
}

void draw_text_right(const canvas *c, rectangle *line, style s, const char *text)
{
    scree_buffer safe = {0};
    int width = term_fit_end(text, line->width, &safe);
    put_text(c, cut_right(line, width), s, &safe);
}

/* If `c` is NULL it only counts the rows. If the text does not fit, the box's last row ends in an ellipsis. */
int draw_paragraph(const canvas *c, rectangle box, style s, const char *text)
{
    int rows = 0;
    scree_buffer safe = {0};
    for (; *text; rows++) {
        scree_buffer_cut(&safe, 0);
        text = term_wrap(text, box.width, &safe);
        rectangle line = cut_top(&box, 1);
        if (*text && box.height == 0)
            scree_buffer_puts(&safe, symbol("…", "..."));
        if (c && line.height)
            draw_text(c, &line, s, scree_buffer_text(&safe));
    }
    scree_buffer_free(&safe);
    return rows;
}

int paragraph_rows(const char *text, int columns)
{
    return draw_paragraph(NULL, (rectangle){.width = columns}, STYLE_PLAIN, text);
}

void draw_notice(const canvas *c, rectangle box, style s, const char *text)
{
    int columns = (int)scree_min(scree_min(term_width(text), NOTICE_COLUMNS), inset(box, 1, 0).width);
    draw_paragraph(c, centred(box, columns, paragraph_rows(text, columns)), s, text);
}

/* Draws a horizontal line with a glyph at each end. Returns the part between the ends. */
static rectangle draw_edge(const canvas *c, rectangle line, const char *left, const char *right)
{
    fill_with(c, cut_left(&line, 1), STYLE_FAINT, symbol(left, "+"));
    fill_with(c, cut_right(&line, 1), STYLE_FAINT, symbol(right, "+"));
    fill_with(c, line, STYLE_FAINT, symbol("─", "-"));
    return line;
}

static void draw_label(const canvas *c, rectangle place, style s, const char *text)
{
    draw_fill(c, place, STYLE_PLAIN);
    place = inset(place, 1, 0);
    draw_text(c, &place, s, text);
}

rectangle draw_border(const canvas *c, rectangle box, const char *title, const char *remark)
{
    rectangle top = draw_edge(c, cut_top(&box, 1), "┌", "┐");
    draw_edge(c, cut_bottom(&box, 1), "└", "┘");
    fill_with(c, cut_left(&box, 1), STYLE_FAINT, symbol("│", "|"));
    fill_with(c, cut_right(&box, 1), STYLE_FAINT, symbol("│", "|"));
    draw_label(c, cut_left(&top, term_width(title) + 2), STYLE_STRONG, title);
    if (*remark && term_width(remark) + 2 < top.width)
        draw_label(c, cut_right(&top, term_width(remark) + 2), STYLE_FAINT, remark);
    return box;
}

rectangle draw_pop_up(const canvas *c, rectangle box, const char *title, const char *remark, int columns, int rows)
{
    box = centred(box, columns + POP_UP_EXTRA_COLUMNS, rows + POP_UP_EXTRA_ROWS);
    draw_fill(c, box, STYLE_PLAIN);
    box = draw_border(c, box, title, remark);
    return centred(box, (int)scree_min(columns, box.width - 2), rows);
}

void draw_divider(const canvas *c, rectangle line, const char *title)
{
    if (line.width == 0)
        return;
    line = draw_edge(c, (rectangle){line.x - 1, line.y, line.width + 2, line.height}, "├", "┤");
    draw_label(c, cut_left(&line, term_width(title) + 2), STYLE_STRONG, title);
}

void draw_progress_bar(const canvas *c, rectangle line, double share)
{
    fill_with(c, cut_left(&line, (int)(share * line.width + 0.5)), STYLE_GOOD, symbol("█", "#"));
    fill_with(c, line, STYLE_FAINT, symbol("░", "."));
}

/* In 24 bits a pure blue, 0x0000BB, would be taken for a palette index, so it gets an invisible trace of green. */
static int curses_colour(term_mode mode, uint32_t colour)
{
    if (colour == TERM_NO_COLOUR)
        return -1;
    if (mode == TERM_TRUECOLOR && colour < PALETTE_COLOURS)
        colour |= FAINTEST_GREEN;
    return (int)colour;
}

/* In a locale without half blocks, the whole cell takes the colour of its upper pixel. */
static void set_cell(const canvas *c, term_mode mode, term_cell cell, bool blocks, cchar_t *shown)
{
    if (!blocks && cell.glyph > '~')
        cell = (term_cell){' ', TERM_NO_COLOUR, cell.glyph == TERM_UPPER_HALF ? cell.foreground : cell.background};
    int pair = colour_pairs_get(c->pairs, curses_colour(mode, cell.foreground), curses_colour(mode, cell.background));
    setcchar(shown, (wchar_t[]){(wchar_t)cell.glyph, 0}, A_NORMAL, 0, &pair);
}

/* Cells are passed in spans, which ncurses simply copies. It would interpret each cell that was added by itself. */
void draw_cells(const canvas *c, rectangle box, const term_cells *cells)
{
    bool blocks = term_is_utf8();
    box = centred(box, cells->columns, cells->rows);
    use_style(c, STYLE_PLAIN); /* else the cells would take the style of the last text drawn */
    for (int row = 0; row < box.height; row++) {
        term_cell cell = {' ', TERM_NO_COLOUR, TERM_NO_COLOUR};
        for (int first = 0; first < box.width; first += SPAN_CELLS) {
            cchar_t span[SPAN_CELLS];
            int count = (int)scree_min(SPAN_CELLS, box.width - first);
            for (int i = 0; i < count; i++) {
                cell = term_cell_reuse_colours(term_cells_row(cells, row)[first + i], cell);
                set_cell(c, cells->mode, cell, blocks, &span[i]);
            }
            mvadd_wchnstr(box.y + row, box.x + first, span, count);
        }
    }
}
