#include "tui/runs/grid.h"

#include "host/thread_pool.h"
#include "term/text.h"

#include <string.h>

enum { GAP = 2, CAPTION_ROWS = 2, ROOMY_ROWS = 12, LEAST_TILE_COLUMNS = 19, MOST_ACROSS = 8, MOST_DOWN = 8 };

/* The place that has this row's picture, or else the one that has been out of sight longest. */
static run_picture *picture_for(thumbnails *t, const run_table_row *row)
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
    const run_table_row *row = &l->run_table.rows[index];
    rectangle name = cut_top(&box, 1);
    bool chosen = index == l->rows.chosen, done = strcmp(row->state, "done") == 0;
    style st = chosen ? STYLE_CHOSEN : STYLE_PLAIN;
    draw_fill(c, name, st);
    draw_text(c, &name, st, chosen ? symbol("▸", ">") : "");
    draw_text(c, &name, chosen ? st : STYLE_KEY, marked ? "*" : "");
    name = centred(name, term_width(row->label), 1);
    draw_text(c, &name, st, row->label);

    size_t column = (size_t)scree_min((int64_t)l->column, (int64_t)l->run_table.column_count - 1);
    bool titled =
        l->run_table.columns[column].kind == RUN_TABLE_COUNT || l->run_table.columns[column].kind == RUN_TABLE_REAL;
    scree_short_text note =
        scree_short_printf("%s%s%s", titled ? l->run_table.columns[column].title : "", titled ? " " : "",
                           run_table_text(&l->run_table, row, column, &(scree_short_text){0}));
    box = centred(box, term_width(done ? note.text : row->state), 1);
    draw_text(c, &box, done ? STYLE_FAINT : state_style(row->state), done ? note.text : row->state);
}

/* Few pictures are asked for at a time, so that the pool is never far behind the keys. */
static void draw_thumbnail(thumbnails *t, const run_list *l, rectangle box, const run_table_row *row)
{
    if (!row->points) {
        draw_notice(&l->workstation->canvas, box, STYLE_FAINT, "no picture");
        return;
    }
    run_picture *picture = picture_for(t, row);
    if (picture->coming || count_coming(t) < pool_threads())
        run_picture_ask(picture, l->workstation, row_picture(row), box);
    int rows = run_picture_facts(picture).rows;
    /* A wide picture rests on its caption. */
    run_picture_draw(picture, &l->workstation->canvas, rows ? cut_bottom(&box, rows) : box);
}

/* Tiles grow with the terminal, but more slowly, and their pictures are near to square. */
static void lay_out(thumbnails *t, run_list *l, rectangle box)
{
    int width = LEAST_TILE_COLUMNS + (int)scree_max(box.width - 78, 0) / 9;
    int height = (width - GAP) / 2 + CAPTION_ROWS;
    t->box = box;
    t->across = (int)scree_clamp_int(box.width / width, 1, MOST_ACROSS);
    t->down = (int)scree_clamp_int((box.height + height / 2) / height, 1, MOST_DOWN);
    int line = l->rows.chosen / t->across, lines = (int)scree_ceil_div(l->rows.count, t->across);
    l->first_line =
        (int)scree_clamp_int(scree_min(l->first_line, lines - t->down), scree_max(line - t->down + 1, 0), line);
}

void grid_draw(thumbnails *t, run_list *l, rectangle box, int64_t marked)
{
    lay_out(t, l, box);
    t->drawings++;
    int first = l->first_line * t->across;
    for (int place = 0; place < t->across * t->down && first + place < l->rows.count; place++) {
        rectangle tile = inset(tile_of(t->box, t->across, t->down, place), GAP / 2, 0);
        cut_bottom(&tile, tile.height > ROOMY_ROWS);
        draw_caption(l, cut_bottom(&tile, CAPTION_ROWS), first + place, first + place == marked);
        draw_thumbnail(t, l, tile, &l->run_table.rows[first + place]);
    }
    for (size_t i = 0; i < MOST_THUMBNAILS; i++)
        if (t->seen[i] != t->drawings)
            run_picture_stop(&t->pictures[i]);
}

int grid_row_at(const thumbnails *t, const run_list *l, int x, int y)
{
    int first = l->first_line * t->across;
    for (int place = 0; place < t->across * t->down && first + place < l->rows.count; place++)
        if (contains(tile_of(t->box, t->across, t->down, place), x, y))
            return first + place;
    return -1;
}

void thumbnails_clear(thumbnails *t)
{
    for (size_t i = 0; i < MOST_THUMBNAILS; i++)
        run_picture_clear(&t->pictures[i]);
}
