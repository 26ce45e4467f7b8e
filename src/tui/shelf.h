/* The past runs, or one run's points: read in the background, kept in order, and with one of them chosen. */

#ifndef TUI_SHELF_H
#define TUI_SHELF_H

#include "run/roster.h"
#include "tui/scroller.h"
#include "tui/workstation.h"

/* It starts with only its workstation and its order set, and stays in place. */
typedef struct shelf {
    workstation *workstation;
    size_t column; /* that it is sorted by */
    bool descending;

    char *run; /* whose points these are; NULL for the runs */
    roster roster;
    int *widths;       /* of the columns */
    scree_error error; /* of the last reading */
    bool loaded;
    double read_at, seconds; /* when that reading ended, and how long it took */
    struct reading *coming;
    char *wanted; /* a run to choose once it is there */

    scroller rows;
    int first_line; /* of the grid that is in sight */
} shelf;

/* Reads it afresh. What is on the shelf stays until then, and the same row stays chosen. */
void shelf_load(shelf *s);

void shelf_sort(shelf *s, size_t column, bool descending);

/* NULL if the shelf is empty. */
const roster_row *shelf_chosen(const shelf *s);

void shelf_stop(shelf *s);

/* Leaves it as it started. */
void shelf_clear(shelf *s);

#endif
