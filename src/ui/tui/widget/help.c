#include "tui/widget/help.h"

#include "term/text.h"

enum { KEY_COLUMNS = 10, COLUMN_WIDTH = 40, MAX_LINES = 128, PREFERRED_ROWS = 28 };

static scree_short_text hint_key(const binding *b)
{
    return scree_short_printf("  %s ", key_label(b->keys[0]).text);
}

/* The hints that fit on the line. */
typedef struct {
    const binding *bindings[MAX_LINES];
    int count, width;
} hint_list;

/* Adds each of a keymap's hints that leaves the total width within `room`. */
static void add_hints(hint_list *hints, const keymap *map, int room)
{
    for (const binding *b = map->bindings; b->action && hints->count < MAX_LINES; b++) {
        if (!b->hint)
            continue;
        int width = term_width(hint_key(b).text) + term_width(b->hint);
        if (hints->width + width > room)
            continue;
        hints->width += width;
        hints->bindings[hints->count++] = b;
    }
}

static void draw_hint(const canvas *c, rectangle *place, const binding *b)
{
    draw_text(c, place, STYLE_KEY, hint_key(b).text);
    draw_text(c, place, STYLE_PLAIN, b->hint);
}

/* The global hints are given room first, but drawn last. */
void help_draw_hints(const canvas *c, rectangle *line, const keymap *maps, int count, int spare)
{
    hint_list hints = {0};
    int room = line->width - spare;
    add_hints(&hints, &maps[count - 1], room);
    int global_hints = hints.count;
    for (int i = 0; i < count - 1; i++)
        add_hints(&hints, &maps[i], room);

    rectangle place = cut_right(line, hints.width);
    for (int i = global_hints; i < hints.count; i++)
        draw_hint(c, &place, hints.bindings[i]);
    for (int i = 0; i < global_hints; i++)
        draw_hint(c, &place, hints.bindings[i]);
}

/* A line of the help: a title or a binding, or a blank line if both are NULL. */
typedef struct {
    const char *title;
    const binding *binding;
} help_line;

static int list_lines(const keymap *maps, int count, help_line *lines)
{
    int used = 0;
    for (const keymap *map = maps; map < maps + count && used + 2 < MAX_LINES; map++) {
        if (map->title && used)
            lines[used++] = (help_line){0};
        if (map->title)
            lines[used++] = (help_line){.title = map->title};
        for (const binding *b = map->bindings; b->action && used < MAX_LINES; b++)
            lines[used++] = (help_line){.binding = b};
    }
    return used;
}

static void draw_line(const canvas *c, rectangle line, help_line shown)
{
    if (shown.title)
        draw_text(c, &line, STYLE_STRONG, shown.title);
    if (!shown.binding)
        return;
    scree_short_text label = binding_key_names(shown.binding);
    rectangle keys = cut_left(&line, (int)scree_max(KEY_COLUMNS, term_width(label.text) + 1));
    draw_text(c, &keys, STYLE_KEY, label.text);
    draw_text(c, &line, STYLE_PLAIN, shown.binding->help);
}

/* Uses as many columns as keep the help to PREFERRED_ROWS. Where the box is too narrow for that, the columns grow to
 * the box's height, and what is still left goes on further pages. */
int help_draw(const canvas *c, rectangle box, const keymap *maps, int count, int page)
{
    help_line lines[MAX_LINES] = {0};
    int used = list_lines(maps, count, lines);
    int64_t max_rows = scree_max(box.height - 2, 1), max_columns = scree_max(box.width / COLUMN_WIDTH, 1);
    int columns = (int)scree_clamp_int(scree_ceil_div(used, scree_min(max_rows, PREFERRED_ROWS)), 1, max_columns);
    int rows = (int)scree_clamp_int(scree_ceil_div(used, columns), 1, max_rows);
    int page_lines = rows * columns;
    int pages = (int)scree_ceil_div(used, page_lines);

    const char *remark = page + 1 < pages ? "space shows more" : "Esc closes";
    box = draw_pop_up(c, box, "Keys", remark, columns * COLUMN_WIDTH, rows);
    int next = page * page_lines;
    for (int left = columns; left > 0; left--) {
        rectangle column = cut_left(&box, box.width / left);
        if (left > 1)
            cut_right(&column, 1); /* a gap before the next column */
        while (column.height && next < used)
            draw_line(c, cut_top(&column, 1), lines[next++]);
    }
    return pages;
}
