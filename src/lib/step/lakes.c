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
static void pour(const scree_terrain *t, const int32_t *order, scree_depression hollow, float fullness, float *water)
{
    float bottom = hollow.level;
    for (int32_t place = hollow.first; place < hollow.last; place++)
        bottom = scree_minf(t->ground[order[place]], bottom);
    const float level = scree_mix(hollow.level, bottom, 1 - fullness);
    for (int32_t place = hollow.first; place < hollow.last; place++)
        water[order[place]] = scree_maxf(level - t->ground[order[place]], water[order[place]]);
}

static bool shape(const scree_terrain *t, const void *given, float *const *products)
{
    const options *o = given;
    scree_drainage d;
    if (!scree_drainage_start(&d, t) || !scree_drain(&d, t, t->ground, t->seed))
        return false;
    for (scree_depression hollow = {0}; scree_next_depression(&d, t, t->ground, &hollow);)
        if (hollow.last - hollow.first >= o->area * t->width * t->width)
            pour(t, d.order, hollow, (float)o->fullness, products[0]);
    return true;
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    return scree_terrain_compute(node, scene, store, ((const options *)node->options)->sea, shape, error);
}

const scree_op scree_lakes_step = {
    .name = "lakes",
    .help = "fills depressions with water",
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .products = "water",
    .prepare = prepare,
    .compute = compute,
};
