#include "tui/shelf.h"

#include "run/file.h"
#include "term/text.h"
#include "tui/dispatcher.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_COLUMN_WIDTH = 28 };

typedef struct reading {
    task task;
    shelf *shelf; /* NULL once nobody waits for it */
    bool points;
    const char *directory;
    scree_buffer folders; /* the one run, or those of the jobs; each ends in a NUL */
    size_t column;
    bool descending;

    roster roster;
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
    return roster_of_runs(&r->roster, r->folders.data, r->folders.size, host, error);
}

/* From all the rows, so that nothing shifts as they scroll. A title leaves room for the mark of the order. */
static int width_of(const roster *all, size_t column)
{
    int64_t width = term_width(all->columns[column].title) + 1;
    for (size_t i = 0; i < all->count; i++)
        width = scree_max(width, term_width(roster_text(all, &all->rows[i], column, &(scree_label){0})));
    return (int)scree_min(width, MOST_COLUMN_WIDTH);
}

static bool read_roster(task *t, const scree_host *host, scree_error *error)
{
    reading *r = (reading *)t;
    roster *all = &r->roster;
    if (r->folders.failed)
        return scree_no_memory(error);
    if (!(r->points ? roster_of_points(all, r->folders.data, host, error) : read_runs(r, host, error)))
        return false;
    if (!(r->widths = scree_arena_new(&all->arena, (int64_t)all->column_count, sizeof *r->widths)))
        return scree_no_memory(error);
    for (size_t i = 0; i < all->column_count; i++)
        r->widths[i] = width_of(all, i);
    roster_sort(all, r->column, r->descending);
    return true;
}

static void choose(shelf *s, const char *run, int64_t index)
{
    int64_t found = run ? roster_find(&s->roster, run, index) : -1;
    scroller_set(&s->rows, (int)s->roster.count, found < 0 ? s->rows.chosen : (int)found);
}

static void adopt(shelf *s, reading *r)
{
    const roster_row *was = shelf_chosen(s);
    roster before = s->roster;
    if (r->task.error.status != SCREE_OK)
        roster_free(&r->roster);
    s->roster = r->roster;
    r->roster = before;
    s->widths = r->widths;
    s->error = r->task.error;
    s->loaded = true;
    s->read_at = pool_clock();
    s->seconds = s->read_at - r->started;
    s->coming = NULL;
    if (s->column != r->column || s->descending != r->descending)
        roster_sort(&s->roster, s->column, s->descending);
    choose(s, was ? was->run : NULL, was ? was->point : 0);
    choose(s, s->wanted, WHOLE_RUN);
    free(s->wanted);
    s->wanted = NULL;
    s->workstation->changed = true;
}

static void finish_reading(task *t)
{
    reading *r = (reading *)t;
    if (r->shelf)
        adopt(r->shelf, r);
    roster_free(&r->roster);
    scree_buffer_free(&r->folders);
    free(r);
}

void shelf_load(shelf *s)
{
    shelf_stop(s);
    workstation *w = s->workstation;
    reading *r = s->coming = malloc(sizeof *r);
    if (!r)
        return;
    *r = (reading){.shelf = s,
                   .points = s->run != NULL,
                   .directory = w->directory,
                   .column = s->column,
                   .descending = s->descending,
                   .started = pool_clock()};
    const jobs *known = &w->dispatcher->outlook.jobs;
    if (s->run)
        add_folder(r, s->run);
    for (size_t i = 0; !s->run && i < known->count; i++)
        add_folder(r, known->at[i].run);
    task_start(&r->task, w->loop, read_roster, finish_reading);
}

/* Whoever sorts wants to see what comes first. */
void shelf_sort(shelf *s, size_t column, bool descending)
{
    s->column = column;
    s->descending = descending;
    roster_sort(&s->roster, column, descending);
    s->rows.chosen = 0;
}

const roster_row *shelf_chosen(const shelf *s)
{
    return (size_t)s->rows.chosen < s->roster.count ? &s->roster.rows[s->rows.chosen] : NULL;
}

void shelf_stop(shelf *s)
{
    if (s->coming) {
        s->coming->shelf = NULL;
        task_cancel(&s->coming->task);
    }
    s->coming = NULL;
}

void shelf_clear(shelf *s)
{
    shelf_stop(s);
    roster_free(&s->roster);
    free(s->run);
    free(s->wanted);
    *s = (shelf){.workstation = s->workstation};
}
