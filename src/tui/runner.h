/* The run that the workstation has under way. */

#ifndef TUI_RUNNER_H
#define TUI_RUNNER_H

#include "run/run.h"
#include "tui/catalogue.h"
#include "tui/workstation.h"

typedef struct runner runner;

typedef struct runner_report {
    const char *name;
    run_progress progress;
    bool stopping;
    scree_label remark; /* the last thing that the run had to say, or "" */
} runner_report;

/* Runs a profile into the folder that `scree run` would, and says in the end how it went. */
void runner_start(workstation *w, const listing *l);

/* Does nothing if there is no run. */
void runner_stop(workstation *w);

runner_report runner_look(runner *r);

#endif
