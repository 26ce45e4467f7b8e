/* Erosion, from coarse to fine. It runs on a grid 64 samples across, then on one of 128, and so on up to the field's
 * own. Each grid starts as the field at that size, plus the change made so far. So material travels far in few
 * iterations, and a preview goes through the same first grids as the full result. */

#include "core/maths.h"
#include "core/resample.h"
#include "step/drainage.h"
#include "step/erosion.h"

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
    {SCREE_PARAM(options, angle), .initial = "35", .min = 0, .max = 89,
     .help = "of repose, in degrees: steeper ground slides"},
    {SCREE_PARAM(options, deposit), .initial = "0.5", .min = 0, .max = 1,
     .help = "how readily water drops its load, which levels the valleys' floors"},
    {SCREE_PARAM(options, softness), .initial = "0.002", .min = 0, .max = 0.02,
     .help = "the length over which water's erosion leaves ridges rounded"},
    {SCREE_PARAM(options, iterations), .initial = "40", .min = 1, .max = 10000,
     .help = "on each grid, from coarse to fine; more are slower and more exact"},
    SCREE_SEA_KEY(options),
    {0},
};

enum { COARSEST = 64 };

/* What one grid hands to the next. */
typedef struct {
    scree_patch change, sediment;
} legacy;

static bool prepare(scree_node *node, scree_builder *builder)
{
    return scree_terrain_prepare(node, builder, SCREE_DRAINAGE_BYTES + 24);
}

double scree_mass(const scree_terrain *terrain, const float *layer)
{
    double mass = 0;
    for (int32_t i = 0; i < terrain->count; i++)
        mass += isnan(layer[i]) ? 0 : (double)layer[i];
    return mass;
}

static scree_patch patch_of(const scree_terrain *t, float *layer)
{
    return scree_patch_of((scree_window){0, 0, t->width, t->height}, 0, layer);
}

static bool regrid(const scree_terrain *t, scree_patch from, scree_patch to)
{
    scree_resampling r = {
        from,    to, (double)from.width / (double)to.width, (double)from.height / (double)to.height, SCREE_CUBIC_FILTER,
        t->wraps};
    return scree_resample(&r, t->scene->host, t->error);
}

static bool inherit(const scree_erosion *e, legacy from)
{
    const scree_terrain *t = e->terrain;
    if (!from.change.samples)
        return true;
    if (!regrid(t, from.change, patch_of(t, e->sediment)))
        return false;
    for (int32_t i = 0; i < t->count; i++)
        t->ground[i] += isnan(e->sediment[i]) ? 0 : e->sediment[i];
    if (!regrid(t, from.sediment, patch_of(t, e->sediment)))
        return false;
    for (int32_t i = 0; i < t->count; i++)
        e->sediment[i] = scree_maxf(e->sediment[i], 0);
    return true;
}

/* With an arena of its own, so that what a kind needs is gone before the next grid. */
static bool erode_grid(scree_terrain t, const options *o, legacy from, float *sediment)
{
    static bool (*const kinds[])(const scree_erosion *) = {scree_erode_fluvial, scree_erode_hydraulic,
                                                           scree_erode_thermal};
    scree_arena arena = {0};
    t.arena = &arena;
    scree_erosion e = {&t,
                       .iterations = o->iterations,
                       .strength = (float)o->strength,
                       .deposit = (float)o->deposit,
                       .repose = (float)scree_tan(o->angle / 360),
                       .softness = (float)o->softness};
    e.sediment = sediment;
    const double mass = scree_mass(&t, t.ground);
    bool done = inherit(&e, from) && kinds[o->kind](&e) && (o->kind != THERMAL || scree_settle(&e, mass));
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

static bool erode_coarsely(const scree_terrain *whole, const options *o, int32_t width, legacy *so_far)
{
    scree_terrain t = stage_of(whole, width, (int32_t)so_far->change.width);
    t.ground = scree_terrain_layer(&t, sizeof(float));
    float *change = scree_terrain_layer(&t, sizeof(float)), *sediment = scree_terrain_layer(&t, sizeof(float));
    if (t.arena->failed || !regrid(&t, patch_of(whole, whole->ground), patch_of(&t, t.ground)))
        return false;
    memcpy(change, t.ground, (size_t)t.count * sizeof *change);
    if (!erode_grid(t, o, *so_far, sediment))
        return false;
    for (int32_t i = 0; i < t.count; i++)
        change[i] = t.ground[i] - change[i];
    *so_far = (legacy){patch_of(&t, change), patch_of(&t, sediment)};
    return true;
}

static bool shape(const scree_terrain *t, const void *given, float *const *products)
{
    legacy so_far = {0};
    for (int32_t width = COARSEST; width + width / 4 < t->width; width *= 2)
        if (!erode_coarsely(t, given, width, &so_far))
            return false;
    scree_drainage d;
    return erode_grid(stage_of(t, t->width, (int32_t)so_far.change.width), given, so_far, products[0]) &&
           scree_drainage_start(&d, t) && scree_drain(&d, t, t->ground, t->seed) &&
           scree_drainage_flow(&d, t, products[1]);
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
