#include "tui/widget/help.h"

#include "term/text.h"

enum { KEY_COLUMNS = 10, COLUMN_WIDTH = 40, MAX_LINES = 128, PREFERRED_ROWS = 28 };

static scree_short_text hint_key(const binding *b)
{
    return scree_short_printf("  %s ", key_label(b->keys[0]).text);
}

void help_draw_hints(const canvas *c, rectangle *line, const keymap *maps, int count, int spare)
{
    const binding *shown[MAX_LINES];
    int used = 0, common = 0, width = 0;
    for (int i = 0; i < count; i++) {
        for (const binding *b = maps[(i + count - 1) % count].bindings; b->action && used < MAX_LINES; b++) {
            int wanted = b->hint ? term_width(hint_key(b).text) + term_width(b->hint) : 0;
            if (!wanted || width + wanted + spare > line->width)
                continue;
            width += wanted;
            shown[used++] = b;
            common += i == 0;
        }
    }
    rectangle place = cut_right(line, width);
    for (int i = 0; i < used; i++) {
        const binding *b = shown[(i + common) % used];
        draw_text(c, &place, STYLE_KEY, hint_key(b).text);
        draw_text(c, &place, STYLE_PLAIN, b->hint);
    }
}

/* A title, a binding, or with neither a gap. */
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

int help_draw(const canvas *c, rectangle box, const keymap *maps, int count, int page)
{
    help_line lines[MAX_LINES] = {0};
    int used = list_lines(maps, count, lines);
    int tallest = (int)scree_clamp_int(box.height - 2, 1, PREFERRED_ROWS);
    int columns = (int)scree_clamp_int((used + tallest - 1) / tallest, 1, scree_max(box.width / COLUMN_WIDTH, 1));
    int rows = (int)scree_clamp_int((used + columns - 1) / columns, 1, scree_max(box.height - 2, 1));
    int pages = (used + rows * columns - 1) / (rows * columns);
    box =
        draw_pop_up(c, box, "Keys", page + 1 < pages ? "space shows more" : "Esc closes", columns * COLUMN_WIDTH, rows);
    for (int next = page * rows * columns; columns > 0; columns--) {
        rectangle column = cut_left(&box, box.width / columns);
        cut_right(&column, columns > 1);
        while (column.height && next < used)
            draw_line(c, cut_top(&column, 1), lines[next++]);
    }
    return pages;
}
