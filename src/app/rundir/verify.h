/* Checking a run folder's files against its records. It reads every byte, and changes nothing. */

#ifndef RUNDIR_VERIFY_H
#define RUNDIR_VERIFY_H

#include "rundir/record.h"

/* Returns an object with "run", "state", "files", "bytes", and the lists of files that are "missing" or "changed". The
 * caller releases it. */
json_t *verify_run(const char *folder, const scree_host *host, scree_error *error);

#endif
