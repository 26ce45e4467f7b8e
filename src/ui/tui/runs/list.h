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
    run_table run_table;
    int *widths;       /* of the columns */
    scree_error error; /* of the last reading */
    bool loaded;
    double read_at, seconds; /* when that reading ended, and how long it took */
    struct reading *coming;
    char *wanted; /* a run to choose once it is there */

    scroller rows;
    int first_line; /* of the grid that is in sight */
} run_list;

/* Reads it afresh. What is on the list stays until then, and the same row stays chosen. */
void run_list_load(run_list *l);

void run_list_sort(run_list *l, size_t column, bool descending);

/* NULL if the list is empty. */
const run_table_row *run_list_chosen(const run_list *l);

void run_list_stop(run_list *l);

/* Leaves it as it started. */
void run_list_clear(run_list *l);

style state_style(const char *state);

/* The order for a row's picture, which is read again when its state changes. */
picture_order row_picture(const run_table_row *row);

#endif
