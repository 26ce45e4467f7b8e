#include "tui/runs/thumbnails.h"

#include "host/thread_pool.h"
#include "term/text.h"

#include <string.h>

enum { GAP = 2, CAPTION_ROWS = 2, MAX_ACROSS = 8, MAX_DOWN = 8 };

/* A tile that is taller than this has a blank row under its caption. */
enum { TALL_TILE_ROWS = 12 };

/* A tile has MIN_TILE_COLUMNS inside an 80-column terminal, and one more for every GROWTH_COLUMNS beyond that. */
enum { MIN_TILE_COLUMNS = 19, USUAL_COLUMNS = 78, GROWTH_COLUMNS = 9 };

/* The slot that holds this row's picture. If none does, the slot that has been out of sight longest is cleared for
 * it. */
static size_t slot_for(thumbnail_tiles *tiles, const run_table_row *row)
{
    size_t oldest = 0;
    for (size_t i = 0; i < MAX_THUMBNAILS; i++) {
        if (run_picture_is_of(&tiles->pictures[i], row->run, row->point))
            return i;
        if (tiles->last_drawn[i] < tiles->last_drawn[oldest])
            oldest = i;
    }
    run_picture_clear(&tiles->pictures[oldest]);
    return oldest;
}

static int count_pending(const thumbnail_tiles *tiles)
{
    int count = 0;
    for (size_t i = 0; i < MAX_THUMBNAILS; i++)
        count += tiles->pictures[i].pending != NULL;
    return count;
}

/* A row's value in the column that the list is sorted by. A bare number is given the column's title. */
static scree_short_text sort_value_label(const run_list *list, const run_table_row *row)
{
    const run_table *table = &list->table;
    size_t column = (size_t)scree_min((int64_t)list->column, (int64_t)table->column_count - 1);
    scree_short_text storage = {0};
    const char *value = run_table_text(table, row, column, &storage);
    if (table->columns[column].kind == RUN_TABLE_COUNT || table->columns[column].kind == RUN_TABLE_REAL)
        return scree_short_printf("%s %s", table->columns[column].title, value);
    return scree_short_printf("%s", value);
}

/* The first line is the row's name. The second is its state or, if it is done, the value that it is sorted by. */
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

    scree_short_text value = sort_value_label(list, row);
    const char *note = done ? value.text : row->state;
    box = centred(box, term_width(note), 1);
    draw_text(c, &box, done ? STYLE_FAINT : run_state_style(row->state), note);
}

/* No more pictures are requested at once than there are threads, so that no backlog builds up as the user scrolls. */
static void draw_thumbnail(thumbnail_tiles *tiles, const run_list *list, rectangle box, const run_table_row *row)
{
    if (!row->points) {
        draw_notice(&list->workstation->canvas, box, STYLE_FAINT, "no picture");
        return;
    }
    size_t slot = slot_for(tiles, row);
    tiles->last_drawn[slot] = tiles->draw_count;
    run_picture *picture = &tiles->pictures[slot];
    if (picture->pending || count_pending(tiles) < pool_threads())
        run_picture_request(picture, list->workstation, row_picture_request(row), box);
    int rows = run_picture_info(picture).rows;
    /* A picture that is shorter than its tile goes at the bottom, next to its caption. */
    run_picture_draw(picture, &list->workstation->canvas, rows ? cut_bottom(&box, rows) : box);
}

/* Chooses how many tiles go across and down, so that their pictures are nearly square, and scrolls the chosen row into
 * sight. */
static void lay_out(thumbnail_tiles *tiles, run_list *list, rectangle box)
{
    int width = MIN_TILE_COLUMNS + (int)scree_max(box.width - USUAL_COLUMNS, 0) / GROWTH_COLUMNS;
    int height = (width - GAP) / 2 + CAPTION_ROWS;
    tiles->box = box;
    tiles->across = (int)scree_clamp_int(box.width / width, 1, MAX_ACROSS);
    tiles->down = (int)scree_clamp_int((box.height + height / 2) / height, 1, MAX_DOWN);
    int chosen_row = list->rows.chosen / tiles->across;
    int tile_rows = (int)scree_ceil_div(list->rows.count, tiles->across);
    int64_t first = scree_min(list->first_tile_row, tile_rows - tiles->down);
    list->first_tile_row = (int)scree_clamp_int(first, scree_max(chosen_row - tiles->down + 1, 0), chosen_row);
}

void thumbnails_draw(thumbnail_tiles *tiles, run_list *list, rectangle box, int64_t marked)
{
    lay_out(tiles, list, box);
    tiles->draw_count++;
    int first = list->first_tile_row * tiles->across;
    for (int place = 0; place < tiles->across * tiles->down && first + place < list->rows.count; place++) {
        rectangle tile = inset(tile_at(tiles->box, tiles->across, tiles->down, place), GAP / 2, 0);
        if (tile.height > TALL_TILE_ROWS)
            cut_bottom(&tile, 1);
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
