/* A list of past runs, or of one run's points. It is read in the background and kept sorted, and one row is chosen. */

#ifndef TUI_RUNS_LIST_H
#define TUI_RUNS_LIST_H

#include "rundir/run_table.h"
#include "tui/runs/picture.h"
#include "tui/shell/workstation.h"
#include "tui/widget/scroll_list.h"

/* The owner sets `workstation` and the sort order, and zeroes the rest. Its task points to it, so it must not move. */
typedef struct run_list {
    workstation *workstation;
    size_t column; /* the column that it is sorted by */
    bool descending;

    char *run; /* the folder of the run whose points these are; NULL for a list of runs */
    run_table table;
    int *widths;       /* of the columns */
    scree_error error; /* of the last load */
    bool loaded;
    double loaded_at, load_seconds; /* when the last load ended, on monotonic_seconds, and how long it took */
    struct list_load *pending;      /* NULL unless a load is under way */
    char *run_to_choose;            /* the folder of a run to choose when the next load ends, or NULL */

    scroll_list rows;
    int first_tile_row; /* the first row of thumbnails that is in sight */
} run_list;

/* Starts to read the list again. The old rows stay until that ends, and the same row stays chosen afterwards. */
void run_list_load(run_list *list);

void run_list_sort(run_list *list, size_t column, bool descending);

/* NULL if the list is empty. */
const run_table_row *run_list_chosen(const run_list *list);

/* Cancels a load that is under way. */
void run_list_stop(run_list *list);

/* Frees everything, and leaves the list empty with only `workstation` set. */
void run_list_clear(run_list *list);

/* The style in which to show a row's state, such as "done" or "failed". */
style run_state_style(const char *state);

/* The request for a row's picture. Its revision follows the row's state, so the picture is read again when that
 * changes. */
picture_request row_picture_request(const run_table_row *row);

#endif
