#include "tui/runs/list.h"

#include "core/words.h"
#include "host/filesystem.h"
#include "term/text.h"
#include "tui/queue/client.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_COLUMN_WIDTH = 28 };

typedef struct reading {
    task task;
    run_list *list; /* NULL once nobody waits for it */
    bool points;
    const char *directory;
    scree_buffer folders; /* the one run, or those of the jobs; each ends in a NUL */
    size_t column;
    bool descending;

    run_table run_table;
    int *widths; /* in the roster's arena */
    double started;
} reading;

static void add_folder(reading *r, const char *path)
{
    scree_buffer_add(&r->folders, path, strlen(path) + 1);
}

static void add_folders_under(reading *r, const char *directory)
{
    glob_t found;
    if (!file_glob(directory, "runs/*", &found))
        return;
    for (size_t i = 0; i < found.gl_pathc; i++)
        add_folder(r, found.gl_pathv[i]);
    globfree(&found);
}

static bool read_runs(reading *r, const scree_host *host, scree_error *error)
{
    add_folders_under(r, ".");
    add_folders_under(r, r->directory);
    return run_table_of_runs(&r->run_table, r->folders.data, r->folders.size, host, error);
}

/* From all the rows, so that nothing shifts as they scroll. A title leaves room for the mark of the order. */
static int width_of(const run_table *all, size_t column)
{
    int64_t width = term_width(all->columns[column].title) + 1;
    for (size_t i = 0; i < all->count; i++)
        width = scree_max(width, term_width(run_table_text(all, &all->rows[i], column, &(scree_short_text){0})));
    return (int)scree_min(width, MOST_COLUMN_WIDTH);
}

static bool read_roster(task *t, const scree_host *host, scree_error *error)
{
    reading *r = (reading *)t;
    run_table *all = &r->run_table;
    if (r->folders.failed)
        return scree_no_memory(error);
    if (!(r->points ? run_table_of_points(all, r->folders.data, host, error) : read_runs(r, host, error)))
        return false;
    if (!(r->widths = scree_arena_new(&all->arena, (int64_t)all->column_count, sizeof *r->widths)))
        return scree_no_memory(error);
    for (size_t i = 0; i < all->column_count; i++)
        r->widths[i] = width_of(all, i);
    run_table_sort(all, r->column, r->descending);
    return true;
}

static void choose(run_list *l, const char *run, int64_t index)
{
    int64_t found = run ? run_table_find(&l->run_table, run, index) : -1;
    scroller_set(&l->rows, (int)l->run_table.count, found < 0 ? l->rows.chosen : (int)found);
}

static void adopt(run_list *l, reading *r)
{
    const run_table_row *was = run_list_chosen(l);
    run_table before = l->run_table;
    if (r->task.error.status != SCREE_OK)
        run_table_free(&r->run_table);
    l->run_table = r->run_table;
    r->run_table = before;
    l->widths = r->widths;
    l->error = r->task.error;
    l->loaded = true;
    l->read_at = pool_clock();
    l->seconds = l->read_at - r->started;
    l->coming = NULL;
    if (l->column != r->column || l->descending != r->descending)
        run_table_sort(&l->run_table, l->column, l->descending);
    choose(l, was ? was->run : NULL, was ? was->point : 0);
    choose(l, l->wanted, WHOLE_RUN);
    free(l->wanted);
    l->wanted = NULL;
    l->workstation->changed = true;
}

static void finish_reading(task *t)
{
    reading *r = (reading *)t;
    if (r->list)
        adopt(r->list, r);
    run_table_free(&r->run_table);
    scree_buffer_free(&r->folders);
    free(r);
}

void run_list_load(run_list *l)
{
    run_list_stop(l);
    workstation *w = l->workstation;
    reading *r = l->coming = malloc(sizeof *r);
    if (!r)
        return;
    *r = (reading){.list = l,
                   .points = l->run != NULL,
                   .directory = w->directory,
                   .column = l->column,
                   .descending = l->descending,
                   .started = pool_clock()};
    const jobs *known = &w->queue->status.jobs;
    if (l->run)
        add_folder(r, l->run);
    for (size_t i = 0; !l->run && i < known->count; i++)
        add_folder(r, known->at[i].run);
    task_start(&r->task, w->loop, read_roster, finish_reading);
}

/* Whoever sorts wants to see what comes first. */
void run_list_sort(run_list *l, size_t column, bool descending)
{
    l->column = column;
    l->descending = descending;
    run_table_sort(&l->run_table, column, descending);
    l->rows.chosen = 0;
}

const run_table_row *run_list_chosen(const run_list *l)
{
    return (size_t)l->rows.chosen < l->run_table.count ? &l->run_table.rows[l->rows.chosen] : NULL;
}

void run_list_stop(run_list *l)
{
    if (l->coming) {
        l->coming->list = NULL;
        task_cancel(&l->coming->task);
    }
    l->coming = NULL;
}

void run_list_clear(run_list *l)
{
    run_list_stop(l);
    run_table_free(&l->run_table);
    free(l->run);
    free(l->wanted);
    *l = (run_list){.workstation = l->workstation};
}

style state_style(const char *state)
{
    static const style styles[] = {STYLE_STRONG, STYLE_GOOD, STYLE_KEY, STYLE_FAINT, STYLE_BAD, STYLE_BAD};
    return styles[scree_word_find("done running skipped failed unreadable", state) + 1];
}

picture_order row_picture(const run_table_row *row)
{
    return (picture_order){row->run, row->point, .edition = row->state[0]};
}
