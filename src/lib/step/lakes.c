/* Fills depressions with level water. The ground stays as it is. */

#include "core/maths.h"
#include "step/hydrology/drainage.h"

typedef struct {
    double area, fullness;
    scree_reals sea;
} options;

static const scree_param params[] = {
    {SCREE_PARAM(options, area), .initial = "0.0002", .min = 0, .max = 1,
     .help = "the smallest depression that holds a lake, as a share of the unit square"},
    {SCREE_PARAM(options, fullness), .initial = "1", .min = 0, .max = 1,
     .help = "how full each is, from its deepest point to where it spills"},
    SCREE_SEA_KEY(options),
    {0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    return scree_terrain_prepare(node, builder, SCREE_DRAINAGE_BYTES);
}

/* Adds a lake to `water`, which holds depths. Deeper water that is there already stays. */
static void add_lake(const scree_terrain *t, const int32_t *order, scree_depression depression, float fullness,
                     float *water)
{
    float bottom = depression.level;
    for (int32_t rank = depression.first; rank < depression.last; rank++)
        bottom = scree_minf(t->ground[order[rank]], bottom);
    const float level = scree_mix(depression.level, bottom, 1 - fullness);
    for (int32_t rank = depression.first; rank < depression.last; rank++)
        water[order[rank]] = scree_maxf(level - t->ground[order[rank]], water[order[rank]]);
}

static bool add_lakes(const scree_terrain *t, const void *given, float *const *products)
{
    const options *o = given;
    scree_drainage drainage;
    if (!scree_drainage_allocate(&drainage, t) || !scree_drainage_route(&drainage, t, t->ground, t->seed))
        return false;
    for (scree_depression depression = {0}; scree_next_depression(&drainage, t, t->ground, &depression);)
        if (depression.last - depression.first >= o->area * t->width * t->width)
            add_lake(t, drainage.order, depression, (float)o->fullness, products[0]);
    return true;
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    return scree_terrain_compute(node, scene, store, ((const options *)node->options)->sea, add_lakes, error);
}

const scree_op scree_lakes_step = {
    .name = "lakes",
    .help = "fills depressions with water",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .products = "water",
    .uses = "water",
    .prepare = prepare,
    .compute = compute,
};
