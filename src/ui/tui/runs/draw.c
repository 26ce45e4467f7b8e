#include "tui/runs/screen.h"

#include "term/text.h"
#include "tui/queue/client.h"

enum { LEAST_PICTURE_COLUMNS = 40, LEAST_TABLE_ROWS = 24, FACT_COLUMNS = 12, DETAIL_COLUMNS = 32 };

static scree_short_text place_of(const run_list *s)
{
    return s->run_table.count ? scree_short_printf("%d/%zu", s->rows.chosen + 1, s->run_table.count)
                              : (scree_short_text){0};
}

static scree_short_text remark_of(const runs_view *v)
{
    picture_facts facts = run_picture_facts(&v->picture);
    scree_short_text frame = scree_short_printf("%sframe %lld/%lld", v->playback.playing ? symbol("▶ ", "> ") : "",
                                                (long long)facts.frame + 1, (long long)facts.frames);
    return joined(scree_short_printf("%s", facts.computed ? "from its profile" : ""),
                  facts.frames > 1 ? frame : (scree_short_text){0});
}

static void draw_picture(runs_view *v, rectangle box, const run_table_row *row)
{
    const canvas *c = &v->workstation->canvas;
    if (!row->points) {
        draw_notice(c, draw_frame(c, box, row->label, ""), STYLE_PLAIN, row->remark);
        return;
    }
    picture_order order = row_picture(row);
    order.frame = v->frame;
    order.plays = v->viewing;
    run_picture_ask(&v->picture, v->workstation, order, inset(box, 1, 1));
    run_picture_draw(&v->picture, c, draw_frame(c, box, row->label, remark_of(v).text));
}

static void draw_details(const canvas *c, rectangle box, const run_list *s, const run_table_row *row)
{
    box = inset(draw_frame(c, box, s->run ? "Point" : "Run", place_of(s).text), 1, 0);
    for (size_t i = 0; i < s->run_table.column_count; i++) {
        rectangle line = cut_top(&box, 1), name = cut_left(&line, FACT_COLUMNS - 1);
        draw_text(c, &name, STYLE_FAINT, s->run_table.columns[i].title);
        draw_text_right(c, &line, s->run_table.columns[i].state ? state_style(row->state) : STYLE_PLAIN,
                        run_table_text(&s->run_table, row, i, &(scree_short_text){0}));
    }
    cut_top(&box, 1);
    draw_paragraph(c, box, STYLE_BAD, row->points ? row->remark : "");
}

static void draw_empty(const canvas *c, rectangle box, const run_list *s)
{
    if (!s->loaded)
        draw_notice(c, box, STYLE_FAINT, symbol("reading…", "reading..."));
    else if (s->error.status != SCREE_OK)
        draw_notice(c, box, STYLE_BAD, s->error.message);
    else
        draw_notice(c, box, STYLE_PLAIN, "There are no runs yet. Press r on a profile, or use `scree run`.");
}

/* Beside the table, or else under it, if there is room. */
static rectangle cut_picture(rectangle *box, const run_list *s)
{
    int spare = box->width - table_width(s) - 2;
    if (spare >= LEAST_PICTURE_COLUMNS)
        return cut_right(box, spare);
    return cut_bottom(box, box->height >= LEAST_TABLE_ROWS * 3 / 2 ? box->height * 2 / 5 : 0);
}

static void draw_list(runs_view *v, run_list *s, rectangle box, const run_table_row *row)
{
    const canvas *c = &v->workstation->canvas;
    rectangle picture = row && v->table ? cut_picture(&box, s) : (rectangle){0};
    box = draw_frame(c, box, s->run ? path_from_here(s->run) : "Runs", place_of(s).text);
    if (!row) {
        draw_empty(c, box, s);
        return;
    }
    int64_t marked = v->mark.run ? run_table_find(&s->run_table, v->mark.run, v->mark.point) : -1;
    if (v->table)
        table_draw(s, box, marked);
    else
        grid_draw(&v->thumbnails, s, box, marked);
    if (picture.height)
        draw_picture(v, picture, row);
    if (*row->remark) {
        rectangle line = {box.x + 1, box.y + box.height, (int)scree_max(box.width - 2, 0), box.height > 0};
        draw_text(c, &line, state_style(row->state), row->remark);
    }
}

void runs_draw(runs_view *v, rectangle box)
{
    run_list *s = runs_front_list(v);
    const run_table_row *row = run_list_chosen(s);
    v->viewing &= row != NULL;
    if (v->diff) {
        run_diff_draw(v->diff, box);
    } else if (row && v->viewing) {
        draw_details(&v->workstation->canvas, cut_left(&box, (int)scree_min(DETAIL_COLUMNS, box.width * 2 / 5)), s,
                     row);
        draw_picture(v, box, row);
    } else {
        draw_list(v, s, box, row);
    }
}
