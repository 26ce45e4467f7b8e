#include "tui/shelf_draw.h"

#include "core/words.h"
#include "run/pool.h"
#include "term/text.h"

#include <string.h>

enum {
    GAP = 2,
    MARGIN = 2,
    CAPTION_ROWS = 2,
    ROOMY_ROWS = 12,
    LEAST_TILE_COLUMNS = 19,
    MOST_ACROSS = 8,
    MOST_DOWN = 8
};

style state_style(const char *state)
{
    static const style styles[] = {STYLE_STRONG, STYLE_GOOD, STYLE_KEY, STYLE_FAINT, STYLE_BAD, STYLE_BAD};
    return styles[scree_word_find("done running skipped failed unreadable", state) + 1];
}

slide_order row_picture(const roster_row *row)
{
    return (slide_order){row->run, row->point, .edition = row->state[0]};
}

static void draw_margin(const canvas *c, rectangle *line, bool chosen, bool marked)
{
    draw_fill(c, *line, chosen ? STYLE_CHOSEN : STYLE_PLAIN);
    draw_text(c, line, chosen ? STYLE_CHOSEN : STYLE_PLAIN, chosen ? symbol("▸", ">") : " ");
    draw_text(c, line, chosen ? STYLE_CHOSEN : STYLE_KEY, marked ? "*" : " ");
}

int table_width(const shelf *s)
{
    int width = MARGIN;
    for (size_t i = 0; i < s->roster.column_count; i++)
        width += s->widths[i] + GAP;
    return width;
}

/* The first column stays, and those after it give way until the one that is sorted by is in sight. */
static size_t second_column(const shelf *s)
{
    int needed = MARGIN + s->widths[0];
    size_t second = (size_t)scree_bound((int64_t)s->column, 1, (int64_t)s->roster.column_count - 1);
    for (needed += GAP + s->widths[second]; second > 1 && needed + GAP + s->widths[second - 1] <= s->rows.box.width;)
        needed += GAP + s->widths[--second];
    return second;
}

/* Cuts a column's place off the line. A number is never shown in part, so the place may be empty. */
static rectangle cut_column(const shelf *s, rectangle *line, size_t column)
{
    rectangle place = cut_left(line, s->widths[column]);
    cut_left(line, GAP);
    if (place.width < s->widths[column] && s->roster.columns[column].kind != ROSTER_TEXT)
        place.width = 0;
    return place;
}

static size_t next_column(const shelf *s, size_t column)
{
    return column ? column + 1 : second_column(s);
}

static void draw_value(const shelf *s, rectangle place, size_t column, style st, const char *text)
{
    (s->roster.columns[column].kind == ROSTER_TEXT ? draw_text : draw_text_right)(&s->workstation->canvas, &place, st,
                                                                                  text);
}

static void draw_headings(const shelf *s, rectangle line)
{
    cut_left(&line, MARGIN);
    for (size_t i = 0; i < s->roster.column_count; i = next_column(s, i)) {
        const char *order = i != s->column ? "" : s->descending ? symbol("▾", "v") : symbol("▴", "^");
        draw_value(s, cut_column(s, &line, i), i, *order ? STYLE_KEY : STYLE_FAINT,
                   scree_label_of("%s%s", s->roster.columns[i].title, order).text);
    }
}

int table_heading_at(const shelf *s, int x, int y)
{
    rectangle line = {s->rows.box.x, s->rows.box.y - 1, s->rows.box.width, 1};
    cut_left(&line, MARGIN);
    for (size_t i = 0; i < s->roster.column_count; i = next_column(s, i))
        if (contains(cut_column(s, &line, i), x, y))
            return (int)i;
    return -1;
}

static void draw_row(const shelf *s, rectangle line, int index, bool marked)
{
    const roster_row *row = &s->roster.rows[index];
    bool chosen = index == s->rows.chosen;
    draw_margin(&s->workstation->canvas, &line, chosen, marked);
    for (size_t i = 0; i < s->roster.column_count; i = next_column(s, i))
        draw_value(s, cut_column(s, &line, i), i,
                   chosen                       ? STYLE_CHOSEN
                   : s->roster.columns[i].state ? state_style(row->state)
                                                : STYLE_PLAIN,
                   roster_text(&s->roster, row, i, &(scree_label){0}));
}

void table_draw(shelf *s, rectangle box, int64_t marked)
{
    rectangle headings = cut_top(&box, 1);
    scroller_place(&s->rows, box, (int)s->roster.count);
    draw_headings(s, headings);
    for (int row = s->rows.top; row < s->rows.count && box.height; row++)
        draw_row(s, cut_top(&box, 1), row, row == marked);
}

/* The slide that has this picture, or else the one that has been out of sight longest. */
static slide *slide_for(thumbnails *t, const roster_row *row)
{
    size_t best = 0;
    for (size_t i = 0; i < MOST_THUMBNAILS; i++) {
        bool has = slide_is_of(&t->slides[i], row->run, row->point);
        if (has || t->seen[i] < t->seen[best])
            best = i;
        if (has)
            break;
    }
    if (!slide_is_of(&t->slides[best], row->run, row->point))
        slide_clear(&t->slides[best]);
    t->seen[best] = t->drawings;
    return &t->slides[best];
}

static int count_coming(const thumbnails *t)
{
    int count = 0;
    for (size_t i = 0; i < MOST_THUMBNAILS; i++)
        count += t->slides[i].coming != NULL;
    return count;
}

/* Under the name stands what is wrong, or else what the shelf is sorted by. */
static void draw_caption(const shelf *s, rectangle box, int index, bool marked)
{
    const canvas *c = &s->workstation->canvas;
    const roster_row *row = &s->roster.rows[index];
    rectangle name = cut_top(&box, 1);
    bool chosen = index == s->rows.chosen, done = strcmp(row->state, "done") == 0;
    style st = chosen ? STYLE_CHOSEN : STYLE_PLAIN;
    draw_fill(c, name, st);
    draw_text(c, &name, st, chosen ? symbol("▸", ">") : "");
    draw_text(c, &name, chosen ? st : STYLE_KEY, marked ? "*" : "");
    name = centred(name, term_width(row->label), 1);
    draw_text(c, &name, st, row->label);

    size_t column = (size_t)scree_min((int64_t)s->column, (int64_t)s->roster.column_count - 1);
    bool titled = s->roster.columns[column].kind == ROSTER_COUNT || s->roster.columns[column].kind == ROSTER_REAL;
    scree_label note = scree_label_of("%s%s%s", titled ? s->roster.columns[column].title : "", titled ? " " : "",
                                      roster_text(&s->roster, row, column, &(scree_label){0}));
    box = centred(box, term_width(done ? note.text : row->state), 1);
    draw_text(c, &box, done ? STYLE_FAINT : state_style(row->state), done ? note.text : row->state);
}

/* Few pictures are asked for at a time, so that the pool is never far behind the keys. */
static void draw_thumbnail(thumbnails *t, const shelf *s, rectangle box, const roster_row *row)
{
    if (!row->points) {
        draw_notice(&s->workstation->canvas, box, STYLE_FAINT, "no picture");
        return;
    }
    slide *picture = slide_for(t, row);
    if (picture->coming || count_coming(t) < pool_threads())
        slide_ask(picture, s->workstation, row_picture(row), box);
    slide_draw(picture, &s->workstation->canvas, box);
}

static rectangle tile_at(const thumbnails *t, int place)
{
    int width = t->box.width / t->across, height = t->box.height / t->down;
    rectangle all = centred(t->box, width * t->across, height * t->down);
    return (rectangle){all.x + place % t->across * width, all.y + place / t->across * height, width, height};
}

/* Tiles grow with the terminal, but more slowly, and their pictures are near to square. */
static void lay_out(thumbnails *t, shelf *s, rectangle box)
{
    int width = LEAST_TILE_COLUMNS + (int)scree_max(box.width - 78, 0) / 9;
    int height = (width - GAP) / 2 + CAPTION_ROWS;
    t->box = box;
    t->across = (int)scree_bound(box.width / width, 1, MOST_ACROSS);
    t->down = (int)scree_bound((box.height + height / 2) / height, 1, MOST_DOWN);
    int line = s->rows.chosen / t->across, lines = (int)scree_ceil_div(s->rows.count, t->across);
    s->first_line = (int)scree_bound(scree_min(s->first_line, lines - t->down), scree_max(line - t->down + 1, 0), line);
}

void grid_draw(thumbnails *t, shelf *s, rectangle box, int64_t marked)
{
    lay_out(t, s, box);
    t->drawings++;
    int first = s->first_line * t->across;
    for (int place = 0; place < t->across * t->down && first + place < s->rows.count; place++) {
        rectangle tile = inset(tile_at(t, place), GAP / 2, 0);
        cut_bottom(&tile, tile.height > ROOMY_ROWS);
        draw_caption(s, cut_bottom(&tile, CAPTION_ROWS), first + place, first + place == marked);
        draw_thumbnail(t, s, tile, &s->roster.rows[first + place]);
    }
    for (size_t i = 0; i < MOST_THUMBNAILS; i++)
        if (t->seen[i] != t->drawings)
            slide_stop(&t->slides[i]);
}

int grid_row_at(const thumbnails *t, const shelf *s, int x, int y)
{
    int first = s->first_line * t->across;
    for (int place = 0; place < t->across * t->down && first + place < s->rows.count; place++)
        if (contains(tile_at(t, place), x, y))
            return first + place;
    return -1;
}

void thumbnails_clear(thumbnails *t)
{
    for (size_t i = 0; i < MOST_THUMBNAILS; i++)
        slide_clear(&t->slides[i]);
}
