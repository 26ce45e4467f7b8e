/* The Runs screen's commands that write or delete files. Each opens a dialog first. */

#ifndef TUI_RUNS_FILES_H
#define TUI_RUNS_FILES_H

#include "tui/runs/diff.h"

/* The owner sets `workstation` and zeroes the rest. Dialogs and requests point to it, so it must not move. */
typedef struct run_files {
    workstation *workstation;
    bookmark target;   /* the row that the dialog is about, since the list may change while it is open */
    int64_t deletions; /* grows after each attempt to delete a run */
} run_files;

/* Writes a new profile from a run or a point, and shows it on the Profiles screen. */
void run_files_make_profile(run_files *files, const run_table_row *row);

/* Deletes the run that the row is, or is part of. */
void run_files_delete(run_files *files, const run_table_row *row);

#endif
