/* A table of past runs, or of one run's points, that sorts by any column. */

#ifndef RUNDIR_RUN_TABLE_H
#define RUNDIR_RUN_TABLE_H

#include "core/arena.h"
#include "core/number.h"

/* As a point index, this means the run as a whole. */
enum { WHOLE_RUN = -1 };

typedef enum { RUN_TABLE_TEXT, RUN_TABLE_COUNT, RUN_TABLE_REAL, RUN_TABLE_DATE } run_table_kind;

typedef struct run_table_column {
    const char *title;
    run_table_kind kind;
    bool state; /* whether this is the column of states */
} run_table_column;

typedef struct run_table_cell {
    const char *text; /* NULL in a column of numbers */
    double number;    /* NaN if there is none. Text that parses as a number sets it too, for sorting. */
} run_table_cell;

typedef struct run_table_row {
    const char *run; /* the folder's real path */
    int64_t point;   /* or WHOLE_RUN */
    int64_t points;  /* how many the row stands for; 0 if the run cannot be read */
    const char *label;
    const char *state;  /* done, partial, running, failed, skipped or unreadable */
    const char *remark; /* what went wrong, or "" */
    run_table_cell *cells;
} run_table_row;

/* Initialise it to {0}, and call run_table_free even if loading fails. */
typedef struct run_table {
    run_table_column *columns;
    run_table_row *rows;
    size_t column_count, count;
    scree_arena arena;
} run_table;

/* Loads a row for each distinct run among `folders`, which is `size` bytes of NUL-terminated paths. Paths that are not
 * runs are skipped. */
bool run_table_of_runs(run_table *table, const char *folders, size_t size, const scree_host *host, scree_error *error);

/* Loads a row for each point of a run. */
bool run_table_of_points(run_table *table, const char *run, const scree_host *host, scree_error *error);
void run_table_free(run_table *table);

/* Rows whose cell is empty come last in both directions. */
void run_table_sort(run_table *table, size_t column, bool descending);

/* The index of the row for point `index` of a run, or -1. */
int64_t run_table_find(const run_table *table, const char *run, int64_t index);

/* The text of a cell. A number is formatted into `storage`. */
const char *run_table_text(const run_table *table, const run_table_row *row, size_t column, scree_short_text *storage);

#endif
