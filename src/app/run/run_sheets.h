/* A run's sheets and animations, which are made from the pictures that it has written. */

#ifndef RUN_RUN_SHEETS_H
#define RUN_RUN_SHEETS_H

#include "run/point_state.h"

/* Drafts a multi-image output of a point's frames, and lists it in the point's record. */
bool run_point_sheet(const point_state *p, const output *o, json_t *record, scree_error *error);

/* Drafts the sheet of a sweep's points, if the profile asks for one, and lists it in the head of run.json. */
bool run_sweep_sheet(const run_folder *f, json_t *head, scree_error *error);

#endif
