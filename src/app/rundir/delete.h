/* Deleting a run. */

#ifndef RUNDIR_DELETE_H
#define RUNDIR_DELETE_H

#include "core/base.h"

/* Removes the files that the run's ledger lists and that are still as they were written, and the folders that this
 * leaves empty. `gone` says whether that was everything. Refuses a run that is being made, or cannot be read. */
bool erase_run(const char *run, const scree_host *host, bool *gone, scree_error *error);

#endif
