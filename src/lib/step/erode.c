/* Erosion, from coarse to fine. It runs on a level 64 samples across, then on one of 128, and so on up to the field's
 * own size. Each level starts from the result of the one before (erosion/erosion_level.c). So material travels far in
 * few iterations, and a preview goes through the same first levels as the full result. */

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

enum { SEDIMENT_PRODUCT, FLOW_PRODUCT };

/* The most arrays of floats, of the field's size, that are in use at once beside the drainage. */
enum {
    SCRATCH_ARRAYS = 2,
    REFINEMENT_ARRAYS = 1,
    FLUVIAL_ARRAYS = 3,
    COARSE_ARRAYS = 3, /* each coarser level has three, and together those levels are smaller than the field */
    ARRAYS = SCRATCH_ARRAYS + REFINEMENT_ARRAYS + FLUVIAL_ARRAYS + COARSE_ARRAYS,
};

static const double EROSION_SHARE = 0.9; /* of the step's progress; the rest is for the `flow` by-product */

/* What differs between the kinds. Bare rock, which water exposes, has a steeper angle of repose than rubble. */
static const struct {
    bool (*erode)(const scree_erosion *erosion);
    double angle; /* the default, in degrees */
    float feature_size, warp;
    bool keeps_mass;
} KINDS[] = {
    [FLUVIAL] = {scree_erode_fluvial, .angle = 42, .feature_size = 4, .warp = 1.5F, .keeps_mass = false},
    [HYDRAULIC] = {scree_erode_hydraulic, .angle = 42, .feature_size = 4, .warp = 1.5F, .keeps_mass = true},
    [THERMAL] = {scree_erode_thermal, .angle = 35, .feature_size = 1.25F, .warp = 0, .keeps_mass = true},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    return scree_terrain_prepare(node, builder, SCREE_DRAINAGE_BYTES + ARRAYS * sizeof(float));
}

/* `coarser` is all 0 for the first level. */
static bool run_stages(const scree_erosion *e, kind which, const scree_erosion_level *coarser, bool finest)
{
    if (coarser->original && !scree_refine_erosion(e, coarser, KINDS[which].keeps_mass))
        return false;
    if (!KINDS[which].erode(e))
        return false;
    if (e->terrain->spherical && !scree_smooth_poles(e))
        return false;
    if (which == THERMAL && finest)
        return scree_enforce_repose(e);
    return true;
}

/* Each level has an arena of its own, so that its working arrays are freed before the next level starts. */
static bool erode_level(const scree_erosion_level *level, const options *o, const scree_erosion_level *coarser)
{
    scree_arena arena = {0};
    scree_terrain t = level->terrain;
    t.arena = &arena;
    const double angle = isnan(o->angle) ? KINDS[o->kind].angle : o->angle;
    const scree_erosion e = {
        .terrain = &t,
        .sediment = level->sediment,
        .scratch = {scree_terrain_array(&t, sizeof(float)), scree_terrain_array(&t, sizeof(float))},
        .iterations = o->iterations,
        .strength = (float)o->strength,
        .deposit = (float)o->deposit,
        .repose = (float)scree_tan(angle / 360),
        .softness = (float)o->softness,
        .feature_size = KINDS[o->kind].feature_size,
        .warp = KINDS[o->kind].warp,
    };
    const bool finest = !level->original;
    const bool done = !arena.failed && run_stages(&e, o->kind, coarser, finest);
    scree_arena_free(&arena);
    return done;
}

/* The terrain of a level `width` samples across. Progress is in proportion to the area of the last level done. */
static scree_terrain level_terrain(const scree_terrain *whole, int32_t width, int32_t previous_width)
{
    scree_terrain t = scree_terrain_resized(whole, width);
    const double unit = EROSION_SHARE * whole->progress_share / ((double)whole->width * whole->width);
    t.progress_start += unit * previous_width * previous_width;
    t.progress_share = unit * ((double)width * width - (double)previous_width * previous_width);
    return t;
}

/* Erodes a level that is smaller than the field. It starts from `previous`, and then replaces it. */
static bool erode_coarse_level(const scree_terrain *whole, const options *o, int32_t width,
                               scree_erosion_level *previous)
{
    scree_erosion_level level = {level_terrain(whole, width, previous->terrain.width)};
    scree_terrain *t = &level.terrain;
    t->ground = scree_terrain_array(t, sizeof(float));
    level.original = scree_terrain_array(t, sizeof(float));
    level.sediment = scree_terrain_array(t, sizeof(float));
    if (t->arena->failed || !scree_terrain_resample(whole, whole->ground, t, t->ground))
        return false;
    memcpy(level.original, t->ground, (size_t)t->count * sizeof(float));
    if (!erode_level(&level, o, previous))
        return false;
    *previous = level;
    return true;
}

static bool erode_plane(const scree_terrain *t, const void *given, float *const *products)
{
    scree_erosion_level previous = {0};
    /* A level that would be within a quarter of its width of the field's size is skipped. */
    for (int32_t width = SCREE_COARSEST_WIDTH; width + width / 4 < t->width; width *= 2)
        if (!erode_coarse_level(t, given, width, &previous))
            return false;
    const scree_erosion_level finest = {level_terrain(t, t->width, previous.terrain.width),
                                        .sediment = products[SEDIMENT_PRODUCT]};
    if (!erode_level(&finest, given, &previous))
        return false;
    scree_drainage drainage;
    return scree_drainage_allocate(&drainage, t) && scree_drainage_route(&drainage, t, t->ground, t->seed) &&
           scree_drainage_flow(&drainage, t, products[FLOW_PRODUCT]);
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    return scree_terrain_compute(node, scene, store, ((const options *)node->options)->sea, erode_plane, error);
}

const scree_op scree_erode_step = {
    .name = "erode",
    .help = "wears the land down by streams, rain or rockfall",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .products = "sediment flow",
    .prepare = prepare,
    .compute = compute,
};
