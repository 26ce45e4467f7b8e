/* Raises every depression to the level at which it spills. The new ground slopes by the smallest step that a float can
 * hold, so that every sample but an outlet has a lower neighbour. */

#include "core/maths.h"
#include "step/hydrology/drainage.h"

#include <float.h>

typedef struct {
    scree_reals sea;
} options;

static const scree_param params[] = {
    SCREE_SEA_KEY(options),
    {0},
};

static const double ROUTING_SHARE = 0.7; /* of the step's time */

static bool prepare(scree_node *node, scree_builder *builder)
{
    return scree_terrain_prepare(node, builder, SCREE_DRAINAGE_BYTES);
}

/* The height of the lowest neighbour that has been visited already. It is -infinity beside a void, which is an outlet.
 */
static float lowest_way_out(const scree_terrain *t, const bool *visited, int32_t index)
{
    const scree_neighbours *neighbours = scree_terrain_neighbours(t, index);
    float lowest = INFINITY;
    for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
        int32_t next = index + neighbours->offset[k];
        if (visited[next])
            lowest = isnan(t->ground[next]) ? -INFINITY : scree_minf(t->ground[next], lowest);
    }
    return lowest;
}

static bool fill_depressions(const scree_terrain *t, const void *given, float *const *products)
{
    (void)given;
    float *sediment = products[0];
    scree_drainage drainage;
    bool *visited = scree_terrain_array(t, sizeof *visited);
    if (!scree_drainage_allocate(&drainage, t) || !scree_drainage_route(&drainage, t, t->ground, t->seed))
        return false;
    scree_terrain_progress(t, ROUTING_SHARE);
    for (int32_t rank = 0; rank < t->count; rank++) {
        if (!scree_terrain_check_cancel(t, rank))
            return false;
        int32_t i = drainage.order[rank];
        float way_out = drainage.receiver[i] == i ? -INFINITY : lowest_way_out(t, visited, i);
        if (t->ground[i] <= way_out) {
            float level = nextafterf(way_out + FLT_MIN, INFINITY); /* FLT_MIN steps over the subnormals */
            sediment[i] += level - t->ground[i];
            t->ground[i] = level;
        }
        visited[i] = true;
    }
    return true;
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    return scree_terrain_compute(node, scene, store, ((const options *)node->options)->sea, fill_depressions, error);
}

const scree_op scree_fill_step = {
    .name = "fill",
    .help = "fills depressions with ground, so that all of the land drains",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .products = "sediment",
    .prepare = prepare,
    .compute = compute,
};
