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
    scroll_list rows;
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
    run_diff *diff = (run_diff *)t;
    json_t *first = saved_profile_keys(diff->sides[0].run, diff->sides[0].point, error);
    json_t *second = first ? saved_profile_keys(diff->sides[1].run, diff->sides[1].point, error) : NULL;
    bool found = second && ((diff->differences = saved_profile_differences(first, second)) || scree_no_memory(error));
    json_decref(first);
    json_decref(second);
    return found;
}

static void release(run_diff *diff)
{
    bookmark_set(&diff->sides[0], NULL);
    bookmark_set(&diff->sides[1], NULL);
    json_decref(diff->differences);
    free(diff);
}

static void on_found(task *t)
{
    run_diff *diff = (run_diff *)t;
    diff->done = diff->workstation->needs_redraw = true;
    if (diff->abandoned)
        release(diff);
}

run_diff *run_diff_new(workstation *w, const bookmark *first, const bookmark *second)
{
    run_diff *diff = calloc(1, sizeof *diff);
    if (!diff)
        return NULL;
    diff->workstation = w;
    bookmark_fill(&diff->sides[0], first->run, first->point, strdup(first->label));
    bookmark_fill(&diff->sides[1], second->run, second->point, strdup(second->label));
    if (!diff->sides[0].run || !diff->sides[1].run) {
        release(diff);
        return NULL;
    }
    task_start(&diff->task, w->loop, find_differences, on_found);
    return diff;
}

void run_diff_free(run_diff *diff)
{
    if (!diff)
        return;
    run_picture_clear(&diff->pictures[0]);
    run_picture_clear(&diff->pictures[1]);
    diff->abandoned = true;
    if (diff->done)
        release(diff);
}

scroll_list *run_diff_rows(run_diff *diff)
{
    return &diff->rows;
}

static const char *difference_text(const run_diff *diff, size_t row, size_t part)
{
    const char *text = json_string_value(json_array_get(json_array_get(diff->differences, row), part));
    return text && *text ? text : "-";
}

static void draw_rows(run_diff *diff, rectangle box)
{
    const canvas *c = &diff->workstation->canvas;
    int64_t widths[3] = {0};
    for (size_t row = 0; row < (size_t)diff->rows.count; row++)
        for (size_t part = 0; part < SCREE_COUNT(widths); part++)
            widths[part] =
                scree_min(scree_max(widths[part], term_width(difference_text(diff, row, part))), box.width * 2 / 5);
    for (int row = diff->rows.top; row < diff->rows.count && box.height; row++) {
        rectangle line = cut_top(&box, 1);
        style s = row == diff->rows.chosen && diff->rows.count > diff->rows.box.height ? STYLE_CHOSEN : STYLE_PLAIN;
        draw_fill(c, line, s);
        cut_left(&line, 1);
        rectangle key = cut_left(&line, (int)widths[0] + 2), first = cut_left(&line, (int)widths[1]);
        draw_text(c, &key, s == STYLE_PLAIN ? STYLE_STRONG : s, difference_text(diff, (size_t)row, 0));
        draw_text(c, &first, s, difference_text(diff, (size_t)row, 1));
        draw_text(c, &line, s == STYLE_PLAIN ? STYLE_FAINT : s, symbol("  →  ", " -> "));
        draw_text(c, &line, s, difference_text(diff, (size_t)row, 2));
    }
}

static void draw_side(run_diff *diff, rectangle box, int side)
{
    const bookmark *b = &diff->sides[side];
    box = draw_border(&diff->workstation->canvas, box, b->label, "");
    run_picture_request(&diff->pictures[side], diff->workstation, (picture_request){b->run, b->point}, box);
    run_picture_draw(&diff->pictures[side], &diff->workstation->canvas, box);
}

void run_diff_draw(run_diff *diff, rectangle box)
{
    const canvas *c = &diff->workstation->canvas;
    if (!diff->done) {
        draw_border(c, box, "Keys that differ", "");
        return;
    }
    int count = (int)json_array_size(diff->differences);
    rectangle keys = cut_bottom(&box, (int)scree_min(scree_max(count, 3) + 2, box.height / 2));
    draw_side(diff, cut_left(&box, box.width / 2), 0);
    draw_side(diff, box, 1);
    scroll_list_layout(&diff->rows, inset(keys, 1, 1), count);
    keys = draw_border(c, keys, "Keys that differ", scroll_list_label(&diff->rows).text);
    if (count)
        draw_rows(diff, keys);
    else
        draw_notice(c, keys, STYLE_PLAIN,
                    diff->differences ? "None: every key is the same." : diff->task.error.message);
}
