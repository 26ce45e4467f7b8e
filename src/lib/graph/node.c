/* One node: what it inherits from the nodes that it reads, and the limits that keep a graph's work in bounds. */

#include "graph/build.h"

#include "core/words.h"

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
    scree_description_combine(&node->ports[0].description, &port->description);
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
    const scree_description plain = scree_description_of_size(grid.width, grid.height, grid.depth, grid.frames);
    node->ports[0] = (scree_port){node, .description = input ? input->description : plain};
    node->port_count = op->role == SCREE_VIEW ? 0 : 1;
    for (int i = 0; i < scree_word_count(op->products); i++)
        scree_node_add_product(node, scree_word_at(op->products, i).text, SCREE_SAMPLES_PORT);
    return !input || scree_node_link(building, node, input) ? node : NULL;
}

/* By-products keep the range and rise that `prepare` gave them. In all else they follow the node's result. */
static void describe_products(scree_node *node)
{
    for (int i = 1; i < node->port_count; i++) {
        scree_description *product = &node->ports[i].description;
        const scree_description own = *product;
        *product = node->ports[0].description;
        product->range = own.range;
        product->rise = own.rise;
        product->unit[0] = '\0';
    }
}

static void count_reads(scree_node *node)
{
    node->reads = 1;
    for (size_t i = 0; i < node->link_count; i++) {
        const scree_node *link = node->links[i]->node;
        node->reads += node->passes * (link->reach >= SCREE_WHOLE ? 1 : link->reads);
    }
}

static bool check(const scree_plan *plan, const scree_node *node, scree_error *error)
{
    scree_grid grid = node->grid;
    const scree_range range = node->ports[0].description.range;
    if (scree_node_is_whole_field(node) && (grid.width > SCREE_LONGEST_SIDE || grid.height > SCREE_LONGEST_SIDE))
        return scree_spec_refuse(node->given, error,
                                 "%s needs the whole field at once, so its size is limited to %d a side",
                                 node->op->name, SCREE_LONGEST_SIDE);
    if (!scree_range_is_usable(range))
        return scree_spec_refuse(node->given, error, "%s would give values from %g to %g, which is no usable range",
                                 node->op->name, range.low, range.high);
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
    if (node->op->role == SCREE_METHOD) {
        node->ports[0].description.has_seed = true;
        node->ports[0].description.seed = node->seed;
    }
    describe_products(node);
    count_reads(node);
    if (!check(plan, node, building->builder.error))
        return false;
    if (!scree_array_grow(&plan->nodes, plan->node_count, sizeof(scree_node *)))
        return scree_no_memory(building->builder.error);
    node->index = plan->node_count;
    plan->nodes[plan->node_count++] = node;
    return true;
}
