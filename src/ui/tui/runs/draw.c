#include "tui/runs/draw.h"

#include "term/text.h"
#include "tui/queue/client.h"
#include "tui/runs/table.h"

/* A picture goes beside the table if it can be this wide, and otherwise under it if the screen is this tall. */
enum { MIN_PICTURE_COLUMNS = 40, MIN_ROWS_FOR_PICTURE = 36 };

/* The widths of the details beside a full picture, and of the names in them. */
enum { DETAIL_COLUMNS = 32, DETAIL_NAME_COLUMNS = 11 };

static scree_short_text position_label(const run_list *list)
{
    return list->table.count ? scree_short_printf("%d/%zu", list->rows.chosen + 1, list->table.count)
                             : (scree_short_text){0};
}

static scree_short_text status_label(const runs_state *self)
{
    picture_info info = run_picture_info(&self->picture);
    scree_short_text frame = scree_short_printf("%sframe %lld/%lld", self->player.playing ? symbol("▶ ", "> ") : "",
                                                (long long)info.frame + 1, (long long)info.frames);
    return join_labels(scree_short_printf("%s", info.computed ? "from its profile" : ""),
                       info.frames > 1 ? frame : (scree_short_text){0});
}

static void draw_picture(runs_state *self, rectangle box, const run_table_row *row)
{
    const canvas *c = &self->workstation->canvas;
    if (!row->points) {
        draw_notice(c, draw_border(c, box, row->label, ""), STYLE_PLAIN, row->remark);
        return;
    }
    picture_request request = row_picture_request(row);
    request.frame = self->frame;
    request.is_playing = self->full_picture;
    run_picture_request(&self->picture, self->workstation, request, inset(box, 1, 1));
    run_picture_draw(&self->picture, c, draw_border(c, box, row->label, status_label(self).text));
}

static void draw_details(const canvas *c, rectangle box, const run_list *list, const run_table_row *row)
{
    box = inset(draw_border(c, box, list->run ? "Point" : "Run", position_label(list).text), 1, 0);
    for (size_t i = 0; i < list->table.column_count; i++) {
        rectangle line = cut_top(&box, 1);
        rectangle name = cut_left(&line, DETAIL_NAME_COLUMNS);
        draw_text(c, &name, STYLE_FAINT, list->table.columns[i].title);
        draw_text_right(c, &line, list->table.columns[i].state ? run_state_style(row->state) : STYLE_PLAIN,
                        run_table_text(&list->table, row, i, &(scree_short_text){0}));
    }
    cut_top(&box, 1);
    draw_paragraph(c, box, STYLE_BAD, row->points ? row->remark : "");
}

static void draw_empty(const canvas *c, rectangle box, const run_list *list)
{
    if (!list->loaded)
        draw_notice(c, box, STYLE_FAINT, symbol("reading…", "reading..."));
    else if (list->error.status != SCREE_OK)
        draw_notice(c, box, STYLE_BAD, list->error.message);
    else
        draw_notice(c, box, STYLE_PLAIN, "There are no runs yet. Press r on a profile, or use `scree run`.");
}

/* Removes the picture's room from the box and returns it. It is empty if the box is too small. */
static rectangle cut_picture(rectangle *box, const run_list *list)
{
    int spare = box->width - run_list_table_width(list) - 2;
    if (spare >= MIN_PICTURE_COLUMNS)
        return cut_right(box, spare);
    return cut_bottom(box, box->height >= MIN_ROWS_FOR_PICTURE ? box->height * 2 / 5 : 0);
}

static void draw_list(runs_state *self, run_list *list, rectangle box, const run_table_row *row)
{
    const canvas *c = &self->workstation->canvas;
    rectangle picture = row && self->as_table ? cut_picture(&box, list) : (rectangle){0};
    box = draw_border(c, box, list->run ? relative_path(list->run) : "Runs", position_label(list).text);
    if (!row) {
        draw_empty(c, box, list);
        return;
    }
    int64_t marked = self->mark.run ? run_table_find(&list->table, self->mark.run, self->mark.point) : -1;
    if (self->as_table)
        run_list_table_draw(list, box, marked);
    else
        thumbnails_draw(&self->thumbnails, list, box, marked);
    if (picture.height)
        draw_picture(self, picture, row);
    if (*row->remark) { /* drawn over the bottom border */
        rectangle line = {box.x + 1, box.y + box.height, (int)scree_max(box.width - 2, 0), box.height > 0};
        draw_text(c, &line, run_state_style(row->state), row->remark);
    }
}

void runs_draw(runs_state *self, rectangle box)
{
    run_list *list = runs_front_list(self);
    const run_table_row *row = run_list_chosen(list);
    if (!row)
        self->full_picture = false;
    if (self->diff) {
        run_diff_draw(self->diff, box);
    } else if (row && self->full_picture) {
        rectangle details = cut_left(&box, (int)scree_min(DETAIL_COLUMNS, box.width * 2 / 5));
        draw_details(&self->workstation->canvas, details, list, row);
        draw_picture(self, box, row);
    } else {
        draw_list(self, list, box, row);
    }
}
