/* What a point came to, pooled over its frames; and results.csv, which has a row of that for each point. */

#ifndef RUNDIR_RESULTS_CSV_H
#define RUNDIR_RESULTS_CSV_H

#include "profile/sweep.h"
#include "rundir/record_index.h"

/* A point's record with its folder, swept keys, statistics, mean measures and seconds; its state is "partial" if it has
 * neither been sealed nor failed. The caller releases it; NULL when memory is short. */
json_t *results_of(const record_index *records, const sweep *s, int64_t index);

/* Adds "keys" and "folder" alone. Returns false only when memory is short. */
bool results_add_keys(json_t *result, const sweep *s, int64_t index);

/* Each appends a line. */
void results_heading(const sweep *s, scree_buffer *csv);
void results_row(const sweep *s, const json_t *result, scree_buffer *csv);

/* Appends a cell that a spreadsheet will take for the text or number that it is, and never for a formula. */
void results_cell(const char *text, scree_buffer *csv);

#endif
