/* A plan's main field as a scree_field, for the public functions. */

#ifndef SCREE_GRAPH_IN_MEMORY_H
#define SCREE_GRAPH_IN_MEMORY_H

#include "graph/evaluator.h"

/* `count` frames from `first`, with their description and by-products. The caller frees them. */
scree_field *scree_evaluator_field(scree_evaluator *evaluator, int64_t first, int64_t count, scree_error *error);

#endif
