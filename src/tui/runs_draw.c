#include "tui/runs.h"

#include "term/text.h"
#include "tui/dispatcher.h"

enum { LEAST_PICTURE_COLUMNS = 40, LEAST_TABLE_ROWS = 24, FACT_COLUMNS = 12, DETAIL_COLUMNS = 32 };

static scree_label place_of(const shelf *s)
{
    return s->roster.count ? scree_label_of("%d/%zu", s->rows.chosen + 1, s->roster.count) : (scree_label){0};
}

static scree_label remark_of(const browser *b)
{
    slide_facts facts = slide_look(&b->picture);
    scree_label frame = scree_label_of("%sframe %lld/%lld", b->playing ? symbol("▶ ", "> ") : "",
                                       (long long)facts.frame + 1, (long long)facts.frames);
    bool several = facts.frames > 1;
    return scree_label_of("%s%s%s", facts.computed ? "from its profile" : "",
                          facts.computed && several ? symbol(" · ", ", ") : "", several ? frame.text : "");
}

static void draw_picture(browser *b, rectangle box, const roster_row *row)
{
    const canvas *c = &b->workstation->canvas;
    if (!row->points) {
        draw_notice(c, draw_frame(c, box, row->label, ""), STYLE_PLAIN, row->remark);
        return;
    }
    slide_order order = row_picture(row);
    order.frame = b->frame;
    order.plays = b->viewing;
    slide_ask(&b->picture, b->workstation, order, inset(box, 1, 1));
    slide_draw(&b->picture, c, draw_frame(c, box, row->label, remark_of(b).text));
}

static void draw_details(const canvas *c, rectangle box, const shelf *s, const roster_row *row)
{
    box = inset(draw_frame(c, box, s->run ? "Point" : "Run", place_of(s).text), 1, 0);
    for (size_t i = 0; i < s->roster.column_count; i++) {
        rectangle line = cut_top(&box, 1), name = cut_left(&line, FACT_COLUMNS - 1);
        draw_text(c, &name, STYLE_FAINT, s->roster.columns[i].title);
        draw_text_right(c, &line, s->roster.columns[i].state ? state_style(row->state) : STYLE_PLAIN,
                        roster_text(&s->roster, row, i, &(scree_label){0}));
    }
    cut_top(&box, 1);
    draw_paragraph(c, box, STYLE_BAD, row->points ? row->remark : "");
}

static void draw_empty(const canvas *c, rectangle box, const shelf *s)
{
    if (!s->loaded)
        draw_notice(c, box, STYLE_FAINT, symbol("reading…", "reading..."));
    else if (s->error.status != SCREE_OK)
        draw_notice(c, box, STYLE_BAD, s->error.message);
    else
        draw_notice(c, box, STYLE_PLAIN, "There are no runs yet. Press r on a profile, or use `scree run`.");
}

/* Beside the table, or else under it, if there is room. */
static rectangle cut_picture(rectangle *box, const shelf *s)
{
    int spare = box->width - table_width(s) - 2;
    if (spare >= LEAST_PICTURE_COLUMNS)
        return cut_right(box, spare);
    return cut_bottom(box, box->height >= LEAST_TABLE_ROWS * 3 / 2 ? box->height * 2 / 5 : 0);
}

static void draw_shelf(browser *b, shelf *s, rectangle box, const roster_row *row)
{
    const canvas *c = &b->workstation->canvas;
    rectangle picture = row && b->table ? cut_picture(&box, s) : (rectangle){0};
    box = draw_frame(c, box, s->run ? path_from_here(s->run) : "Runs", place_of(s).text);
    if (!row) {
        draw_empty(c, box, s);
        return;
    }
    int64_t marked = b->mark.run ? roster_find(&s->roster, b->mark.run, b->mark.point) : -1;
    if (b->table)
        table_draw(s, box, marked);
    else
        grid_draw(&b->thumbnails, s, box, marked);
    if (picture.height)
        draw_picture(b, picture, row);
    if (*row->remark) {
        rectangle line = {box.x + 1, box.y + box.height, (int)scree_max(box.width - 2, 0), box.height > 0};
        draw_text(c, &line, state_style(row->state), row->remark);
    }
}

void browser_draw(browser *b, rectangle box)
{
    shelf *s = browser_shelf(b);
    const roster_row *row = shelf_chosen(s);
    b->viewing &= row != NULL;
    if (b->contrast) {
        contrast_draw(b->contrast, box);
    } else if (row && b->viewing) {
        draw_details(&b->workstation->canvas, cut_left(&box, (int)scree_min(DETAIL_COLUMNS, box.width * 2 / 5)), s,
                     row);
        draw_picture(b, box, row);
    } else {
        draw_shelf(b, s, box, row);
    }
}
