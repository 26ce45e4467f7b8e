/* The field as land under a sky, in perspective. The headers named here are in view/perspective/.
 *
 * `prepare` places the camera, and the levels of detail that hold the land and the clouds (lod_rings.h).
 *
 * `compute` fills those, lights the land (lighting.h), and finds where each ray meets it (ground.h) and what the
 * water reflects (reflection.h). For land that does not move, it does so only once.
 *
 * `paint` shades the places that the rays hit (scenery.h). */

#include "view/perspective/reflection.h"
#include "view/perspective/scenery.h"
#include "view/support/ground_texture.h"

#include <string.h>

typedef struct {
    scree_size resolution;
    scree_viewpoint viewpoint;
    scree_sun sun;
    double ambient, fog, exaggeration;
    scree_palette_name palette;
    scree_reals sea, grass, snow;
    double texture, ripples;
    const char *waves;
    scree_rows clouds;
    enum { MORE_LAND, PLAIN } beyond;
    int64_t antialias;
} options;

typedef struct {
    scree_scenery scenery; /* a template: `compute` copies it and fills the copy */
    scree_palette palette;
} state;

enum { MAX_CLOUDS = 64 };

static const scree_param params[] = {
    {SCREE_PARAM(options, resolution), .initial = "1280x720", .min = 1, .max = 32768, .most = 2,
     .help = "the picture's size in pixels"},
    {SCREE_KEY("camera-azimuth", options, viewpoint.azimuth), .initial = "180", .min = -360, .max = 360,
     .help = "where the camera stands, in degrees clockwise from north"},
    {SCREE_KEY("camera-elevation", options, viewpoint.elevation), .initial = "13", .min = 0, .max = 90,
     .help = "the camera's height as seen from the middle of the land, in degrees"},
    {SCREE_KEY("camera-distance", options, viewpoint.distance), .initial = "1", .min = 0.01, .max = 20,
     .help = "from the middle of the land, as a share of the width"},
    {SCREE_KEY("camera-tilt", options, viewpoint.tilt), .initial = "7", .min = -45, .max = 90,
     .help = "how far above the middle of the land the camera aims, in degrees"},
    {SCREE_KEY("field-of-view", options, viewpoint.field_of_view), .initial = "55", .min = 5, .max = 120,
     .help = "along the picture's longer side, in degrees"},
    SCREE_SUN_KEYS(options, "270", "22"),
    SCREE_AMBIENT_KEY(options),
    {SCREE_PARAM(options, fog), .initial = "0.2", .min = 0, .max = 100,
     .help = "how thick the air is; at 1, low land a width away is two thirds hidden"},
    {SCREE_PARAM(options, exaggeration), .initial = "auto", .words = "auto", .min = 0.01, .max = 100,
     .help = "multiplies heights; auto is 1, or what makes flatter land stand 0.05 of the width"},
    SCREE_PALETTE_KEY(options),
    SCREE_SEA_KEY(options),
    SCREE_LEVEL_KEY(options, grass, "the value above which no grass grows"),
    SCREE_LEVEL_KEY(options, snow, "the value at the snow line"),
    {SCREE_PARAM(options, texture), .initial = "1", .min = 0, .max = 2,
     .help = "how strongly bumps and dry patches show on the terrain palette; 0 also leaves out scree"},
    {SCREE_PARAM(options, ripples), .initial = "1", .min = 0, .max = 4,
     .help = "how much wind ruffles the water; 0 leaves a mirror"},
    {SCREE_PARAM(options, waves), .initial = "none", .help = "the layer that gives the sea its waves, or none"},
    {SCREE_PARAM(options, clouds), .initial = "[]", .rows = &scree_cloud_table, .most = MAX_CLOUDS,
     .help = "a list of cloud layers"},
    {SCREE_PARAM(options, beyond), .initial = "land", .words = "land plain",
     .help = "what lies outside the window: more land, or a plain at the low end of the range"},
    {SCREE_PARAM(options, antialias), .initial = "2", .min = 1, .max = SCREE_MAX_RAYS,
     .help = "rays to a pixel on an outline, each way"},
    {0},
};

/* Memory for each sample of land, in floats: its height, three bytes of light maps, and its share of a block's bounds.
 */
static const double LAND_FLOATS = 1.79;

static const double MIN_RELIEF = 0.05; /* automatic exaggeration raises flatter land to this, in window widths */
static const double MAX_RELIEF = 1e6;
static const float HIGHEST_SEA = 1e6F;
static const double AUTO_GRASS = 0.58, AUTO_SNOW = 0.63; /* the default grass and snow lines, as shares of the range */
static const double WAVE_DEVIATION = 0.25; /* a wave layer's standard deviation, as a share of half its range */
static const float HEADROOM = 0.03F;       /* the camera's least height over the ground, as a share of its distance */
static const float FEWEST_CELLS = 64, MAX_CELLS = 4096; /* in the radius of a ring of land */

/* How tall the field's range stands, in widths of the window. */
static double relief_of(const scree_node *node)
{
    const options *o = node->options;
    double relief = node->input->description.rise * (double)node->grid.width / (double)node->window.width;
    return fmin(isnan(o->exaggeration) ? fmax(relief, MIN_RELIEF) : relief * o->exaggeration, MAX_RELIEF);
}

static float height_of(const scree_lod_rings *land, double value)
{
    return (float)((value - land->zero) * land->scale);
}

/* The level that a key gives: its number, `share` of the range for the word auto, or `none` for the word none. */
static double level_of(scree_reals key, scree_range range, double share, double none)
{
    enum { AUTO }; /* the first of the key's words */
    if (key.count)
        return key.at[0];
    return key.word == AUTO ? range.low + share * (range.high - range.low) : none;
}

static void set_heights(const scree_node *node, state *s)
{
    const options *o = node->options;
    const scree_range range = node->input->description.range;
    scree_lod_rings *land = &s->scenery.ground.rings;
    land->cropped = o->beyond == PLAIN;
    land->zero = (range.low + range.high) / 2;
    land->scale = relief_of(node) / (range.high - range.low);
    scree_palette_make(&s->palette, o->palette, range, o->sea);
    s->scenery.ground.sea = scree_minf(height_of(land, s->palette.sea), HIGHEST_SEA);
    s->scenery.materials = (scree_materials){
        .name = o->palette,
        .palette = &s->palette,
        .relief = (float)relief_of(node),
        .sea = s->scenery.ground.sea,
        .grass = height_of(land, level_of(o->grass, range, AUTO_GRASS, -(double)INFINITY)),
        .snow = height_of(land, level_of(o->snow, range, AUTO_SNOW, (double)INFINITY)),
    };
}

/* The first ring reaches past the window, and has at most two cells to a pixel at its rim. */
static scree_lod_request land_request(const scree_node *node, const scree_camera *camera)
{
    const options *o = node->options;
    float near = (float)o->viewpoint.distance + 0.5F, drop = camera->eye.z + 1.25F * (float)relief_of(node);
    return (scree_lod_request){.key = "kind",
                               .name = "field",
                               .near = near,
                               .far = 8 * near,
                               .drop = drop,
                               .cells = scree_clampf(2 / camera->pixel, FEWEST_CELLS, MAX_CELLS)};
}

/* With `beyond: plain`, nothing varies outside this box: the window's block of land and the shadow that it casts. */
static scree_box window_and_shadow(const scree_node *node, scree_vec3 sun)
{
    const float half = (float)node->window.height / (float)(2 * node->window.width);
    const scree_vec3 cast = scree_scale(sun, -1.25F * (float)relief_of(node) / scree_maxf(sun.z - 0.015F, 1e-3F));
    return (scree_box){scree_minf(cast.x, 0) - 0.5F, scree_minf(cast.y, 0) - half, scree_maxf(cast.x, 0) + 0.5F,
                       scree_maxf(cast.y, 0) + half};
}

/* Places the cloud layers, and sorts them by insertion from the lowest up. */
static bool place_clouds(scree_node *node, scree_builder *builder, scree_scenery *s, const scree_lod_request *land)
{
    const scree_rows rows = ((const options *)node->options)->clouds;
    s->clouds = scree_arena_new(builder->arena, rows.count + 1, sizeof *s->clouds);
    if (!s->clouds)
        return scree_no_memory(builder->error);
    for (; s->cloud_count < rows.count; s->cloud_count++) {
        scree_cloud cloud;
        if (!scree_cloud_place(&cloud, (const scree_cloud_options *)rows.at + s->cloud_count, node, builder, &s->camera,
                               land))
            return false;
        int place = s->cloud_count;
        for (; place > 0 && s->clouds[place - 1].base > cloud.base; place--)
            s->clouds[place] = s->clouds[place - 1];
        s->clouds[place] = cloud;
        node->memory += scree_lod_memory(&cloud.body, 1) + scree_lod_memory(&cloud.shade, 1);
    }
    return true;
}

/* The bump texture is projected on the land from a little above the line of sight, so that no visible slope
 * stretches it. */
static void place_texture(scree_node *node, scree_scenery *s)
{
    const options *o = node->options;
    const double pitch = scree_clamp(o->viewpoint.elevation - o->viewpoint.tilt + 30, 30, 90);
    scree_materials *m = &s->materials;
    m->tile = scree_ground_texture();
    m->texture = o->palette == SCREE_TERRAIN ? (float)o->texture : 0;
    m->across = scree_normalise(s->camera.right);
    m->down = scree_bearing(o->viewpoint.azimuth, pitch - 90);
    m->pixel = s->camera.pixel;
    if (m->texture > 0)
        s->ground.sediment = scree_lod_of_product(&s->ground.rings, "sediment");
    node->memory += scree_lod_memory(&s->ground.sediment, 1);
}

static bool place_waves(scree_node *node, scree_builder *builder, scree_ripples *ripples, const scree_camera *camera,
                        const scree_lod_request *land)
{
    const options *o = node->options;
    const scree_lod_request sea = {.key = "waves",
                                   .name = o->waves,
                                   .near = land->near,
                                   .far = land->far,
                                   .drop = land->drop,
                                   .cells = land->cells / 2};
    if (!scree_lod_place(&ripples->waves, node, builder, camera, &sea))
        return false;
    const scree_port *port = ripples->waves.at->port;
    ripples->waves.zero = (port->description.range.low + port->description.range.high) / 2;
    ripples->waves.scale = scree_port_scale(port) * (double)node->grid.width / (double)node->window.width;
    ripples->deviation = (float)fmax(
        ripples->waves.scale * (port->description.range.high - port->description.range.low) / 2 * WAVE_DEVIATION,
        1e-12);
    node->memory += scree_lod_memory(&ripples->waves, 1);
    return true;
}

static bool place_water(scree_node *node, scree_builder *builder, scree_scenery *s, const scree_lod_request *land)
{
    const options *o = node->options;
    if (scree_palette_is_land(o->palette))
        s->ground.water = scree_lod_of_product(&s->ground.rings, "water");
    if (s->ground.water.count || s->ground.sea > -INFINITY) {
        s->reflections = scree_reflection_map_for(&s->depths);
        s->ripples.strength = (float)o->ripples;
        node->moves |= o->ripples > 0 && node->grid.frames > 1;
        node->memory += scree_lod_memory(&s->ground.water, 1) + sizeof(scree_tile) +
                        (double)(s->reflections.width * s->reflections.height) * sizeof(scree_reflection_texel);
    }
    return strcmp(o->waves, "none") == 0 || place_waves(node, builder, &s->ripples, &s->camera, land);
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    state *kept = scree_node_state(node, builder, sizeof *kept);
    if (!kept)
        return false;
    scree_scenery *s = &kept->scenery;
    node->picture = o->resolution;
    node->grey = o->palette == SCREE_GREY;
    node->legend.palette = o->palette;
    node->legend.sea = o->sea;
    s->camera = scree_camera_at(&o->viewpoint, o->resolution);
    s->sky = scree_sky_of(o->sun, (float)o->ambient, (float)o->fog);
    s->depths = (scree_depth_buffer){o->resolution.width + 1, o->resolution.height + 1};
    s->ground.pixel = s->camera.pixel;
    s->rays = (int)o->antialias;
    const scree_box block = window_and_shadow(node, s->sky.sun);
    scree_lod_request land = land_request(node, &s->camera);
    land.bounds = o->beyond == PLAIN ? &block : NULL;
    if (!scree_lod_place(&s->ground.rings, node, builder, &s->camera, &land))
        return false;
    set_heights(node, kept);
    node->memory =
        scree_lod_memory(&s->ground.rings, LAND_FLOATS) + (double)(s->depths.width * s->depths.height) * sizeof(float);
    node->memory += scree_forest_3d_memory(node, &s->camera);
    place_texture(node, s);
    return place_water(node, builder, s, &land) && place_clouds(node, builder, s, &land);
}

typedef struct {
    float mean, greatest;
} height_summary;

/* The mean and the greatest height in a square of the map, with the sea's surface counted as ground. */
static height_summary heights_around(const scree_ground *ground, scree_vec3 middle, float side)
{
    enum { POINTS = 16 };
    height_summary found = {0, -INFINITY};
    for (int j = 0; j < POINTS; j++)
        for (int i = 0; i < POINTS; i++) {
            float x = middle.x + side * (((float)i + 0.5F) / POINTS - 0.5F);
            float y = middle.y + side * (((float)j + 0.5F) / POINTS - 0.5F);
            float height = scree_maxf(scree_lod_finest_value(&ground->rings, x, y), ground->sea);
            found = (height_summary){found.mean + height / (POINTS * POINTS), scree_maxf(found.greatest, height)};
        }
    return found;
}

/* Raises the camera, the fog and the clouds, whose heights count from the land's mean. If the land moves, its mean
 * would make them shake, so the middle of its range is used instead. The camera also rises to stay out of the
 * ground. */
static void raise_to_ground(const scree_node *node, scree_scenery *s)
{
    const scree_scenery *placed = &((const state *)node->state)->scenery;
    const float headroom = HEADROOM * (float)((const options *)node->options)->viewpoint.distance;
    float datum = node->input->node->moves ? scree_maxf(0, s->ground.sea)
                                           : heights_around(&s->ground, (scree_vec3){0}, 0.6F).mean;
    float under_eye = heights_around(&s->ground, s->camera.eye, 2 * headroom).greatest;
    s->camera.eye.z = scree_maxf(placed->camera.eye.z + datum, under_eye + headroom);
    s->sky.floor = datum - 0.05F;
    for (int i = 0; i < s->cloud_count; i++)
        s->clouds[i].base = placed->clouds[i].base + datum;
}

static bool compute_land(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    scree_scenery *s = store->kept;
    if (!scree_ground_fill(&s->ground, node, scene, &store->arena, error) ||
        !scree_ground_find_bounds(&s->ground, scene->host, &store->arena, error))
        return false;
    scree_scene_progress(scene, 0.2);
    raise_to_ground(node, s);
    if (!scree_light_maps_compute(&s->light_maps, &s->ground, &s->camera, s->sky.sun, scene->host, &store->arena,
                                  error))
        return false;
    scree_scene_progress(scene, 0.5);
    if (!scree_ground_trace_picture(&s->ground, &s->camera, &s->depths, scene->host, error))
        return false;
    return !s->reflections.at || scree_reflection_trace(s, scene->host, error);
}

static bool compute_water(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    scree_scenery *s = store->kept;
    scree_ripples_make_tile(s->ripples.tile, s->ripples.strength > 0 ? scene->frame : 0, node->grid.frames);
    if (s->ripples.waves.count && !scree_lod_fill(&s->ripples.waves, node, scene, &store->arena, error))
        return false;
    return scree_reflection_shade(s, scene->host, error);
}

/* Gives a scene its own copy of the template, with the buffers that it will fill. Returns NULL when memory is short. */
static scree_scenery *copy_scenery(const scree_scenery *placed, scree_arena *arena)
{
    scree_scenery *s = scree_arena_new(arena, 1, sizeof *s);
    scree_cloud *clouds = scree_arena_new(arena, placed->cloud_count + 1, sizeof *clouds);
    float *depths = scree_arena_raw(arena, placed->depths.width * placed->depths.height, sizeof *depths);
    if (!s || !clouds || !depths)
        return NULL;
    *s = *placed;
    s->clouds = memcpy(clouds, placed->clouds, (size_t)placed->cloud_count * sizeof *clouds);
    s->depths.at = depths;
    if (s->reflections.width) {
        s->reflections.at =
            scree_arena_raw(arena, s->reflections.width * s->reflections.height, sizeof *s->reflections.at);
        s->ripples.tile = scree_arena_raw(arena, 1, sizeof *s->ripples.tile);
    }
    return arena->failed ? NULL : s;
}

/* After the first frame, only the layers that move are read again. */
static bool compute_clouds(const scree_node *node, scree_scene *scene, scree_store *store, bool first,
                           scree_error *error)
{
    scree_scenery *s = store->kept;
    for (scree_cloud *cloud = s->clouds; cloud < s->clouds + s->cloud_count; cloud++) {
        if (!first && !cloud->body.at->port->node->moves)
            continue;
        if (!scree_lod_fill(&cloud->body, node, scene, &store->arena, error) ||
            !scree_lod_fill(&cloud->shade, node, scene, &store->arena, error))
            return false;
    }
    return true;
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    const bool first = !store->kept;
    if (first)
        store->kept = copy_scenery(&((const state *)node->state)->scenery, &store->arena);
    scree_scenery *s = store->kept;
    if (!s)
        return scree_no_memory(error);
    if ((first || node->input->node->moves) && !compute_land(node, scene, store, error))
        return false;
    if (!compute_clouds(node, scene, store, first, error) ||
        !scree_forest_3d_compute(s, node, scene, &store->arena, error))
        return false;
    return !s->reflections.at || compute_water(node, scene, store, error);
}

static bool paint(const scree_node *node, const scree_scene *scene, int64_t first, int64_t last, uint32_t *pixels)
{
    return scree_scenery_paint(scree_scene_result(scene, node)->kept, (int32_t)first, (int32_t)last, pixels);
}

const scree_op scree_mountain = {
    .name = "mountain",
    .help = "the field as land in perspective, with shadows, sea, sky and clouds",
    .role = SCREE_VIEW,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .uses = "water sediment plants",
    .picture_size_key = "resolution",
    .prepare = prepare,
    .compute = compute,
    .paint = paint,
};
