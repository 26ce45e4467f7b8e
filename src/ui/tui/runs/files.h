/* What the Runs screen does to files, each after a question. */

#ifndef TUI_RUNS_FILES_H
#define TUI_RUNS_FILES_H

#include "tui/runs/diff.h"

/* It starts with only its workstation set, and stays in place. */
typedef struct run_files {
    workstation *workstation;
    bookmark target;   /* of the question, since the list may change under it */
    int64_t deletions; /* grows whenever files have gone */
} run_files;

/* Writes a new profile from a run or a point, and goes to it. */
void run_files_make_profile(run_files *files, const run_table_row *row);

/* Deletes the run that the row is, or is part of. */
void run_files_delete(run_files *files, const run_table_row *row);

#endif
