#include "graph/needs.h"

#include "graph/fit.h"
#include "plants/forest.h"

#include <stdlib.h>

static const double MAX_HELD = 256e6; /* bytes; a larger still field is cheaper to make again than to keep */

scree_window scree_demand_window(scree_demand demand)
{
    const scree_window w = demand.area;
    const int64_t margin = demand.margin;
    return (scree_window){w.x - margin, w.y - margin, w.width + 2 * margin, w.height + 2 * margin};
}

static double bytes_of(scree_window window, int64_t depth)
{
    return (double)window.width * (double)window.height * (double)depth * sizeof(float);
}

/* Of two areas, the larger is the one worth keeping. */
static void ask(scree_demand *demand, scree_window area, int64_t margin, bool at_every_frame)
{
    if (bytes_of(area, 1) > bytes_of(demand->area, 1))
        demand->area = area;
    demand->margin = scree_max(demand->margin, margin);
    demand->needed = true;
    demand->held |= at_every_frame;
}

static bool is_worth_holding(const scree_plan *plan, const scree_node *node, scree_demand demand)
{
    return plan->sequence && !node->moves && node->reach < SCREE_WHOLE &&
           bytes_of(scree_demand_window(demand), node->grid.depth) <= MAX_HELD;
}

/* A view from above reads its links each time that it paints. Other nodes read theirs again only if they move. */
static void ask_links(const scree_node *node, scree_demand *demands)
{
    const scree_demand own = demands[node->index];
    const bool whole = node->reach >= SCREE_WHOLE;
    const bool at_every_frame = node->op->role == SCREE_VIEW ? !whole : node->moves;
    for (size_t i = 0; i < node->link_count; i++) {
        const scree_node *link = node->links[i]->node;
        if (whole)
            ask(&demands[link->index], scree_grid_window(link->grid), 0, at_every_frame);
        else
            ask(&demands[link->index], own.area, own.margin + node->margin, at_every_frame);
    }
}

scree_demand *scree_plan_demands(const scree_plan *plan, const scree_node *const *nodes, size_t count)
{
    scree_demand *demands = calloc(plan->node_count, sizeof *demands);
    if (!demands)
        return NULL;
    for (size_t i = 0; i < count; i++)
        ask(&demands[nodes[i]->index], plan->window, 1, nodes[i]->op->role != SCREE_VIEW);
    for (size_t i = plan->node_count; i-- > 0;) {
        demands[i].held &= is_worth_holding(plan, plan->nodes[i], demands[i]);
        if (demands[i].needed)
            ask_links(plan->nodes[i], demands);
    }
    return demands;
}

static void add_whole_node(scree_needs *needs, const scree_node *node)
{
    const double grid_bytes = node->port_count ? bytes_of(scree_grid_window(node->grid), node->grid.depth) : 0;
    double results = 0;
    for (int i = 0; i < node->port_count; i++) {
        const scree_port *port = &node->ports[i];
        results += port->type == SCREE_FOREST_PORT ? scree_forest_memory(port->forest) : grid_bytes;
    }
    const double samples = (node->memory + grid_bytes) / sizeof(float);
    needs->memory += node->memory + results;
    if (node->moves) {
        needs->moving_samples += samples;
        needs->moving_results += results;
    } else {
        needs->still_samples += samples;
        needs->still_results += results;
    }
    needs->replays |= node->reach == SCREE_SEQUENCE;
}

static void add_node(scree_needs *needs, const scree_node *node, scree_demand demand)
{
    /* A view in perspective links to the whole of a grid that may be vast, but reads only what it can hold. */
    scree_window band = scree_demand_window(demand);
    band.width = scree_min(band.width, SCREE_LONGEST_SIDE + 2 * demand.margin);
    band.height = scree_min(band.height, scree_band_rows(demand.area.width) + 2 * demand.margin);
    needs->per_thread += bytes_of(band, 1);
    if (demand.held)
        needs->memory += bytes_of(scree_demand_window(demand), node->grid.depth);
    if (node->reach >= SCREE_WHOLE)
        add_whole_node(needs, node);
}

scree_needs scree_plan_needs(const scree_plan *plan, const scree_node *const *nodes, size_t count)
{
    scree_demand *demands = scree_plan_demands(plan, nodes, count);
    const scree_demand assumed = {.needed = true, .area = plan->window}; /* if there is no memory to be exact */
    scree_needs needs = {0};
    for (size_t i = 0; i < plan->node_count; i++) {
        const scree_demand demand = demands ? demands[i] : assumed;
        if (demand.needed)
            add_node(&needs, plan->nodes[i], demand);
    }
    free(demands);
    if (scree_next_to_fit(plan) && needs.moving_results > 0 && plan->grid.frames > 1)
        needs.fit_results = needs.still_results + needs.moving_results * (double)plan->grid.frames;
    return needs;
}
