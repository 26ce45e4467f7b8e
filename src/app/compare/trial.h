/* A trial is one point of a comparison: a method and a seed, made in memory, timed, and measured whole. */

#ifndef COMPARE_TRIAL_H
#define COMPARE_TRIAL_H

#include "graph/evaluator.h"
#include "host/progress.h"
#include "profile/point.h"
#include "rundir/record.h"

/* A view with the sun low and at 45° to the grid, so that creases along both axes catch it. */
#define TRIAL_GRAZING "{kind: relief, palette: grey, sun-azimuth: 315, sun-elevation: 25, ambient: 0.1}"

/* Fills in the record of a frame. `counter` is the evaluator's host. */
bool trial_run(scree_evaluator *evaluator, counting_host *counter, int64_t frame, json_t *record, scree_error *error);

/* The bytes that a trial takes beyond what its plan needs. */
double trial_memory(const scree_plan *plan);

/* One method of a comparison at its first seed, in grazing light or the mountain view, as large as fits in a box. The
 * caller frees it. */
scree_picture *trial_picture(const sweep *s, size_t method, bool grazing, scree_size box, const scree_host *host,
                             scree_error *error);

#endif
