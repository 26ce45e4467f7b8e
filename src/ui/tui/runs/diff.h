/* Two runs or points side by side, with the keys in which they differ. */

#ifndef TUI_RUNS_DIFF_H
#define TUI_RUNS_DIFF_H

#include "rundir/run_table.h"
#include "tui/shell/workstation.h"
#include "tui/widget/scroll_list.h"

/* A row that outlives its list. One that is {0} is none. */
typedef struct bookmark {
    char *run, *label;
    int64_t point;
} bookmark;

/* Replaces the bookmark. With NULL, or when memory is short, it becomes none. */
void bookmark_set(bookmark *b, const run_table_row *row);

typedef struct run_diff run_diff;

/* Copies the bookmarks. NULL when memory is short. */
run_diff *run_diff_new(workstation *w, const bookmark *first, const bookmark *second);

/* It may be NULL, and its task may be under way. */
void run_diff_free(run_diff *diff);

scroll_list *run_diff_rows(run_diff *diff);
void run_diff_draw(run_diff *diff, rectangle box);

#endif
