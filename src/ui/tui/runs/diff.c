#include "tui/runs/diff.h"

#include "rundir/saved_profile.h"
#include "term/text.h"
#include "tui/runs/picture.h"
#include "tui/shell/task.h"

#include <stdlib.h>
#include <string.h>

/* The columns of the table, in the order of the three strings that make up each difference. */
enum { KEY_COLUMN, FIRST_COLUMN, SECOND_COLUMN };

/* The table has room for at least this many keys. */
enum { MIN_KEY_ROWS = 3 };

struct run_diff {
    task task;
    workstation *workstation;
    bookmark sides[2];
    json_t *differences; /* belongs to the task until `done` */
    bool done;
    bool abandoned; /* run_diff_free was called, so the end of the task frees it */
    run_picture pictures[2];
    scroll_list rows;
};

/* Takes ownership of `label`. */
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
    if (second)
        diff->differences = saved_profile_differences(first, second);
    bool found = second && (diff->differences || scree_no_memory(error));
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
    diff->done = true;
    diff->workstation->needs_redraw = true;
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

static const char *difference_text(const run_diff *diff, size_t row, size_t column)
{
    const char *text = json_string_value(json_array_get(json_array_get(diff->differences, row), column));
    return text && *text ? text : "-";
}

/* The width of a column's longest text, but no more than `limit`. */
static int column_width(const run_diff *diff, size_t column, int limit)
{
    int64_t width = 0;
    for (size_t row = 0; row < (size_t)diff->rows.count; row++)
        width = scree_max(width, term_width(difference_text(diff, row, column)));
    return (int)scree_min(width, limit);
}

/* The chosen row is highlighted only if the table is long enough to scroll. */
static void draw_rows(run_diff *diff, rectangle box)
{
    const canvas *c = &diff->workstation->canvas;
    int limit = box.width * 2 / 5;
    int key_width = column_width(diff, KEY_COLUMN, limit), first_width = column_width(diff, FIRST_COLUMN, limit);
    bool scrolls = diff->rows.count > diff->rows.box.height;
    for (int row = diff->rows.top; row < diff->rows.count && box.height; row++) {
        bool highlighted = scrolls && row == diff->rows.chosen;
        style s = highlighted ? STYLE_CHOSEN : STYLE_PLAIN;
        rectangle line = cut_top(&box, 1);
        draw_fill(c, line, s);
        cut_left(&line, 1);
        rectangle key = cut_left(&line, key_width + 2);
        rectangle first = cut_left(&line, first_width);
        draw_text(c, &key, highlighted ? s : STYLE_STRONG, difference_text(diff, (size_t)row, KEY_COLUMN));
        draw_text(c, &first, s, difference_text(diff, (size_t)row, FIRST_COLUMN));
        draw_text(c, &line, highlighted ? s : STYLE_FAINT, symbol("  →  ", " -> "));
        draw_text(c, &line, s, difference_text(diff, (size_t)row, SECOND_COLUMN));
    }
}

static void draw_side(run_diff *diff, rectangle box, int side)
{
    const bookmark *b = &diff->sides[side];
    box = draw_border(&diff->workstation->canvas, box, b->label, "");
    run_picture_request(&diff->pictures[side], diff->workstation, (picture_request){.run = b->run, .point = b->point},
                        box);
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
    rectangle keys = cut_bottom(&box, (int)scree_min(scree_max(count, MIN_KEY_ROWS) + 2, box.height / 2));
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
