/* The past runs, or one run's points: read in the background, kept in order, and with one of them chosen. */

#ifndef TUI_RUNS_LIST_H
#define TUI_RUNS_LIST_H

#include "rundir/run_table.h"
#include "tui/runs/picture.h"
#include "tui/shell/workstation.h"
#include "tui/widget/scroll_list.h"

/* It starts with only its workstation and its order set, and stays in place. */
typedef struct run_list {
    workstation *workstation;
    size_t column; /* that it is sorted by */
    bool descending;

    char *run; /* whose points these are; NULL for the runs */
    run_table table;
    int *widths;       /* of the columns */
    scree_error error; /* of the last reading */
    bool loaded;
    double loaded_at, load_seconds; /* when that reading ended, and how long it took */
    struct list_load *pending;
    char *run_to_choose; /* a run to choose once it is there */

    scroll_list rows;
    int first_tile_row; /* of the grid that is in sight */
} run_list;

/* Reads it afresh. What is on the list stays until then, and the same row stays chosen. */
void run_list_load(run_list *list);

void run_list_sort(run_list *list, size_t column, bool descending);

/* NULL if the list is empty. */
const run_table_row *run_list_chosen(const run_list *list);

void run_list_stop(run_list *list);

/* Leaves it as it started. */
void run_list_clear(run_list *list);

style run_state_style(const char *state);

/* The order for a row's picture, which is read again when its state changes. */
picture_request row_picture_request(const run_table_row *row);

#endif
