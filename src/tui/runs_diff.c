#include "tui/runs_diff.h"

#include "run/recipe.h"
#include "term/text.h"
#include "tui/runs_picture.h"
#include "tui/task.h"

#include <stdlib.h>
#include <string.h>

struct run_diff {
    task task;
    workstation *workstation;
    bookmark sides[2];
    json_t *differences; /* the task's until it is done */
    bool done, abandoned;
    run_picture pictures[2];
    scroller rows;
};

/* Takes the label. */
static void bookmark_fill(bookmark *b, const char *run, int64_t index, char *label)
{
    free(b->run);
    free(b->label);
    *b = (bookmark){label ? strdup(run) : NULL, label, index};
}

void bookmark_set(bookmark *b, const roster_row *row)
{
    if (!row)
        bookmark_fill(b, "", 0, NULL);
    else if (row->point == WHOLE_RUN)
        bookmark_fill(b, row->run, row->point, strdup(row->label));
    else
        bookmark_fill(b, row->run, row->point, scree_format("%s: %s", basename(row->run), row->label));
}

static bool find_differences(task *t, const scree_host *host, scree_error *error)
{
    (void)host;
    run_diff *c = (run_diff *)t;
    json_t *first = recipe_keys(c->sides[0].run, c->sides[0].point, error);
    json_t *second = first ? recipe_keys(c->sides[1].run, c->sides[1].point, error) : NULL;
    bool found = second && ((c->differences = recipe_differences(first, second)) || scree_no_memory(error));
    json_decref(first);
    json_decref(second);
    return found;
}

static void release(run_diff *c)
{
    bookmark_set(&c->sides[0], NULL);
    bookmark_set(&c->sides[1], NULL);
    json_decref(c->differences);
    free(c);
}

static void on_found(task *t)
{
    run_diff *c = (run_diff *)t;
    c->done = c->workstation->changed = true;
    if (c->abandoned)
        release(c);
}

run_diff *run_diff_new(workstation *w, const bookmark *first, const bookmark *second)
{
    run_diff *c = calloc(1, sizeof *c);
    if (!c)
        return NULL;
    c->workstation = w;
    bookmark_fill(&c->sides[0], first->run, first->point, strdup(first->label));
    bookmark_fill(&c->sides[1], second->run, second->point, strdup(second->label));
    if (!c->sides[0].run || !c->sides[1].run) {
        release(c);
        return NULL;
    }
    task_start(&c->task, w->loop, find_differences, on_found);
    return c;
}

void run_diff_free(run_diff *c)
{
    if (!c)
        return;
    run_picture_clear(&c->pictures[0]);
    run_picture_clear(&c->pictures[1]);
    c->abandoned = true;
    if (c->done)
        release(c);
}

scroller *run_diff_rows(run_diff *c)
{
    return &c->rows;
}

static const char *part_of(const run_diff *c, size_t row, size_t part)
{
    const char *text = json_string_value(json_array_get(json_array_get(c->differences, row), part));
    return text && *text ? text : "-";
}

static void draw_rows(run_diff *c, rectangle box)
{
    const canvas *paper = &c->workstation->canvas;
    int64_t widths[3] = {0};
    for (size_t row = 0; row < (size_t)c->rows.count; row++)
        for (size_t part = 0; part < SCREE_COUNT(widths); part++)
            widths[part] = scree_min(scree_max(widths[part], term_width(part_of(c, row, part))), box.width * 2 / 5);
    for (int row = c->rows.top; row < c->rows.count && box.height; row++) {
        rectangle line = cut_top(&box, 1);
        style s = row == c->rows.chosen && c->rows.count > c->rows.box.height ? STYLE_CHOSEN : STYLE_PLAIN;
        draw_fill(paper, line, s);
        cut_left(&line, 1);
        rectangle key = cut_left(&line, (int)widths[0] + 2), first = cut_left(&line, (int)widths[1]);
        draw_text(paper, &key, s == STYLE_PLAIN ? STYLE_STRONG : s, part_of(c, (size_t)row, 0));
        draw_text(paper, &first, s, part_of(c, (size_t)row, 1));
        draw_text(paper, &line, s == STYLE_PLAIN ? STYLE_FAINT : s, symbol("  →  ", " -> "));
        draw_text(paper, &line, s, part_of(c, (size_t)row, 2));
    }
}

static void draw_side(run_diff *c, rectangle box, int side)
{
    const bookmark *b = &c->sides[side];
    box = draw_frame(&c->workstation->canvas, box, b->label, "");
    run_picture_ask(&c->pictures[side], c->workstation, (picture_order){b->run, b->point}, box);
    run_picture_draw(&c->pictures[side], &c->workstation->canvas, box);
}

void run_diff_draw(run_diff *c, rectangle box)
{
    const canvas *paper = &c->workstation->canvas;
    if (!c->done) {
        draw_frame(paper, box, "Keys that differ", "");
        return;
    }
    int count = (int)json_array_size(c->differences);
    rectangle keys = cut_bottom(&box, (int)scree_min(scree_max(count, 3) + 2, box.height / 2));
    draw_side(c, cut_left(&box, box.width / 2), 0);
    draw_side(c, box, 1);
    scroller_place(&c->rows, inset(keys, 1, 1), count);
    keys = draw_frame(paper, keys, "Keys that differ", scroller_label(&c->rows).text);
    if (count)
        draw_rows(c, keys);
    else
        draw_notice(paper, keys, STYLE_PLAIN, c->differences ? "None: every key is the same." : c->task.error.message);
}
