/* Deleting a run. */

#ifndef RUNDIR_DELETE_H
#define RUNDIR_DELETE_H

#include "core/base.h"

/* Deletes the files that the run's records list and that are unchanged since they were written, and any folders that
 * this leaves empty. `gone` tells whether the run folder itself is gone. Refuses a run that is in progress or
 * unreadable. */
bool delete_run_folder(const char *run, const scree_host *host, bool *gone, scree_error *error);

#endif
