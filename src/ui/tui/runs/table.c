#include "tui/runs/table.h"

enum { GAP = 2, MARGIN = 2 };

static void draw_margin(const canvas *c, rectangle *line, bool chosen, bool marked)
{
    draw_fill(c, *line, chosen ? STYLE_CHOSEN : STYLE_PLAIN);
    draw_text(c, line, chosen ? STYLE_CHOSEN : STYLE_PLAIN, chosen ? symbol("▸", ">") : " ");
    draw_text(c, line, chosen ? STYLE_CHOSEN : STYLE_KEY, marked ? "*" : " ");
}

int table_width(const run_list *l)
{
    int width = MARGIN;
    for (size_t i = 0; i < l->run_table.column_count; i++)
        width += l->widths[i] + GAP;
    return width;
}

/* The first column stays, and those after it give way until the one that is sorted by is in sight. */
static size_t second_column(const run_list *l)
{
    int needed = MARGIN + l->widths[0];
    size_t second = (size_t)scree_clamp_int((int64_t)l->column, 1, (int64_t)l->run_table.column_count - 1);
    for (needed += GAP + l->widths[second]; second > 1 && needed + GAP + l->widths[second - 1] <= l->rows.box.width;)
        needed += GAP + l->widths[--second];
    return second;
}

/* Cuts a column's place off the line. A number is never shown in part, so the place may be empty. */
static rectangle cut_column(const run_list *l, rectangle *line, size_t column)
{
    rectangle place = cut_left(line, l->widths[column]);
    cut_left(line, GAP);
    if (place.width < l->widths[column] && l->run_table.columns[column].kind != RUN_TABLE_TEXT)
        place.width = 0;
    return place;
}

static size_t next_column(const run_list *l, size_t column)
{
    return column ? column + 1 : second_column(l);
}

static void draw_value(const run_list *l, rectangle place, size_t column, style st, const char *text)
{
    (l->run_table.columns[column].kind == RUN_TABLE_TEXT ? draw_text : draw_text_right)(&l->workstation->canvas, &place,
                                                                                        st, text);
}

static void draw_headings(const run_list *l, rectangle line)
{
    cut_left(&line, MARGIN);
    for (size_t i = 0; i < l->run_table.column_count; i = next_column(l, i)) {
        const char *order = i != l->column ? "" : l->descending ? symbol("▾", "v") : symbol("▴", "^");
        draw_value(l, cut_column(l, &line, i), i, *order ? STYLE_KEY : STYLE_FAINT,
                   scree_short_printf("%s%s", l->run_table.columns[i].title, order).text);
    }
}

int table_heading_at(const run_list *l, int x, int y)
{
    rectangle line = {l->rows.box.x, l->rows.box.y - 1, l->rows.box.width, 1};
    cut_left(&line, MARGIN);
    for (size_t i = 0; i < l->run_table.column_count; i = next_column(l, i))
        if (contains(cut_column(l, &line, i), x, y))
            return (int)i;
    return -1;
}

static void draw_row(const run_list *l, rectangle line, int index, bool marked)
{
    const run_table_row *row = &l->run_table.rows[index];
    bool chosen = index == l->rows.chosen;
    draw_margin(&l->workstation->canvas, &line, chosen, marked);
    for (size_t i = 0; i < l->run_table.column_count; i = next_column(l, i))
        draw_value(l, cut_column(l, &line, i), i,
                   chosen                          ? STYLE_CHOSEN
                   : l->run_table.columns[i].state ? state_style(row->state)
                                                   : STYLE_PLAIN,
                   run_table_text(&l->run_table, row, i, &(scree_short_text){0}));
}

void table_draw(run_list *l, rectangle box, int64_t marked)
{
    rectangle headings = cut_top(&box, 1);
    scroller_place(&l->rows, box, (int)l->run_table.count);
    draw_headings(l, headings);
    for (int row = l->rows.top; row < l->rows.count && box.height; row++)
        draw_row(l, cut_top(&box, 1), row, row == marked);
}
