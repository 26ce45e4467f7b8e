#include "tui/runs/table.h"

/* The space between columns, and the space at the left for the signs of the chosen and the marked row. */
enum { GAP = 2, GUTTER = 2 };

static void draw_gutter(const canvas *c, rectangle *line, bool chosen, bool marked)
{
    draw_fill(c, *line, chosen ? STYLE_CHOSEN : STYLE_PLAIN);
    draw_text(c, line, chosen ? STYLE_CHOSEN : STYLE_PLAIN, chosen ? symbol("▸", ">") : " ");
    draw_text(c, line, chosen ? STYLE_CHOSEN : STYLE_KEY, marked ? "*" : " ");
}

int run_list_table_width(const run_list *list)
{
    int width = GUTTER;
    for (size_t i = 0; i < list->table.column_count; i++)
        width += list->widths[i] + GAP;
    return width;
}

/* Which column is drawn second. The first is always shown, and those after it are skipped as far as is needed to bring
 * the sort column into sight. */
static size_t second_column(const run_list *list)
{
    size_t second = (size_t)scree_clamp_int((int64_t)list->column, 1, (int64_t)list->table.column_count - 1);
    int needed = GUTTER + list->widths[0] + GAP + list->widths[second];
    while (second > 1 && needed + GAP + list->widths[second - 1] <= list->rows.box.width) {
        second--;
        needed += GAP + list->widths[second];
    }
    return second;
}

/* Removes a column's cells from the line and returns them. A number is never shown in part, so the result is empty for
 * a numeric column that does not fit. */
static rectangle cut_column(const run_list *list, rectangle *line, size_t column)
{
    rectangle place = cut_left(line, list->widths[column]);
    cut_left(line, GAP);
    if (place.width < list->widths[column] && list->table.columns[column].kind != RUN_TABLE_TEXT)
        place.width = 0;
    return place;
}

static size_t next_column(const run_list *list, size_t column)
{
    return column ? column + 1 : second_column(list);
}

/* Text is aligned left, and numbers right. */
static void draw_value(const run_list *list, rectangle place, size_t column, style s, const char *text)
{
    const canvas *c = &list->workstation->canvas;
    if (list->table.columns[column].kind == RUN_TABLE_TEXT)
        draw_text(c, &place, s, text);
    else
        draw_text_right(c, &place, s, text);
}

static void draw_headings(const run_list *list, rectangle line)
{
    cut_left(&line, GUTTER);
    for (size_t i = 0; i < list->table.column_count; i = next_column(list, i)) {
        const char *arrow = "";
        if (i == list->column)
            arrow = list->descending ? symbol("▾", "v") : symbol("▴", "^");
        draw_value(list, cut_column(list, &line, i), i, *arrow ? STYLE_KEY : STYLE_FAINT,
                   scree_short_printf("%s%s", list->table.columns[i].title, arrow).text);
    }
}

int run_list_table_heading_at(const run_list *list, int x, int y)
{
    rectangle line = {list->rows.box.x, list->rows.box.y - 1, list->rows.box.width, 1};
    cut_left(&line, GUTTER);
    for (size_t i = 0; i < list->table.column_count; i = next_column(list, i))
        if (rectangle_contains(cut_column(list, &line, i), x, y))
            return (int)i;
    return -1;
}

static void draw_row(const run_list *list, rectangle line, int index, bool marked)
{
    const run_table_row *row = &list->table.rows[index];
    bool chosen = index == list->rows.chosen;
    draw_gutter(&list->workstation->canvas, &line, chosen, marked);
    for (size_t i = 0; i < list->table.column_count; i = next_column(list, i)) {
        style s = list->table.columns[i].state ? run_state_style(row->state) : STYLE_PLAIN;
        scree_short_text storage = {0};
        const char *text = run_table_text(&list->table, row, i, &storage);
        draw_value(list, cut_column(list, &line, i), i, chosen ? STYLE_CHOSEN : s, text);
    }
}

void run_list_table_draw(run_list *list, rectangle box, int64_t marked)
{
    rectangle headings = cut_top(&box, 1);
    scroll_list_layout(&list->rows, box, (int)list->table.count);
    draw_headings(list, headings);
    for (int row = list->rows.top; row < list->rows.count && box.height; row++)
        draw_row(list, cut_top(&box, 1), row, row == marked);
}
