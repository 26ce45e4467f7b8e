/* One node: what it inherits from the nodes that it reads, and the limits that keep a graph's work in bounds. */

#include "graph/build.h"

#include <stdlib.h>

enum { MAX_NODES = 1024, MAX_READS = 4096 };

static void release_node(void *node)
{
    free(((scree_node *)node)->links);
    free(node);
}

bool scree_node_link(scree_building *building, scree_node *node, const scree_port *port)
{
    if (!scree_array_grow(&node->links, node->link_count, sizeof(scree_port *)))
        return scree_no_memory(building->builder.error);
    node->links[node->link_count++] = port;
    node->moves |= port->node->moves;
    node->bounded |= port->node->bounded;
    node->wraps &= port->node->wraps;
    return true;
}

scree_node *scree_node_start(scree_building *building, const scree_op *op, const scree_spec *given, scree_grid grid,
                             const scree_port *input, void **options)
{
    scree_arena *arena = building->builder.arena;
    scree_node *node = scree_arena_own(arena, calloc(1, sizeof *node), release_node);
    *options = scree_arena_new(arena, 1, op->table.size);
    if (arena->failed) {
        scree_no_memory(building->builder.error);
        return NULL;
    }
    *node = (scree_node){.op = op, .given = given, .options = *options, .grid = grid, .input = input};
    node->reach = op->reach;
    node->passes = 1;
    node->wraps = input ? SCREE_PERIODIC : 0;
    for (int i = 0; i < SCREE_MAX_PORTS; i++)
        node->ports[i] =
            input ? (scree_port){node, i, input->range, input->rise} : (scree_port){node, i, {-1, 1}, SCREE_USUAL_RISE};
    return !input || scree_node_link(building, node, input) ? node : NULL;
}

static bool check(const scree_plan *plan, const scree_node *node, scree_error *error)
{
    scree_grid grid = node->grid;
    bool held = node->reach >= SCREE_WHOLE && !node->op->paint;
    if (held && (grid.width > SCREE_LONGEST_SIDE || grid.height > SCREE_LONGEST_SIDE))
        return scree_spec_refuse(node->given, error,
                                 "%s needs the whole field at once, so its size is limited to %d a side",
                                 node->op->name, SCREE_LONGEST_SIDE);
    if (!scree_range_is_usable(node->ports[0].range))
        return scree_spec_refuse(node->given, error, "%s would give values from %g to %g, which is no usable range",
                                 node->op->name, node->ports[0].range.low, node->ports[0].range.high);
    if (plan->node_count >= MAX_NODES)
        return scree_spec_refuse(node->given, error, "there are more methods and steps than the limit of %d",
                                 MAX_NODES);
    if (node->reads > MAX_READS)
        return scree_spec_refuse(node->given, error,
                                 "each sample here reads other fields more than the limit of %d times", MAX_READS);
    return true;
}

bool scree_node_finish(scree_building *building, scree_node *node)
{
    scree_plan *plan = building->plan;
    if (node->op->prepare && !node->op->prepare(node, &building->builder))
        return false;
    node->bounded |= node->reach >= SCREE_WHOLE;
    node->moves |= node->reach == SCREE_SEQUENCE;
    node->reads = 1;
    for (size_t i = 0; i < node->link_count; i++)
        node->reads += node->passes * (node->links[i]->node->reach >= SCREE_WHOLE ? 1 : node->links[i]->node->reads);
    if (!check(plan, node, building->builder.error))
        return false;
    if (!scree_array_grow(&plan->nodes, plan->node_count, sizeof(scree_node *)))
        return scree_no_memory(building->builder.error);
    node->index = plan->node_count;
    plan->nodes[plan->node_count++] = node;
    return true;
}
