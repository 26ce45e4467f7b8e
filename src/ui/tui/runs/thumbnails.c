#include "tui/runs/thumbnails.h"

#include "host/thread_pool.h"
#include "term/text.h"

#include <string.h>

enum { GAP = 2, CAPTION_ROWS = 2, TALL_TILE_ROWS = 12, MIN_TILE_COLUMNS = 19, MAX_ACROSS = 8, MAX_DOWN = 8 };

/* The place that has this row's picture, or else the one that has been out of sight longest. */
static run_picture *picture_for(thumbnail_tiles *tiles, const run_table_row *row)
{
    size_t best = 0;
    for (size_t i = 0; i < MAX_THUMBNAILS; i++) {
        bool has = run_picture_is_of(&tiles->pictures[i], row->run, row->point);
        if (has || tiles->last_drawn[i] < tiles->last_drawn[best])
            best = i;
        if (has)
            break;
    }
    if (!run_picture_is_of(&tiles->pictures[best], row->run, row->point))
        run_picture_clear(&tiles->pictures[best]);
    tiles->last_drawn[best] = tiles->draw_count;
    return &tiles->pictures[best];
}

static int count_pending(const thumbnail_tiles *tiles)
{
    int count = 0;
    for (size_t i = 0; i < MAX_THUMBNAILS; i++)
        count += tiles->pictures[i].pending != NULL;
    return count;
}

/* Under the name stands what is wrong, or else what the list is sorted by. */
static void draw_caption(const run_list *list, rectangle box, int index, bool marked)
{
    const canvas *c = &list->workstation->canvas;
    const run_table_row *row = &list->table.rows[index];
    rectangle name = cut_top(&box, 1);
    bool chosen = index == list->rows.chosen, done = strcmp(row->state, "done") == 0;
    style s = chosen ? STYLE_CHOSEN : STYLE_PLAIN;
    draw_fill(c, name, s);
    draw_text(c, &name, s, chosen ? symbol("▸", ">") : "");
    draw_text(c, &name, chosen ? s : STYLE_KEY, marked ? "*" : "");
    name = centred(name, term_width(row->label), 1);
    draw_text(c, &name, s, row->label);

    size_t column = (size_t)scree_min((int64_t)list->column, (int64_t)list->table.column_count - 1);
    bool titled =
        list->table.columns[column].kind == RUN_TABLE_COUNT || list->table.columns[column].kind == RUN_TABLE_REAL;
    scree_short_text note =
        scree_short_printf("%s%s%s", titled ? list->table.columns[column].title : "", titled ? " " : "",
                           run_table_text(&list->table, row, column, &(scree_short_text){0}));
    box = centred(box, term_width(done ? note.text : row->state), 1);
    draw_text(c, &box, done ? STYLE_FAINT : run_state_style(row->state), done ? note.text : row->state);
}

/* Few pictures are asked for at a time, so that the pool is never far behind the keys. */
static void draw_thumbnail(thumbnail_tiles *tiles, const run_list *list, rectangle box, const run_table_row *row)
{
    if (!row->points) {
        draw_notice(&list->workstation->canvas, box, STYLE_FAINT, "no picture");
        return;
    }
    run_picture *picture = picture_for(tiles, row);
    if (picture->pending || count_pending(tiles) < pool_threads())
        run_picture_request(picture, list->workstation, row_picture_request(row), box);
    int rows = run_picture_info(picture).rows;
    /* A wide picture rests on its caption. */
    run_picture_draw(picture, &list->workstation->canvas, rows ? cut_bottom(&box, rows) : box);
}

/* Tiles grow with the terminal, but more slowly, and their pictures are near to square. */
static void lay_out(thumbnail_tiles *tiles, run_list *list, rectangle box)
{
    int width = MIN_TILE_COLUMNS + (int)scree_max(box.width - 78, 0) / 9;
    int height = (width - GAP) / 2 + CAPTION_ROWS;
    tiles->box = box;
    tiles->across = (int)scree_clamp_int(box.width / width, 1, MAX_ACROSS);
    tiles->down = (int)scree_clamp_int((box.height + height / 2) / height, 1, MAX_DOWN);
    int line = list->rows.chosen / tiles->across, lines = (int)scree_ceil_div(list->rows.count, tiles->across);
    list->first_tile_row = (int)scree_clamp_int(scree_min(list->first_tile_row, lines - tiles->down),
                                                scree_max(line - tiles->down + 1, 0), line);
}

void thumbnails_draw(thumbnail_tiles *tiles, run_list *list, rectangle box, int64_t marked)
{
    lay_out(tiles, list, box);
    tiles->draw_count++;
    int first = list->first_tile_row * tiles->across;
    for (int place = 0; place < tiles->across * tiles->down && first + place < list->rows.count; place++) {
        rectangle tile = inset(tile_at(tiles->box, tiles->across, tiles->down, place), GAP / 2, 0);
        cut_bottom(&tile, tile.height > TALL_TILE_ROWS);
        draw_caption(list, cut_bottom(&tile, CAPTION_ROWS), first + place, first + place == marked);
        draw_thumbnail(tiles, list, tile, &list->table.rows[first + place]);
    }
    for (size_t i = 0; i < MAX_THUMBNAILS; i++)
        if (tiles->last_drawn[i] != tiles->draw_count)
            run_picture_stop(&tiles->pictures[i]);
}

int thumbnails_row_at(const thumbnail_tiles *tiles, const run_list *list, int x, int y)
{
    int first = list->first_tile_row * tiles->across;
    for (int place = 0; place < tiles->across * tiles->down && first + place < list->rows.count; place++)
        if (rectangle_contains(tile_at(tiles->box, tiles->across, tiles->down, place), x, y))
            return first + place;
    return -1;
}

void thumbnails_clear(thumbnail_tiles *tiles)
{
    for (size_t i = 0; i < MAX_THUMBNAILS; i++)
        run_picture_clear(&tiles->pictures[i]);
}
