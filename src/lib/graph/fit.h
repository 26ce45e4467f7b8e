/* `range: fit`: a first pass over a field, to find its least and greatest values. */

#ifndef SCREE_GRAPH_FIT_H
#define SCREE_GRAPH_FIT_H

#include "graph/plan.h"

/* The field whose range is to be found next, which depends on no other such field; NULL once all are fitted. */
const scree_chain *scree_next_to_fit(const scree_plan *plan);

/* Reads every frame of that field, and records its range in the plan. It takes effect when the plan is rebuilt. */
bool scree_fit_next_range(scree_plan *plan, scree_scene *scene, scree_error *error);

#endif
