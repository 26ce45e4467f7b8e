/* A comparison's scores, pooled from its trials, and the files that show them. */

#ifndef COMPARE_REPORT_H
#define COMPARE_REPORT_H

#include "compare/scores.h"
#include "rundir/folder.h"

/* Pools the trials that a run has recorded. Either way the arena of the scores is to be freed. */
bool report_pool(score_table *s, const record_index *l, const sweep *points, scree_error *error);

/* Drafts the sheets, the plots and report.html, and lists them in the head of run.json. With `in_parallel`,
 * the methods' pictures are made side by side, which takes more memory. */
bool report_write(const run_folder *f, bool in_parallel, json_t *head, scree_error *error);

#endif
