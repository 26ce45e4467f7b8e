/* Gathering a run: bringing the files that cover all its points up to date with the journals. */

#ifndef RUN_GATHER_H
#define RUN_GATHER_H

#include "run/point_state.h"
#include "rundir/run_json.h"

/* Writes run.json, results.csv and any sheets or report again if anything has changed, and deletes the journals. All
 * other processes must be kept out. */
bool gather_run(run_state *run, point_counts *counts, scree_error *error);

#endif
