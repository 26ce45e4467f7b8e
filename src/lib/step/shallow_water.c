/* Water that runs over the field through the frames, by the Saint-Venant equations:
 *
 *     ∂h/∂t + ∇·(h u) = rain        ∂u/∂t + u·∇u = -∇(ground + h) - friction |u| u / h
 *
 * Depths lie at the samples and velocities on the faces between them, as in Stelling and Duinmeijer's scheme. What
 * leaves one cell enters the next, so water is conserved; only a tilt of the surface drives it, so still water stays
 * still; and it carries its momentum along, so bores run at the right speed. Lengths and heights here are in samples,
 * and gravity is 1. The edges and the voids are walls. */

#include "core/maths.h"
#include "core/scene.h"
#include "core/sea_level.h"

#include <string.h>

enum { GROUND_PORT, WATER_PORT };
enum { EAST, SOUTH, AXES };

static const float WALL = 1e30F;          /* the height of the border and of voids */
static const float FILM = 1e-4F;          /* shallower water does not flow */
static const double MAX_TIME_STEPS = 1e8; /* time steps in one frame */
static const double COURANT = 0.8;        /* the share of a cell that anything may cross in one time step */
static const double MIN_DURATION = 1e-9;  /* so that the rate of rain is finite */

typedef struct {
    scree_reals sea, reservoir;
    double level, rain, duration, friction;
} options;

/* The simulation, which is kept from frame to frame. Each array has a border of one cell. A cell holds the velocities
 * and fluxes of its east and south faces. */
typedef struct {
    int64_t width, height, stride;
    float *ground, *depth, *velocity[AXES], *next_velocity[AXES], *flux[AXES];
    float *fastest; /* the greatest speed in each row */
    float time_step;
    float rain; /* depth per unit of time */
    float friction;
} simulation;

enum { ARRAYS = 2 + 3 * AXES }; /* ground and depth, and three for each axis */

static const scree_param params[] = {
    SCREE_SEA_KEY(options),
    {SCREE_PARAM(options, reservoir), .initial = "[0, 0, 0.2, 1]", .words = "none", .min = -1e6, .max = 1e6, .least = 4,
     .most = 4, .help = "[x, y, width, height] in world units: water that is let go at frame 0"},
    {SCREE_PARAM(options, level), .initial = "auto", .words = "auto", .min = -1e30, .max = 1e30,
     .help = "the value that the reservoir is filled to; auto is two thirds up the range"},
    {SCREE_PARAM(options, rain), .initial = "0", .min = 0, .max = 1,
     .help = "the depth that falls over the frames, as a share of the range"},
    {SCREE_PARAM(options, duration), .initial = "3", .min = 0, .max = 1000,
     .help = "the time that the frames span; in a time of 1, a wave on water 0.01 world units deep travels 0.1"},
    {SCREE_PARAM(options, friction), .initial = "0.01", .min = 0, .max = 10,
     .help = "the drag of the bed, which slows shallow water most"},
    {0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    const scree_reals box = ((const options *)node->options)->reservoir;
    if (node->grid.depth > 1)
        return scree_spec_refuse(node->given, builder->error,
                                 "shallow-water runs over surfaces, not volumes; give `size` two sides");
    if (box.count && (box.at[2] <= 0 || box.at[3] <= 0))
        return scree_node_refuse(node, builder, "reservoir",
                                 "a reservoir is [x, y, width, height], with a width and a height above 0");
    const scree_range range = node->input->description.range;
    node->ports[WATER_PORT].description.range = (scree_range){0, range.high - range.low};
    scree_description_limit_wraps(&node->ports[0].description, 0);
    node->memory = ARRAYS * (double)(node->grid.width + 2) * (double)(node->grid.height + 2) * sizeof(float);
    return true;
}

static int64_t row_start(const simulation *s, int64_t y)
{
    return (y + 1) * s->stride + 1;
}

/* The upwind flux through a face: the velocity times the depth that stands above the higher of the two beds, on the
 * side that the water comes from. */
static inline float flux_through(const simulation *s, int64_t from, int64_t to, float velocity)
{
    const float step = s->ground[to] - s->ground[from];
    const float forwards = s->depth[from] - scree_maxf(step, 0), backwards = s->depth[to] + scree_minf(step, 0);
    return velocity * scree_maxf(velocity > 0 ? forwards : backwards, 0);
}

static void find_fluxes(simulation s, int axis, int64_t start, float *restrict flux)
{
    const int64_t along = axis == EAST ? 1 : s.stride;
    const float *velocity = s.velocity[axis];
    for (int64_t i = start; i < start + s.width; i++)
        flux[i] = flux_through(&s, i, i + along, velocity[i]);
}

/* The most cells that a wave or the water crosses in unit time, in one row. The compiler vectorises a maximum of
 * integers but not of floats, so this compares the speeds' bits, which sort as non-negative floats do. */
static float fastest_in(simulation s, int64_t start)
{
    const float *east = s.velocity[EAST], *south = s.velocity[SOUTH];
    int32_t most = 0;
    for (int64_t i = start; i < start + s.width; i++) {
        const float outflow = scree_maxf(east[i], 0) - scree_minf(east[i - 1], 0) + scree_maxf(south[i], 0) -
                              scree_minf(south[i - s.stride], 0);
        const float speed = outflow + sqrtf(2 * s.depth[i]);
        int32_t bits;
        memcpy(&bits, &speed, sizeof bits);
        most = bits > most ? bits : most;
    }
    float fastest;
    memcpy(&fastest, &most, sizeof fastest);
    return fastest;
}

static bool find_flux_rows(void *data, int64_t first, int64_t last)
{
    const simulation *s = data;
    for (int64_t y = first; y < last; y++) {
        for (int axis = 0; axis < AXES; axis++)
            find_fluxes(*s, axis, row_start(s, y), s->flux[axis]);
        s->fastest[y] = fastest_in(*s, row_start(s, y));
    }
    return true;
}

/* The continuity equation, for one row. */
static void update_depths(simulation s, int64_t start, float *restrict depth)
{
    const float *east = s.flux[EAST], *south = s.flux[SOUTH];
    for (int64_t i = start; i < start + s.width; i++) {
        const float gain = (east[i - 1] - east[i]) + (south[i - s.stride] - south[i]);
        depth[i] = scree_maxf(depth[i] + s.time_step * (gain + (s.ground[i] < WALL ? s.rain : 0)), 0);
    }
}

static bool update_depth_rows(void *data, int64_t first, int64_t last)
{
    const simulation *s = data;
    for (int64_t y = first; y < last; y++)
        update_depths(*s, row_start(s, y), s->depth);
    return true;
}

/* The momentum equation, for the faces of one row along one axis. `advection` is the velocity that inflowing water
 * brings, and friction is implicit. Fluxes and depths at a face are sums over two cells, not means, and the factors of
 * 2 cancel. */
static void update_velocities(simulation s, int axis, int64_t start, float *restrict next_velocity)
{
    const int64_t along = axis == EAST ? 1 : s.stride, across = axis == EAST ? s.stride : 1;
    const float *u = s.velocity[axis], *v = s.velocity[!axis], *flux_along = s.flux[axis], *flux_across = s.flux[!axis];
    for (int64_t i = start; i < start + s.width; i++) {
        const int64_t j = i + along;
        const float advection =
            scree_maxf(flux_along[i - along] + flux_along[i], 0) * (u[i - along] - u[i]) -
            scree_minf(flux_along[i] + flux_along[j], 0) * (u[j] - u[i]) +
            scree_maxf(flux_across[i - across] + flux_across[j - across], 0) * (u[i - across] - u[i]) -
            scree_minf(flux_across[i] + flux_across[j], 0) * (u[i + across] - u[i]);
        const float step = s.ground[j] - s.ground[i], tilt = step + (s.depth[j] - s.depth[i]);
        const float depth_at_face = scree_maxf(s.depth[i] - scree_maxf(step, 0), s.depth[j] + scree_minf(step, 0));
        const float inverse_depth = 1 / scree_maxf(s.depth[i] + s.depth[j], FILM);
        const float sideways = (v[i] + v[j] + v[i - across] + v[j - across]) / 4;
        const float drag = 2 * s.friction * sqrtf(u[i] * u[i] + sideways * sideways) * inverse_depth;
        next_velocity[i] = depth_at_face > FILM
                               ? (u[i] + s.time_step * (advection * inverse_depth - tilt)) / (1 + s.time_step * drag)
                               : 0;
    }
}

static bool update_velocity_rows(void *data, int64_t first, int64_t last)
{
    const simulation *s = data;
    for (int64_t y = first; y < last; y++)
        for (int axis = 0; axis < AXES; axis++)
            update_velocities(*s, axis, row_start(s, y), s->next_velocity[axis]);
    return true;
}

static bool for_all_rows(simulation *s, scree_span *span, const scree_scene *scene, scree_error *error)
{
    return scree_parallel(scene->host, s->height, scree_band_rows(s->width), span, s, error);
}

/* Advances the water by `duration`. In one time step nothing crosses a whole cell, so no depth falls below 0. The time
 * that is left is divided evenly, so that the last step is not a sliver. */
static bool advance(simulation *s, double duration, const scree_scene *scene, scree_error *error)
{
    for (double left = duration; left > 0;) {
        if (!for_all_rows(s, find_flux_rows, scene, error))
            return false;
        float fastest = 1; /* water that is at rest now may not be after a long tick */
        for (int64_t y = 0; y < s->height; y++)
            fastest = scree_maxf(fastest, s->fastest[y]);
        const double steps = ceil(left * (double)fastest / COURANT);
        if (!(steps <= MAX_TIME_STEPS))
            return scree_fail(error, "shallow-water is too deep to follow; lower its level or duration, or the rise");
        s->time_step = (float)(left / steps);
        if (!for_all_rows(s, update_depth_rows, scene, error) || !for_all_rows(s, update_velocity_rows, scene, error))
            return false;
        for (int axis = 0; axis < AXES; axis++) {
            float *old = s->velocity[axis];
            s->velocity[axis] = s->next_velocity[axis];
            s->next_velocity[axis] = old;
        }
        left -= left / steps;
        scree_scene_progress(scene, 1 - left / duration);
    }
    return true;
}

static simulation *simulation_new(scree_grid grid, scree_arena *arena)
{
    const int64_t stride = grid.width + 2, cells = stride * (grid.height + 2);
    simulation *s = scree_arena_new(arena, 1, sizeof *s);
    if (!s)
        return NULL;
    *s = (simulation){.width = grid.width, .height = grid.height, .stride = stride};
    s->fastest = scree_arena_new(arena, grid.height, sizeof(float));
    s->ground = scree_arena_new(arena, cells, sizeof(float));
    s->depth = scree_arena_new(arena, cells, sizeof(float));
    for (int axis = 0; axis < AXES; axis++) {
        s->velocity[axis] = scree_arena_new(arena, cells, sizeof(float));
        s->next_velocity[axis] = scree_arena_new(arena, cells, sizeof(float));
        s->flux[axis] = scree_arena_new(arena, cells, sizeof(float));
    }
    if (arena->failed)
        return NULL;
    for (int64_t i = 0; i < cells; i++)
        s->ground[i] = WALL;
    return s;
}

/* How many sample widths tall one unit of the field's values is. */
static double steepness_of(const scree_node *node)
{
    return scree_port_scale(node->input) * (double)node->grid.width;
}

/* Converts the field's values to heights in samples, about the middle of the range. A void becomes a dry wall. */
static void set_ground(simulation *s, const scree_node *node, const float *values)
{
    const double steepness = steepness_of(node),
                 middle = (node->input->description.range.low + node->input->description.range.high) / 2;
    for (int64_t y = 0; y < s->height; y++)
        for (int64_t x = 0; x < s->width; x++) {
            const double height = ((double)values[y * s->width + x] - middle) * steepness;
            const int64_t i = row_start(s, y) + x;
            s->ground[i] = fabs(height) < (double)WALL ? (float)height : WALL;
            s->depth[i] = s->ground[i] < WALL ? s->depth[i] : 0;
        }
}

static bool box_contains(scree_reals box, double x, double y)
{
    return box.count && x >= box.at[0] && x < box.at[0] + box.at[2] && y >= box.at[1] && y < box.at[1] + box.at[3];
}

/* Sets the first depths: at each sample, the deepest of the sea, the reservoir and the water of the earlier steps. */
static bool set_initial_depths(simulation *s, const scree_node *node, const scree_scene *scene, scree_store *store,
                               scree_error *error)
{
    const options *o = node->options;
    const scree_range range = node->input->description.range;
    const double sea = scree_sea_level(o->sea, range), steepness = steepness_of(node), width = (double)s->width;
    const double level = isnan(o->level) ? (range.low + 2 * range.high) / 3 : o->level;
    const scree_port *earlier_water = scree_port_product(node->input, "water");
    if (earlier_water && !scree_read_window(earlier_water, scene, store->window, store->ports[WATER_PORT], error))
        return false;
    for (int64_t y = 0; y < s->height; y++)
        for (int64_t x = 0; x < s->width; x++) {
            const int64_t sample = y * s->width + x, i = row_start(s, y) + x;
            const double surface =
                box_contains(o->reservoir, (double)x / width, (double)y / width) ? fmax(level, sea) : sea;
            const double depth = fmax(surface - (double)store->ports[GROUND_PORT][sample],
                                      earlier_water ? (double)store->ports[WATER_PORT][sample] : 0);
            s->depth[i] = s->ground[i] < WALL ? (float)scree_clamp(depth * steepness, 0, (double)WALL / 2) : 0;
        }
    return true;
}

static bool run_frame(simulation *s, const scree_node *node, const scree_scene *scene, scree_error *error)
{
    const options *o = node->options;
    const double width = (double)node->grid.width, total_time = o->duration * sqrt(width);
    s->rain = (float)(o->rain * node->input->description.rise * width / fmax(total_time, MIN_DURATION));
    s->friction = (float)o->friction;
    return scree_check_cancel(scene->host, error) && advance(s, total_time / (double)node->grid.frames, scene, error);
}

/* Fills the `water` by-product, in the field's units. The film that stays behind on a slope counts as dry. */
static void write_depths(const simulation *s, const scree_node *node, float *water)
{
    const float unit = (float)(1 / steepness_of(node));
    for (int64_t y = 0; y < s->height; y++)
        for (int64_t x = 0; x < s->width; x++) {
            const float depth = s->depth[row_start(s, y) + x];
            water[y * s->width + x] = depth > FILM ? depth * unit : 0;
        }
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    const bool starts = !store->kept;
    if (starts)
        store->kept = simulation_new(node->grid, &store->arena);
    simulation *s = store->kept;
    if (!s)
        return scree_no_memory(error);
    if (starts || node->input->node->moves) {
        if (!scree_read_window(node->input, scene, store->window, store->ports[GROUND_PORT], error))
            return false;
        set_ground(s, node, store->ports[GROUND_PORT]);
    }
    bool done;
    if (starts)
        done = set_initial_depths(s, node, scene, store, error);
    else
        done = run_frame(s, node, scene, error);
    if (done)
        write_depths(s, node, store->ports[WATER_PORT]);
    return done;
}

const scree_op scree_shallow_water_step = {
    .name = "shallow-water",
    .help = "lets water run over the field through the frames",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .reach = SCREE_SEQUENCE,
    .products = "water",
    .uses = "water",
    .prepare = prepare,
    .compute = compute,
};
