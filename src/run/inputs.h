/* The files that a plan reads while it runs. */

#ifndef RUN_INPUTS_H
#define RUN_INPUTS_H

#include "graph/plan.h"

/* A band can say only that it failed, which passes for a want of memory. If the cause was a file, this puts that in
 * `error`. It returns false. */
bool inputs_blame(const scree_plan *plan, scree_error *error);

#endif
