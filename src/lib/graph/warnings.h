/* What a user should know about the files that a plan reads, though it stops nothing. */

#ifndef SCREE_GRAPH_WARNINGS_H
#define SCREE_GRAPH_WARNINGS_H

#include "graph/plan.h"

/* Appends a line for each description that was ignored, and for each op that looks for a by-product which its field
 * lost in a file. The view counts only `with_view`. */
void scree_plan_warnings(const scree_plan *plan, bool with_view, scree_buffer *lines);

#endif
