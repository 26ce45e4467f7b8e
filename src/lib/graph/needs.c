/* What a plan needs, from the reach of its nodes alone; and which still fields a sequence keeps. */

#include "graph/plan.h"

#include "core/words.h"

#include <stdlib.h>

static const double MAX_HELD = 256e6; /* bytes; a larger still field is cheaper to make again than to keep */

typedef struct {
    bool needed, held;
    scree_window area; /* the plan's window, or the whole grid where a node of whole reach reads it */
    int64_t margin;    /* how far beyond that it is read */
} demand;

static scree_window held_window(demand d)
{
    scree_window w = d.area;
    return (scree_window){w.x - d.margin, w.y - d.margin, w.width + 2 * d.margin, w.height + 2 * d.margin};
}

/* Of two areas, the larger is the one worth keeping. */
static void ask(demand *d, scree_window area, int64_t margin, bool again)
{
    if ((double)area.width * (double)area.height > (double)d->area.width * (double)d->area.height)
        d->area = area;
    d->margin = scree_max(d->margin, margin);
    d->needed = true;
    d->held |= again;
}

static double bytes_of(scree_window window, int64_t depth)
{
    return (double)window.width * (double)window.height * (double)depth * sizeof(float);
}

/* A still node is held where something reads it at every frame. The caller frees the list, which is by node index. */
static demand *demands_of(const scree_plan *plan, const scree_node *const *nodes, size_t count)
{
    demand *demands = calloc(plan->node_count, sizeof *demands);
    for (size_t i = 0; demands && i < count; i++)
        ask(&demands[nodes[i]->index], plan->window, 1, !nodes[i]->op->paint);
    for (size_t i = plan->node_count; demands && i-- > 0;) {
        const scree_node *node = plan->nodes[i];
        demand *d = &demands[i];
        bool whole = node->reach >= SCREE_WHOLE, again = node->op->paint ? !whole : node->moves;
        d->held &= plan->sequence && !node->moves && !whole && bytes_of(held_window(*d), node->grid.depth) <= MAX_HELD;
        for (size_t k = 0; d->needed && k < node->link_count; k++) {
            const scree_node *link = node->links[k]->node;
            ask(&demands[link->index], whole ? scree_grid_window(link->grid) : d->area,
                whole ? 0 : d->margin + node->margin, again);
        }
    }
    return demands;
}

bool scree_plan_seek(const scree_plan *plan, scree_scene *scene, const scree_node *node, int64_t frame,
                     scree_error *error)
{
    demand *demands = demands_of(plan, &node, 1);
    bool ready = demands || scree_no_memory(error);
    for (size_t i = 0; ready && i < plan->node_count; i++)
        if (demands[i].held)
            ready = scree_scene_hold(scene, plan->nodes[i], held_window(demands[i]), error);
    free(demands);
    return ready && scree_scene_seek(scene, node, frame, error);
}

scree_needs scree_plan_needs(const scree_plan *plan, const scree_node *const *nodes, size_t count)
{
    demand *demands = demands_of(plan, nodes, count);
    scree_needs needs = {0};
    for (size_t i = 0; i < plan->node_count; i++) {
        const scree_node *node = plan->nodes[i];
        demand d = demands ? demands[i]
                           : (demand){true, .area = plan->window}; /* with no memory to be exact, count everything */
        if (!d.needed)
            continue;
        scree_window band = held_window(d);
        /* A view in perspective links to the whole of a grid that may be vast, but reads only what it can hold. */
        band.width = scree_min(band.width, SCREE_LONGEST_SIDE + 2 * d.margin);
        band.height = scree_min(band.height, scree_band_rows(d.area.width) + 2 * d.margin);
        needs.per_band += bytes_of(band, 1);
        needs.memory += d.held ? bytes_of(held_window(d), node->grid.depth) : 0;
        needs.replays |= node->reach == SCREE_SEQUENCE;
        if (node->reach < SCREE_WHOLE)
            continue;
        double bytes = node->op->paint ? 0 : bytes_of(scree_grid_window(node->grid), node->grid.depth);
        needs.memory += node->memory + bytes * (1 + scree_word_count(node->op->products));
        *(node->moves ? &needs.each : &needs.once) += (node->memory + bytes) / sizeof(float);
    }
    free(demands);
    return needs;
}
