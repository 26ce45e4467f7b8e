#include "tui/runs/diff.h"

#include "rundir/saved_profile.h"
#include "term/text.h"
#include "tui/runs/picture.h"
#include "tui/shell/task.h"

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

void bookmark_set(bookmark *b, const run_table_row *row)
{
    if (!row)
        bookmark_fill(b, "", 0, NULL);
    else if (row->point == WHOLE_RUN)
        bookmark_fill(b, row->run, row->point, strdup(row->label));
    else
        bookmark_fill(b, row->run, row->point, scree_new_string("%s: %s", basename(row->run), row->label));
}

static bool find_differences(task *t, const scree_host *host, scree_error *error)
{
    (void)host;
    run_diff *d = (run_diff *)t;
    json_t *first = saved_profile_keys(d->sides[0].run, d->sides[0].point, error);
    json_t *second = first ? saved_profile_keys(d->sides[1].run, d->sides[1].point, error) : NULL;
    bool found = second && ((d->differences = saved_profile_differences(first, second)) || scree_no_memory(error));
    json_decref(first);
    json_decref(second);
    return found;
}

static void release(run_diff *d)
{
    bookmark_set(&d->sides[0], NULL);
    bookmark_set(&d->sides[1], NULL);
    json_decref(d->differences);
    free(d);
}

static void on_found(task *t)
{
    run_diff *d = (run_diff *)t;
    d->done = d->workstation->changed = true;
    if (d->abandoned)
        release(d);
}

run_diff *run_diff_new(workstation *w, const bookmark *first, const bookmark *second)
{
    run_diff *d = calloc(1, sizeof *d);
    if (!d)
        return NULL;
    d->workstation = w;
    bookmark_fill(&d->sides[0], first->run, first->point, strdup(first->label));
    bookmark_fill(&d->sides[1], second->run, second->point, strdup(second->label));
    if (!d->sides[0].run || !d->sides[1].run) {
        release(d);
        return NULL;
    }
    task_start(&d->task, w->loop, find_differences, on_found);
    return d;
}

void run_diff_free(run_diff *d)
{
    if (!d)
        return;
    run_picture_clear(&d->pictures[0]);
    run_picture_clear(&d->pictures[1]);
    d->abandoned = true;
    if (d->done)
        release(d);
}

scroller *run_diff_rows(run_diff *d)
{
    return &d->rows;
}

static const char *part_of(const run_diff *d, size_t row, size_t part)
{
    const char *text = json_string_value(json_array_get(json_array_get(d->differences, row), part));
    return text && *text ? text : "-";
}

static void draw_rows(run_diff *d, rectangle box)
{
    const canvas *c = &d->workstation->canvas;
    int64_t widths[3] = {0};
    for (size_t row = 0; row < (size_t)d->rows.count; row++)
        for (size_t part = 0; part < SCREE_COUNT(widths); part++)
            widths[part] = scree_min(scree_max(widths[part], term_width(part_of(d, row, part))), box.width * 2 / 5);
    for (int row = d->rows.top; row < d->rows.count && box.height; row++) {
        rectangle line = cut_top(&box, 1);
        style s = row == d->rows.chosen && d->rows.count > d->rows.box.height ? STYLE_CHOSEN : STYLE_PLAIN;
        draw_fill(c, line, s);
        cut_left(&line, 1);
        rectangle key = cut_left(&line, (int)widths[0] + 2), first = cut_left(&line, (int)widths[1]);
        draw_text(c, &key, s == STYLE_PLAIN ? STYLE_STRONG : s, part_of(d, (size_t)row, 0));
        draw_text(c, &first, s, part_of(d, (size_t)row, 1));
        draw_text(c, &line, s == STYLE_PLAIN ? STYLE_FAINT : s, symbol("  →  ", " -> "));
        draw_text(c, &line, s, part_of(d, (size_t)row, 2));
    }
}

static void draw_side(run_diff *d, rectangle box, int side)
{
    const bookmark *b = &d->sides[side];
    box = draw_frame(&d->workstation->canvas, box, b->label, "");
    run_picture_ask(&d->pictures[side], d->workstation, (picture_order){b->run, b->point}, box);
    run_picture_draw(&d->pictures[side], &d->workstation->canvas, box);
}

void run_diff_draw(run_diff *d, rectangle box)
{
    const canvas *c = &d->workstation->canvas;
    if (!d->done) {
        draw_frame(c, box, "Keys that differ", "");
        return;
    }
    int count = (int)json_array_size(d->differences);
    rectangle keys = cut_bottom(&box, (int)scree_min(scree_max(count, 3) + 2, box.height / 2));
    draw_side(d, cut_left(&box, box.width / 2), 0);
    draw_side(d, box, 1);
    scroller_place(&d->rows, inset(keys, 1, 1), count);
    keys = draw_frame(c, keys, "Keys that differ", scroller_label(&d->rows).text);
    if (count)
        draw_rows(d, keys);
    else
        draw_notice(c, keys, STYLE_PLAIN, d->differences ? "None: every key is the same." : d->task.error.message);
}
