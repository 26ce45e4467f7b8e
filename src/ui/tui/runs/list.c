#include "tui/runs/list.h"

#include "core/words.h"
#include "host/filesystem.h"
#include "term/text.h"
#include "tui/queue/client.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_COLUMN_WIDTH = 28 };

/* The task that reads a list, with its own copy of all that it needs. */
typedef struct list_load {
    task task;
    run_list *list; /* NULL once the load has been cancelled */
    bool points;    /* it reads one run's points, and not the runs */
    const char *directory;
    scree_buffer folders; /* that run's folder, or the folders in which to find runs; each ends in a NUL */
    size_t column;
    bool descending;

    run_table table;
    int *widths; /* in the table's arena */
    double started;
} list_load;

static void add_folder(list_load *load, const char *path)
{
    scree_buffer_add(&load->folders, path, strlen(path) + 1);
}

static void add_folders_under(list_load *load, const char *directory)
{
    glob_t found;
    if (!filesystem_glob(directory, "runs/*", &found))
        return;
    for (size_t i = 0; i < found.gl_pathc; i++)
        add_folder(load, found.gl_pathv[i]);
    globfree(&found);
}

static bool read_runs(list_load *load, const scree_host *host, scree_error *error)
{
    add_folders_under(load, ".");
    add_folders_under(load, load->directory);
    return run_table_of_runs(&load->table, load->folders.data, load->folders.size, host, error);
}

/* The width is taken from all the rows, so that columns do not shift as the list scrolls. A title leaves room for the
 * arrow that shows the sort order. */
static int column_width(const run_table *table, size_t column)
{
    int64_t width = term_width(table->columns[column].title) + 1;
    for (size_t i = 0; i < table->count; i++)
        width = scree_max(width, term_width(run_table_text(table, &table->rows[i], column, &(scree_short_text){0})));
    return (int)scree_min(width, MAX_COLUMN_WIDTH);
}

static bool read_table(task *t, const scree_host *host, scree_error *error)
{
    list_load *load = (list_load *)t;
    run_table *table = &load->table;
    if (load->folders.failed)
        return scree_no_memory(error);
    bool ok = load->points ? run_table_of_points(table, load->folders.data, host, error) : read_runs(load, host, error);
    if (!ok)
        return false;
    load->widths = scree_arena_new(&table->arena, (int64_t)table->column_count, sizeof *load->widths);
    if (!load->widths)
        return scree_no_memory(error);
    for (size_t i = 0; i < table->column_count; i++)
        load->widths[i] = column_width(table, i);
    run_table_sort(table, load->column, load->descending);
    return true;
}

/* Chooses the row for a run and a point. If there is none, the choice stays at the same row number. */
static void choose_row(run_list *list, const char *run, int64_t index)
{
    int64_t found = run ? run_table_find(&list->table, run, index) : -1;
    scroll_list_set(&list->rows, (int)list->table.count, found < 0 ? list->rows.chosen : (int)found);
}

/* Swaps the load's table with the list's. The old table, which `was` points into, is freed later with the load. */
static void take_table(run_list *list, list_load *load)
{
    const run_table_row *was = run_list_chosen(list);
    run_table before = list->table;
    if (load->task.error.status != SCREE_OK)
        run_table_free(&load->table);
    list->table = load->table;
    load->table = before;
    list->widths = load->widths;
    list->error = load->task.error;
    list->loaded = true;
    list->loaded_at = monotonic_seconds();
    list->load_seconds = list->loaded_at - load->started;
    list->pending = NULL;
    if (list->column != load->column || list->descending != load->descending)
        run_table_sort(&list->table, list->column, list->descending);
    choose_row(list, was ? was->run : NULL, was ? was->point : 0);
    choose_row(list, list->run_to_choose, WHOLE_RUN);
    free(list->run_to_choose);
    list->run_to_choose = NULL;
    list->workstation->needs_redraw = true;
}

static void on_loaded(task *t)
{
    list_load *load = (list_load *)t;
    if (load->list)
        take_table(load->list, load);
    run_table_free(&load->table);
    scree_buffer_free(&load->folders);
    free(load);
}

void run_list_load(run_list *list)
{
    run_list_stop(list);
    workstation *w = list->workstation;
    list_load *load = malloc(sizeof *load);
    list->pending = load;
    if (!load)
        return;
    *load = (list_load){.list = list,
                        .points = list->run != NULL,
                        .directory = w->directory,
                        .column = list->column,
                        .descending = list->descending,
                        .started = monotonic_seconds()};
    const job_list *known = &w->queue->status.list;
    if (list->run)
        add_folder(load, list->run);
    for (size_t i = 0; !list->run && i < known->count; i++)
        add_folder(load, known->at[i].run);
    task_start(&load->task, w->loop, read_table, on_loaded);
}

/* The choice goes to the first row, since a user who sorts wants to see what comes first. */
void run_list_sort(run_list *list, size_t column, bool descending)
{
    list->column = column;
    list->descending = descending;
    run_table_sort(&list->table, column, descending);
    list->rows.chosen = 0;
}

const run_table_row *run_list_chosen(const run_list *list)
{
    return (size_t)list->rows.chosen < list->table.count ? &list->table.rows[list->rows.chosen] : NULL;
}

void run_list_stop(run_list *list)
{
    if (list->pending) {
        list->pending->list = NULL;
        task_cancel(&list->pending->task);
    }
    list->pending = NULL;
}

void run_list_clear(run_list *list)
{
    run_list_stop(list);
    run_table_free(&list->table);
    free(list->run);
    free(list->run_to_choose);
    *list = (run_list){.workstation = list->workstation};
}

style run_state_style(const char *state)
{
    static const style styles[] = {STYLE_GOOD, STYLE_KEY, STYLE_FAINT, STYLE_BAD, STYLE_BAD};
    int index = scree_word_find("done running skipped failed unreadable", state);
    return index < 0 ? STYLE_STRONG : styles[index];
}

picture_request row_picture_request(const run_table_row *row)
{
    return (picture_request){.run = row->run, .point = row->point, .revision = row->state[0]};
}
