/* A table of past runs, or of one run's points, that sorts by any column. */

#ifndef RUNDIR_RUN_TABLE_H
#define RUNDIR_RUN_TABLE_H

#include "core/arena.h"
#include "core/number.h"

/* In a point's place: the run as a whole. */
enum { WHOLE_RUN = -1 };

typedef enum { ROSTER_TEXT, ROSTER_COUNT, ROSTER_REAL, ROSTER_DATE } roster_kind;

typedef struct roster_column {
    const char *title;
    roster_kind kind;
    bool state; /* it holds the rows' states */
} roster_column;

typedef struct roster_cell {
    const char *text; /* in a column of text */
    double number;    /* NaN if there is none; text that spells a number has one too */
} roster_cell;

typedef struct roster_row {
    const char *run; /* the folder's real path */
    int64_t point;   /* or WHOLE_RUN */
    int64_t points;  /* how many the row stands for; 0 if the run cannot be read */
    const char *label;
    const char *state;  /* done, partial, running, failed, skipped or unreadable */
    const char *remark; /* what went wrong, or "" */
    roster_cell *cells;
} roster_row;

/* It starts as {0}, and is to be freed even if loading fails. */
typedef struct roster {
    roster_column *columns;
    roster_row *rows;
    size_t column_count, count;
    scree_arena arena;
} roster;

/* The runs among some folders, each once. `folders` are paths that each end in a NUL, and may be anything. */
bool roster_of_runs(roster *r, const char *folders, size_t size, const scree_host *host, scree_error *error);
bool roster_of_points(roster *r, const char *run, const scree_host *host, scree_error *error);
void roster_free(roster *r);

/* Rows with nothing in the column come last, either way. */
void roster_sort(roster *r, size_t column, bool descending);

/* The index of a row, or -1. */
int64_t roster_find(const roster *r, const char *run, int64_t index);

/* `room` holds the text if it is a number's. */
const char *roster_text(const roster *r, const roster_row *row, size_t column, scree_label *room);

#endif
