/* Shared by the files that build a plan. */

#ifndef SCREE_GRAPH_BUILD_H
#define SCREE_GRAPH_BUILD_H

#include "graph/plan.h"

/* An op's builder is the first member of one of these. */
typedef struct scree_building {
    scree_builder builder;
    scree_plan *plan;
} scree_building;

/* The builder's `link`. `node` may be NULL, to build a field that nothing reads. */
const scree_port *scree_link_field(scree_builder *builder, scree_node *node, const char *key, const char *name,
                                   scree_shift shift);

/* A node whose options are yet to be bound. It reads `input`, unless that is NULL. */
scree_node *scree_node_start(scree_building *building, const scree_op *op, const scree_spec *given, scree_grid grid,
                             const scree_port *input, void **options);

/* Prepares a node, and adds it to the plan. */
bool scree_node_finish(scree_building *building, scree_node *node);

/* Records that `node` reads `port`. */
bool scree_node_link(scree_building *building, scree_node *node, const scree_port *port);

#endif
