/* Draws a list of runs or points as a table. */

#ifndef TUI_RUNS_TABLE_H
#define TUI_RUNS_TABLE_H

#include "tui/runs/list.h"

/* `marked` is the index of the row that the user has marked, or -1. */
void run_list_table_draw(run_list *list, rectangle box, int64_t marked);

/* The width that shows all the columns. */
int run_list_table_width(const run_list *list);

/* The column whose heading is at a cell of the terminal, or -1. */
int run_list_table_heading_at(const run_list *list, int x, int y);

#endif
