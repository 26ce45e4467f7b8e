/* A point's result, which pools the records of its frames, and results.csv, which has a row for each point's result. */

#ifndef RUNDIR_RESULTS_CSV_H
#define RUNDIR_RESULTS_CSV_H

#include "profile/sweep.h"
#include "rundir/record_index.h"

/* Returns a point's record with its folder, swept keys, statistics, mean measures and seconds added. Its state is
 * "partial" if it has been recorded neither as done nor as failed. The caller releases it. Returns NULL when out of
 * memory. */
json_t *results_of(const record_index *records, const sweep *s, int64_t index);

/* Adds only "keys" and "folder". Returns false only when out of memory. */
bool results_add_keys(json_t *result, const sweep *s, int64_t index);

/* Each of these appends one line of results.csv. */
void results_csv_heading(const sweep *s, scree_buffer *csv);
void results_csv_row(const sweep *s, const json_t *result, scree_buffer *csv);

#endif
