/* run.json and results.csv, which are gathered from the ledger. */

#ifndef RUN_GATHER_H
#define RUN_GATHER_H

#include "rundir/folder.h"

/* A batch's digest as run.json has it. */
scree_short_text summary_digest(const batch *b);

/* Writes the run.json and profile.yaml of a run that has made nothing yet. */
bool summary_begin(folder *f, scree_error *error);

typedef struct summary_counts {
    int64_t done, failed; /* points */
} summary_counts;

/* Writes the run's own files again if anything has changed, and takes the journals away. All others must be kept out.
 */
bool summary_gather(folder *f, summary_counts *counts, scree_error *error);

#endif
