/* Erosion, from coarse to fine. It runs on a grid 64 samples across, then on one of 128, and so on up to the field's
 * own. Each grid starts from what the one before has made (refine.c). So material travels far in few
 * iterations, and a preview goes through the same first grids as the full result. */

#include "core/maths.h"
#include "step/erosion/erosion_level.h"
#include "step/hydrology/drainage.h"

#include <string.h>

typedef enum { FLUVIAL, HYDRAULIC, THERMAL } kind;

typedef struct {
    kind kind;
    double strength, angle, deposit, softness;
    int64_t iterations;
    scree_reals sea;
} options;

static const scree_param params[] = {
    {SCREE_PARAM(options, kind), .initial = "fluvial", .words = "fluvial hydraulic thermal",
     .help = "streams carve branching valleys; rain washes gullies and fans; or steep ground slides"},
    {SCREE_PARAM(options, strength), .initial = "1", .min = 0, .max = 10, .help = "how much water wears away"},
    {SCREE_PARAM(options, angle), .initial = "auto", .words = "auto", .min = 0, .max = 89,
     .help = "of repose, in degrees: steeper ground slides; auto is 35 for thermal and 42 for the rest"},
    {SCREE_PARAM(options, deposit), .initial = "0.5", .min = 0, .max = 1,
     .help = "how readily water drops its load, which levels the valleys' floors"},
    {SCREE_PARAM(options, softness), .initial = "0.0005", .min = 0, .max = 0.02,
     .help = "the length over which creep rounds the ridges between streams"},
    {SCREE_PARAM(options, iterations), .initial = "40", .min = 1, .max = 10000,
     .help = "on each grid, from coarse to fine; more wear more away"},
    SCREE_SEA_KEY(options),
    {0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    return scree_terrain_prepare(node, builder, SCREE_DRAINAGE_BYTES + 36);
}

/* Bare rock, which water exposes, stands steeper than rubble. */
static double angle_of(const options *o)
{
    return !isnan(o->angle) ? o->angle : o->kind == THERMAL ? 35 : 42;
}

/* With an arena of its own, so that what a kind needs is gone before the next grid. */
static bool erode_grid(const scree_legacy *grid, const options *o, const scree_legacy *coarser)
{
    static bool (*const kinds[])(const scree_erosion *) = {scree_erode_fluvial, scree_erode_hydraulic,
                                                           scree_erode_thermal};
    scree_arena arena = {0};
    scree_terrain t = grid->terrain;
    t.arena = &arena;
    const scree_erosion e = {
        .terrain = &t,
        .sediment = grid->sediment,
        .spare = {scree_terrain_layer(&t, sizeof(float)), scree_terrain_layer(&t, sizeof(float))},
        .iterations = o->iterations,
        .strength = (float)o->strength,
        .deposit = (float)o->deposit,
        .repose = (float)scree_tan(angle_of(o) / 360),
        .softness = (float)o->softness,
        .grain = o->kind == THERMAL ? 1.25F : 4,
        .bend = o->kind == THERMAL ? 0 : 1.5F,
    };
    const bool finest = !grid->original;
    bool done = !arena.failed && (!coarser->original || scree_refine(&e, coarser, o->kind != FLUVIAL)) &&
                kinds[o->kind](&e) && (t.wraps != SCREE_SPHERICAL || scree_ease_poles(&e)) &&
                (o->kind != THERMAL || !finest || scree_settle(&e));
    scree_arena_free(&arena);
    return done;
}

/* A grid's part of the progress goes by its area. */
static scree_terrain stage_of(const scree_terrain *whole, int32_t width, int32_t before)
{
    scree_terrain t = scree_terrain_at(whole, width);
    const double unit = 0.9 * whole->share / ((double)whole->width * whole->width);
    t.start += unit * before * before;
    t.share = unit * ((double)width * width - (double)before * before);
    return t;
}

static bool erode_coarsely(const scree_terrain *whole, const options *o, int32_t width, scree_legacy *so_far)
{
    scree_legacy grid = {stage_of(whole, width, so_far->terrain.width)};
    scree_terrain *t = &grid.terrain;
    t->ground = scree_terrain_layer(t, sizeof(float));
    grid.original = scree_terrain_layer(t, sizeof(float));
    grid.sediment = scree_terrain_layer(t, sizeof(float));
    if (t->arena->failed || !scree_terrain_regrid(whole, whole->ground, t, t->ground))
        return false;
    memcpy(grid.original, t->ground, (size_t)t->count * sizeof(float));
    if (!erode_grid(&grid, o, so_far))
        return false;
    *so_far = grid;
    return true;
}

static bool shape(const scree_terrain *t, const void *given, float *const *products)
{
    scree_legacy so_far = {0};
    for (int32_t width = SCREE_COARSEST; width + width / 4 < t->width; width *= 2)
        if (!erode_coarsely(t, given, width, &so_far))
            return false;
    const scree_legacy finest = {stage_of(t, t->width, so_far.terrain.width), .sediment = products[0]};
    scree_drainage d;
    return erode_grid(&finest, given, &so_far) && scree_drainage_start(&d, t) &&
           scree_drain(&d, t, t->ground, t->seed) && scree_drainage_flow(&d, t, products[1]);
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    return scree_terrain_compute(node, scene, store, ((const options *)node->options)->sea, shape, error);
}

const scree_op scree_erode_step = {
    .name = "erode",
    .help = "wears the land down by streams, rain or rockfall",
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .products = "sediment flow",
    .prepare = prepare,
    .compute = compute,
};
