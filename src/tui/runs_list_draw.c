#include "tui/runs_list_draw.h"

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

picture_order row_picture(const roster_row *row)
{
    return (picture_order){row->run, row->point, .edition = row->state[0]};
}

static void draw_margin(const canvas *c, rectangle *line, bool chosen, bool marked)
{
    draw_fill(c, *line, chosen ? STYLE_CHOSEN : STYLE_PLAIN);
    draw_text(c, line, chosen ? STYLE_CHOSEN : STYLE_PLAIN, chosen ? symbol("▸", ">") : " ");
    draw_text(c, line, chosen ? STYLE_CHOSEN : STYLE_KEY, marked ? "*" : " ");
}

int table_width(const run_list *l)
{
    int width = MARGIN;
    for (size_t i = 0; i < l->roster.column_count; i++)
        width += l->widths[i] + GAP;
    return width;
}

/* The first column stays, and those after it give way until the one that is sorted by is in sight. */
static size_t second_column(const run_list *l)
{
    int needed = MARGIN + l->widths[0];
    size_t second = (size_t)scree_bound((int64_t)l->column, 1, (int64_t)l->roster.column_count - 1);
    for (needed += GAP + l->widths[second]; second > 1 && needed + GAP + l->widths[second - 1] <= l->rows.box.width;)
        needed += GAP + l->widths[--second];
    return second;
}

/* Cuts a column's place off the line. A number is never shown in part, so the place may be empty. */
static rectangle cut_column(const run_list *l, rectangle *line, size_t column)
{
    rectangle place = cut_left(line, l->widths[column]);
    cut_left(line, GAP);
    if (place.width < l->widths[column] && l->roster.columns[column].kind != ROSTER_TEXT)
        place.width = 0;
    return place;
}

static size_t next_column(const run_list *l, size_t column)
{
    return column ? column + 1 : second_column(l);
}

static void draw_value(const run_list *l, rectangle place, size_t column, style st, const char *text)
{
    (l->roster.columns[column].kind == ROSTER_TEXT ? draw_text : draw_text_right)(&l->workstation->canvas, &place, st,
                                                                                  text);
}

static void draw_headings(const run_list *l, rectangle line)
{
    cut_left(&line, MARGIN);
    for (size_t i = 0; i < l->roster.column_count; i = next_column(l, i)) {
        const char *order = i != l->column ? "" : l->descending ? symbol("▾", "v") : symbol("▴", "^");
        draw_value(l, cut_column(l, &line, i), i, *order ? STYLE_KEY : STYLE_FAINT,
                   scree_label_of("%s%s", l->roster.columns[i].title, order).text);
    }
}

int table_heading_at(const run_list *l, int x, int y)
{
    rectangle line = {l->rows.box.x, l->rows.box.y - 1, l->rows.box.width, 1};
    cut_left(&line, MARGIN);
    for (size_t i = 0; i < l->roster.column_count; i = next_column(l, i))
        if (contains(cut_column(l, &line, i), x, y))
            return (int)i;
    return -1;
}

static void draw_row(const run_list *l, rectangle line, int index, bool marked)
{
    const roster_row *row = &l->roster.rows[index];
    bool chosen = index == l->rows.chosen;
    draw_margin(&l->workstation->canvas, &line, chosen, marked);
    for (size_t i = 0; i < l->roster.column_count; i = next_column(l, i))
        draw_value(l, cut_column(l, &line, i), i,
                   chosen                       ? STYLE_CHOSEN
                   : l->roster.columns[i].state ? state_style(row->state)
                                                : STYLE_PLAIN,
                   roster_text(&l->roster, row, i, &(scree_label){0}));
}

void table_draw(run_list *l, rectangle box, int64_t marked)
{
    rectangle headings = cut_top(&box, 1);
    scroller_place(&l->rows, box, (int)l->roster.count);
    draw_headings(l, headings);
    for (int row = l->rows.top; row < l->rows.count && box.height; row++)
        draw_row(l, cut_top(&box, 1), row, row == marked);
}

/* The picture that has this picture, or else the one that has been out of sight longest. */
static run_picture *picture_for(thumbnails *t, const roster_row *row)
{
    size_t best = 0;
    for (size_t i = 0; i < MOST_THUMBNAILS; i++) {
        bool has = run_picture_is_of(&t->pictures[i], row->run, row->point);
        if (has || t->seen[i] < t->seen[best])
            best = i;
        if (has)
            break;
    }
    if (!run_picture_is_of(&t->pictures[best], row->run, row->point))
        run_picture_clear(&t->pictures[best]);
    t->seen[best] = t->drawings;
    return &t->pictures[best];
}

static int count_coming(const thumbnails *t)
{
    int count = 0;
    for (size_t i = 0; i < MOST_THUMBNAILS; i++)
        count += t->pictures[i].coming != NULL;
    return count;
}

/* Under the name stands what is wrong, or else what the list is sorted by. */
static void draw_caption(const run_list *l, rectangle box, int index, bool marked)
{
    const canvas *c = &l->workstation->canvas;
    const roster_row *row = &l->roster.rows[index];
    rectangle name = cut_top(&box, 1);
    bool chosen = index == l->rows.chosen, done = strcmp(row->state, "done") == 0;
    style st = chosen ? STYLE_CHOSEN : STYLE_PLAIN;
    draw_fill(c, name, st);
    draw_text(c, &name, st, chosen ? symbol("▸", ">") : "");
    draw_text(c, &name, chosen ? st : STYLE_KEY, marked ? "*" : "");
    name = centred(name, term_width(row->label), 1);
    draw_text(c, &name, st, row->label);

    size_t column = (size_t)scree_min((int64_t)l->column, (int64_t)l->roster.column_count - 1);
    bool titled = l->roster.columns[column].kind == ROSTER_COUNT || l->roster.columns[column].kind == ROSTER_REAL;
    scree_label note = scree_label_of("%s%s%s", titled ? l->roster.columns[column].title : "", titled ? " " : "",
                                      roster_text(&l->roster, row, column, &(scree_label){0}));
    box = centred(box, term_width(done ? note.text : row->state), 1);
    draw_text(c, &box, done ? STYLE_FAINT : state_style(row->state), done ? note.text : row->state);
}

/* Few pictures are asked for at a time, so that the pool is never far behind the keys. */
static void draw_thumbnail(thumbnails *t, const run_list *l, rectangle box, const roster_row *row)
{
    if (!row->points) {
        draw_notice(&l->workstation->canvas, box, STYLE_FAINT, "no picture");
        return;
    }
    run_picture *picture = picture_for(t, row);
    if (picture->coming || count_coming(t) < pool_threads())
        run_picture_ask(picture, l->workstation, row_picture(row), box);
    run_picture_draw(picture, &l->workstation->canvas, box);
}

static rectangle tile_at(const thumbnails *t, int place)
{
    int width = t->box.width / t->across, height = t->box.height / t->down;
    rectangle all = centred(t->box, width * t->across, height * t->down);
    return (rectangle){all.x + place % t->across * width, all.y + place / t->across * height, width, height};
}

/* Tiles grow with the terminal, but more slowly, and their pictures are near to square. */
static void lay_out(thumbnails *t, run_list *l, rectangle box)
{
    int width = LEAST_TILE_COLUMNS + (int)scree_max(box.width - 78, 0) / 9;
    int height = (width - GAP) / 2 + CAPTION_ROWS;
    t->box = box;
    t->across = (int)scree_bound(box.width / width, 1, MOST_ACROSS);
    t->down = (int)scree_bound((box.height + height / 2) / height, 1, MOST_DOWN);
    int line = l->rows.chosen / t->across, lines = (int)scree_ceil_div(l->rows.count, t->across);
    l->first_line = (int)scree_bound(scree_min(l->first_line, lines - t->down), scree_max(line - t->down + 1, 0), line);
}

void grid_draw(thumbnails *t, run_list *l, rectangle box, int64_t marked)
{
    lay_out(t, l, box);
    t->drawings++;
    int first = l->first_line * t->across;
    for (int place = 0; place < t->across * t->down && first + place < l->rows.count; place++) {
        rectangle tile = inset(tile_at(t, place), GAP / 2, 0);
        cut_bottom(&tile, tile.height > ROOMY_ROWS);
        draw_caption(l, cut_bottom(&tile, CAPTION_ROWS), first + place, first + place == marked);
        draw_thumbnail(t, l, tile, &l->roster.rows[first + place]);
    }
    for (size_t i = 0; i < MOST_THUMBNAILS; i++)
        if (t->seen[i] != t->drawings)
            run_picture_stop(&t->pictures[i]);
}

int grid_row_at(const thumbnails *t, const run_list *l, int x, int y)
{
    int first = l->first_line * t->across;
    for (int place = 0; place < t->across * t->down && first + place < l->rows.count; place++)
        if (contains(tile_at(t, place), x, y))
            return first + place;
    return -1;
}

void thumbnails_clear(thumbnails *t)
{
    for (size_t i = 0; i < MOST_THUMBNAILS; i++)
        run_picture_clear(&t->pictures[i]);
}
