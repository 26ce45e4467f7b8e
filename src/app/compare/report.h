/* A comparison's standings, from its trials; and the files that show them. */

#ifndef COMPARE_REPORT_H
#define COMPARE_REPORT_H

#include "compare/scores.h"
#include "rundir/folder.h"

/* Pools the trials that a ledger holds. Either way the arena of the standings is to be freed. */
bool report_pool(score_table *s, const record_index *l, const sweep *points, scree_error *error);

/* Drafts the sheets, the plots and report.html, and lists them in the head of run.json. */
bool report_write(const folder *f, json_t *head, scree_error *error);

#endif
