#include "core/op.h"

#include "core/words.h"

#include <assert.h>
#include <stdio.h>

void *scree_node_state(scree_node *node, scree_builder *builder, size_t size)
{
    void *state = scree_arena_new(builder->arena, 1, size);
    if (!state)
        scree_no_memory(builder->error);
    node->state = state;
    return state;
}

scree_port *scree_node_add_product(scree_node *node, const char *name, scree_port_type type)
{
    assert(node->port_count < SCREE_MAX_PORTS);
    scree_port *port = &node->ports[node->port_count];
    *port = (scree_port){node, node->port_count, type, .description = node->ports[0].description};
    snprintf(port->name, sizeof port->name, "%s", name);
    node->port_count++;
    return port;
}

/* The last by-product of this type on the way to `port`; with a name, the last of that name. */
static const scree_port *find_product(const scree_port *port, scree_port_type type, const char *name)
{
    for (; port; port = port->node->input)
        for (int i = 1; i < port->node->port_count; i++) {
            const scree_port *product = &port->node->ports[i];
            if (product->type == type && (!name || scree_same_word(product->name, name)))
                return product;
        }
    return NULL;
}

const scree_port *scree_port_product(const scree_port *port, const char *name)
{
    return find_product(port, SCREE_SAMPLES_PORT, name);
}

const scree_port *scree_port_forest(const scree_port *port)
{
    return find_product(port, SCREE_FOREST_PORT, NULL);
}

int scree_port_products(const scree_port *port, const scree_port **products, int room)
{
    int count = 0;
    for (const scree_port *step = port; step; step = step->node->input)
        for (int i = 1; i < step->node->port_count && count < room; i++) {
            const scree_port *product = &step->node->ports[i];
            if (product == find_product(port, product->type, product->name))
                products[count++] = product;
        }
    return count;
}
