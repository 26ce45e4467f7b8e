/* Writing run.json and results.csv from a run's records. */

#ifndef RUNDIR_RUN_JSON_H
#define RUNDIR_RUN_JSON_H

#include "rundir/folder.h"

/* Opens a run folder, as folder_open does. If it is new, this writes its first run.json and its profile.yaml. */
bool run_json_open(run_folder *f, const char *path, run_identity run, const scree_host *host, scree_error *error);

/* Writes run.json with this head, and then gives the files that the head lists their names. */
bool run_json_write(const run_folder *f, json_t *head, scree_error *error);

typedef struct point_counts {
    int64_t done, failed;
} point_counts;

/* Drafts results.csv, lists it in the head, and sets the head's seconds. */
bool run_json_write_results(const run_folder *f, json_t *head, point_counts *counts, scree_error *error);

#endif
