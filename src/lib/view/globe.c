/* The field as a planet. It is read as an equirectangular map, which has no seam if it was made with `mapping: sphere`.
 * This file places the camera and keeps the maps; view/globe/planet.h shades them. */

#include "core/colour.h"
#include "core/hash.h"
#include "view/globe/planet.h"
#include "view/perspective/clouds.h"
#include "view/support/common_keys.h"

typedef struct {
    const char *layer;
    double cover, opacity;
} cloud_options;

typedef struct {
    scree_size resolution;
    double longitude, latitude;
    int64_t turns;
    scree_sun sun;
    scree_palette_name palette;
    scree_reals sea;
    double ice, atmosphere;
    scree_rows clouds;
} options;

typedef struct {
    scree_planet planet; /* a template: `compute` copies it and reads the maps */
    scree_palette palette;
} state;

static const float NO_ICE = 1e6F; /* far above the sine of any latitude */

static const scree_param cloud_params[] = {
    {SCREE_PARAM(cloud_options, layer), .initial = "field", .help = "the layer whose high values are cloud"},
    {SCREE_PARAM(cloud_options, cover), .initial = "0.4", .min = 0, .max = 1,
     .help = "about how much of the planet it covers"},
    {SCREE_PARAM(cloud_options, opacity), .initial = "1", .min = 0, .max = 1, .help = "of its thickest parts"},
    {0},
};

static const scree_table cloud_table = {cloud_params, sizeof(cloud_options)};

static const scree_param params[] = {
    {SCREE_PARAM(options, resolution), .initial = "1024", .min = 1, .max = 32768, .most = 2,
     .help = "the picture's size in pixels"},
    {SCREE_KEY("camera-azimuth", options, longitude), .initial = "0", .min = -360, .max = 360,
     .help = "the longitude under the camera, in degrees east of the map's middle"},
    {SCREE_KEY("camera-elevation", options, latitude), .initial = "20", .min = -90, .max = 90,
     .help = "the latitude under the camera, in degrees"},
    {SCREE_PARAM(options, turns), .initial = "1", .min = -100, .max = 100,
     .help = "how many times it turns over the frames, after which it is where it began"},
    {SCREE_KEY("sun-azimuth", options, sun.azimuth), .initial = "290", .min = -360, .max = 360,
     .help = "where the sun is, in degrees clockwise from the top of the picture"},
    {SCREE_KEY("sun-elevation", options, sun.elevation), .initial = "50", .min = -90, .max = 90,
     .help = "90 puts the sun behind the camera, and 0 lights half of what is seen"},
    SCREE_PALETTE_KEY(options),
    SCREE_SEA_KEY(options),
    {SCREE_PARAM(options, ice), .initial = "70", .words = "none", .min = 1, .max = 90,
     .help = "about the latitude where ice begins, in degrees"},
    {SCREE_PARAM(options, atmosphere), .initial = "1", .min = 0, .max = 10, .help = "how thick the air is"},
    {SCREE_PARAM(options, clouds), .initial = "[]", .rows = &cloud_table, .most = SCREE_MAX_PLANET_CLOUDS,
     .help = "a list of cloud layers"},
    {0},
};

/* The planet's radius in pixels, which leaves room for its air. */
static float radius_of(const scree_node *node)
{
    return 0.46F * (float)scree_min(node->picture.width, node->picture.height);
}

/* Links the node to the field called `name`. A field with far more than one sample to a pixel is read at a smaller
 * size. */
static bool link_map(scree_node *node, scree_builder *builder, const char *key, const char *name, scree_planet_map *map)
{
    int64_t enough = (int64_t)(1.5 * SCREE_TAU * (double)radius_of(node)) + 8;
    map->port = builder->link(builder, node, key, name, (scree_shift){node->grid.width > 2 * enough ? enough : 0});
    if (!map->port)
        return false;
    node->memory += (double)map->port->node->grid.width * (double)map->port->node->grid.height * sizeof(float);
    return true;
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    node->picture = o->resolution;
    node->legend.palette = o->palette;
    node->legend.sea = o->sea;
    node->moves |= o->turns && node->grid.frames > 1;
    scree_palette_make(&s->palette, o->palette, node->input->description.range, o->sea);
    scree_vec3 sun = scree_bearing(o->sun.azimuth, o->sun.elevation);
    s->planet = (scree_planet){.cloud_count = o->clouds.count,
                               .palette = &s->palette,
                               .has_climates = o->palette == SCREE_TERRAIN,
                               .ice = isnan(o->ice) ? NO_ICE : (float)scree_sin(o->ice / 360),
                               .air = (float)o->atmosphere,
                               .sun = {sun.x, -sun.y, sun.z}};
    for (int i = 0; i < o->clouds.count; i++) {
        const cloud_options *c = (const cloud_options *)o->clouds.at + i;
        s->planet.clouds[i] =
            (scree_planet_cloud){.level = (float)(0.5 + scree_cloud_threshold(c->cover) / SCREE_DEVIATIONS_IN_RANGE),
                                 .opacity = (float)c->opacity};
        if (!link_map(node, builder, "clouds", c->layer, &s->planet.clouds[i].map))
            return false;
    }
    return link_map(node, builder, "kind", "field", &s->planet.land);
}

/* Reads a map for the scene's frame. A field that does not move is read only once. */
static bool load_map(const scree_node *node, scree_scene *scene, scree_arena *arena, scree_planet_map *map,
                     scree_error *error)
{
    scree_grid grid = map->port->node->grid;
    if (map->samples && !map->port->node->moves)
        return true;
    if (!map->samples)
        map->samples = scree_arena_raw(arena, scree_grid_area(grid), sizeof(float));
    if (!map->samples)
        return scree_no_memory(error);
    int64_t z = node->section * grid.depth / node->grid.depth;
    return scree_read_plane(map->port, scene, scree_patch_of(scree_grid_window(grid), z, map->samples), error);
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    const options *o = node->options;
    scree_planet *p = store->kept;
    if (!p) {
        p = store->kept = scree_arena_new(&store->arena, 1, sizeof *p);
        if (!p)
            return scree_no_memory(error);
        *p = ((const state *)node->state)->planet;
    }
    double turn = o->longitude / 360 - (double)o->turns * scree_scene_time(scene, node->grid, true);
    float east = (float)scree_sin(turn), ahead = (float)scree_cos(turn), level = (float)scree_cos(o->latitude / 360);
    p->eye = (scree_vec3){ahead * level, east * level, (float)scree_sin(o->latitude / 360)};
    p->right = (scree_vec3){-east, ahead, 0};
    p->up = scree_cross(p->eye, p->right);
    for (int i = 0; i < p->cloud_count; i++)
        if (!load_map(node, scene, &store->arena, &p->clouds[i].map, error))
            return false;
    return load_map(node, scene, &store->arena, &p->land, error);
}

/* Each pixel is the mean of two rays. A dither that is the same in every frame prevents banding in the air's glow. */
static bool paint(const scree_node *node, const scree_scene *scene, int64_t first, int64_t last, uint32_t *pixels)
{
    static const float rays[][2] = {{0.25F, 0.25F}, {0.75F, 0.75F}};
    const scree_planet *p = scree_scene_result(scene, node)->kept;
    const scree_gamma *gamma = scree_gamma_get();
    const int64_t width = node->picture.width;
    const float unit = 1 / radius_of(node), left = -(float)width / 2, top = (float)node->picture.height / 2;
    for (int64_t y = first; y < last; y++)
        for (int64_t x = 0; x < width; x++) {
            scree_vec3 light = {0};
            for (size_t i = 0; i < SCREE_COUNT(rays); i++) {
                const float right = (left + (float)x + rays[i][0]) * unit, up = (top - (float)y - rays[i][1]) * unit;
                light = scree_add_scaled(light, scree_planet_light(p, right, up), 0.5F);
            }
            *pixels++ = scree_srgb_encode(gamma, light, 0.99F * (float)scree_hash_unit((uint64_t)y, (uint64_t)x));
        }
    return true;
}

const scree_op scree_globe = {
    .name = "globe",
    .help = "the field as a planet, with oceans, ice, clouds and air",
    .role = SCREE_VIEW,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .picture_size_key = "resolution",
    .prepare = prepare,
    .compute = compute,
    .paint = paint,
};
