/* Two runs or points side by side, with the keys in which they differ. */

#ifndef TUI_RUNS_DIFF_H
#define TUI_RUNS_DIFF_H

#include "rundir/run_table.h"
#include "tui/shell/workstation.h"
#include "tui/widget/scroll_list.h"

/* A copy of what identifies a row, which stays valid when the list is read again. {0} means no row. */
typedef struct bookmark {
    char *run, *label;
    int64_t point;
} bookmark;

/* Frees the bookmark's old strings and points it at `row`. If `row` is NULL or memory is short, it means no row. */
void bookmark_set(bookmark *b, const run_table_row *row);

typedef struct run_diff run_diff;

/* Copies the bookmarks, and starts to compare them in the background. Returns NULL when memory is short. */
run_diff *run_diff_new(workstation *w, const bookmark *first, const bookmark *second);

/* `diff` may be NULL. If its task is still under way, the memory is freed when that ends. */
void run_diff_free(run_diff *diff);

scroll_list *run_diff_rows(run_diff *diff);
void run_diff_draw(run_diff *diff, rectangle box);

#endif
