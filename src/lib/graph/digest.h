/* A node's digest is a hash of all that its results depend on: its op, keys, seed and grid, the digests and
 * descriptions of the ports that it reads, and the contents of its file. Two nodes with the same digest give the same
 * bits, in whichever plans they are. */

#ifndef SCREE_GRAPH_DIGEST_H
#define SCREE_GRAPH_DIGEST_H

#include "graph/plan.h"

/* The digest of each node, by index, for the caller to free; NULL when memory is short. It is 0 for a node that depends
 * on a pipe, which cannot be read ahead. The plan must be built, since ranges and rises change until then. */
uint64_t *scree_plan_digests(const scree_plan *plan);

#endif
