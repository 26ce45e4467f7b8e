/* One point of a profile, checked: its plan and its outputs. */

#ifndef PROFILE_POINT_H
#define PROFILE_POINT_H

#include "graph/plan.h"
#include "output/output.h"
#include "profile/sweep.h"

typedef struct point {
    int64_t index;
    scree_plan *plan; /* its ranges are not fitted until an evaluator starts on it */
    output *outputs;
    size_t output_count;
    scree_spec *resolved; /* the whole profile of this point, every value spelled out */
    scree_spec *own;      /* the keys that are not the plan's, as written */
    scree_arena arena;
} point;

/* The caller frees it. */
point *point_new(const sweep *s, int64_t index, scree_error *error);
void point_free(point *p);

/* The first point of a profile, which is what a preview shows. */
point *point_first(const profile *p, scree_error *error);

/* Whether any of its outputs is made from the view. */
bool point_shows_view(const point *p);

/* A hash of the values that are not defaults, so that keys which later releases add do not change it; and of the files
 * that it reads, so that results from an older version of one are not taken for its own. */
uint64_t point_digest(const point *p);

#endif
