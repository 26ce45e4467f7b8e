/* Shadows need no map: a ray to the sun crosses a few plots, and is dimmed by each tree's sprite as seen from there. */

#include "view/perspective/forest_3d.h"

#include "core/hash.h"
#include "view/perspective/scenery.h"

static const float LEAST_PIXELS = 1.6F; /* the height of the tallest trees where they have faded out */
static const float MOST_PLOTS = 1500;   /* between the eye and there */
static const float LONGEST_SHADOW = 5;  /* in heights of the tallest tree */

static scree_woods woods_of(const scree_node *view, const scree_forest *forest, const scree_camera *camera)
{
    scree_woods w = {.forest = forest, .wraps = view->input->node->wraps == SCREE_PERIODIC};
    w.zoom = (double)view->grid.width / (double)view->window.width;
    for (int k = 0; k < forest->species_count; k++)
        w.tallest = scree_maxf(w.tallest, (float)(forest->species[k].height * w.zoom));
    w.reach = scree_minf(w.tallest / (LEAST_PIXELS * camera->pixel), MOST_PLOTS * (float)(forest->spacing * w.zoom));
    return w;
}

/* Mostly the feet, the figures of a third of them, and sprites as large as the picture several times over. */
double scree_woods_memory(const scree_node *view, const scree_camera *camera)
{
    const scree_node *planter = scree_planter(view->input);
    if (!planter)
        return 0;
    const scree_woods w = woods_of(view, planter->state, camera);
    const double plots = (double)w.reach / (w.forest->spacing * w.zoom);
    return 40 * plots * plots + (4 * (double)(camera->width * camera->height) + 4e5) * sizeof(scree_texel);
}

/* Which copy of the forest a coordinate is in, and where in the original. */
static double fold(const scree_woods *w, const scree_woods_axis *axis, float at, int64_t *copy)
{
    const double world = axis->middle + (double)at / w->zoom;
    *copy = (int64_t)floor(world / axis->extent);
    const double within = world - (double)*copy * axis->extent;
    return !w->wraps && *copy % 2 ? axis->extent - within : within;
}

static int64_t lane_at(const scree_woods *w, const scree_woods_axis *axis, float at)
{
    int64_t copy;
    const int64_t plot = scree_clamp_int((int64_t)(fold(w, axis, at, &copy) / w->forest->spacing), 0, axis->plots - 1);
    return copy * axis->plots + (!w->wraps && copy % 2 ? axis->plots - 1 - plot : plot) - axis->first;
}

static scree_woods_axis axis_of(const scree_woods *w, int64_t start, int64_t length, int64_t samples, int64_t width)
{
    const double extent = (double)scree_max(samples - !w->wraps, 1) / (double)width;
    return (scree_woods_axis){((double)start + (double)length / 2) / (double)width, extent,
                              (int64_t)ceil(extent / w->forest->spacing)};
}

/* A field that is narrower than a plot has more lanes than its length implies, and those past a limit go unplanted. */
static void span(scree_woods *w, scree_woods_axis *axis, int64_t sources, float from, float to)
{
    axis->first = lane_at(w, axis, from);
    axis->count = scree_min(lane_at(w, axis, to) + 1, 3 * (int64_t)MOST_PLOTS);
    axis->lanes = scree_arena_new(&w->arena, axis->count, sizeof *axis->lanes);
    for (int64_t i = 0; axis->lanes && i < axis->count; i++) {
        const int64_t copy = scree_floor_div(axis->first + i, axis->plots), plot = axis->first + i - copy * axis->plots;
        const bool mirrored = !w->wraps && copy % 2;
        axis->lanes[i] = (scree_lane){(int32_t)scree_min(mirrored ? axis->plots - 1 - plot : plot, sources - 1),
                                      (float)(((double)(copy + mirrored) * axis->extent - axis->middle) * w->zoom),
                                      (float)(mirrored ? -w->zoom : w->zoom)};
    }
}

bool scree_woods_stem(const scree_woods *woods, int64_t column, int64_t row, scree_stem *stem)
{
    const float foot = woods->feet[row * woods->east.count + column];
    if (isnan(foot))
        return false;
    const scree_forest *forest = woods->forest;
    const scree_lane *east = &woods->east.lanes[column], *south = &woods->south.lanes[row];
    const int64_t plot = south->source * forest->columns + east->source;
    const scree_plant *plant = &forest->plants[plot];
    const uint32_t bits = (uint32_t)scree_hash(forest->seed, (uint64_t)plot);
    *stem = (scree_stem){{east->origin + east->scale * plant->x, south->origin + south->scale * plant->y, foot},
                         (float)(scree_forest_height(forest, plot) * woods->zoom),
                         (forest->growing[plot] - 1) * SCREE_VARIANTS + (int)(bits % SCREE_VARIANTS),
                         bits};
    return true;
}

static bool is_land(const scree_scenery *s, const scree_woods *w, scree_vec3 at)
{
    return at.z > s->ground.sea && (!s->ground.rings.cropped || (fabsf(at.x) < 0.5F && fabsf(at.y) < w->half_height));
}

static bool stand_rows(void *data, int64_t first, int64_t last)
{
    const scree_scenery *s = data;
    const scree_woods *w = s->woods;
    for (int64_t row = first; row < last; row++)
        for (int64_t column = 0; column < w->east.count; column++) {
            const int64_t plot = w->south.lanes[row].source * w->forest->columns + w->east.lanes[column].source;
            float *foot = &w->feet[row * w->east.count + column];
            scree_stem stem;
            *foot = w->forest->growing[plot] ? 0 : NAN;
            if (!scree_woods_stem(w, column, row, &stem))
                continue;
            stem.foot.z = scree_rings_anywhere(&s->ground.rings, stem.foot.x, stem.foot.y);
            *foot = is_land(s, w, stem.foot) ? stem.foot.z : NAN;
        }
    return true;
}

/* Each texel takes the plots around its middle. Low plants hide less of the ground. */
static bool map_canopy(scree_woods *w)
{
    const scree_forest *forest = w->forest;
    int side = 2;
    while (side < SCREE_LARGEST_SPRITE && side < forest->columns / 2)
        side *= 2;
    w->canopy.side = side;
    if (!scree_sprite_start(&w->canopy))
        return false;
    for (int y = 0; y < 2 * side; y++)
        for (int x = 0; x < 2 * side; x++) {
            const int64_t plot = y * forest->rows / side / 2 * forest->columns + x * forest->columns / side / 2;
            if (forest->growing[plot])
                scree_texel_add(&w->canopy.levels[0][y / 2 * side + x / 2],
                                &(scree_texel){scree_forest_species(forest, plot)->colour, .cover = 1},
                                0.25F * (float)fmin(scree_forest_height(forest, plot) / forest->spacing / 1.5, 1));
        }
    scree_sprite_reduce(&w->canopy);
    return true;
}

static void empty(scree_woods *w)
{
    for (int model = 0; model < SCREE_MOST_MODELS; model++) {
        free(w->models[model].parts);
        for (int pitch = 0; pitch <= SCREE_PITCHES; pitch++)
            free(w->sprites[model][pitch].levels[0]);
    }
    free(w->canopy.levels[0]);
    free(w->figures);
    scree_arena_free(&w->arena);
}

static void release(void *woods)
{
    empty(woods);
    free(woods);
}

bool scree_woods_compute(scree_scenery *scenery, const scree_node *view, const scree_scene *scene, scree_arena *arena,
                         scree_error *error)
{
    const scree_node *planter = scree_planter(view->input);
    if (!planter)
        return true;
    if (scenery->woods && !view->input->node->moves) /* only the clouds have */
        return scree_grove_light(scenery->woods, scenery, scene->host, error);
    if (!scenery->woods && !(scenery->woods = scree_arena_own(arena, calloc(1, sizeof(scree_woods)), release)))
        return scree_no_memory(error);
    scree_woods *w = scenery->woods;
    empty(w);
    *w = woods_of(view, scree_forest_of(planter, scene), &scenery->camera);
    w->reach = scree_minf(w->reach, scree_rings_reach(&scenery->ground.rings));
    w->half_height = (float)view->window.height / (float)(2 * view->window.width);
    w->sun = scenery->sky.sun;
    w->sun_right = scree_normalise((scree_vec3){w->sun.y + 1e-9F, -w->sun.x, 0});
    w->sun_up = scree_cross(w->sun_right, w->sun);

    const scree_box box = scree_camera_sees(&scenery->camera, w->reach, w->reach);
    const float margin = scree_minf(LONGEST_SHADOW * w->tallest, w->reach / 4);
    w->east = axis_of(w, view->window.x, view->window.width, view->grid.width, view->grid.width);
    w->south = axis_of(w, view->window.y, view->window.height, view->grid.height, view->grid.width);
    span(w, &w->east, w->forest->columns, box.west - margin, box.east + margin);
    span(w, &w->south, w->forest->rows, box.north - margin, box.south + margin);
    w->feet = scree_arena_raw(&w->arena, w->east.count * w->south.count, sizeof *w->feet);
    if (w->arena.failed || !map_canopy(w))
        return scree_no_memory(error);
    return scree_parallel(scene->host, w->south.count, scree_band_rows(w->east.count), stand_rows, scenery, error) &&
           scree_grove_compute(w, scenery, scene->host, error);
}

static float passing(const scree_woods *w, const scree_stem *stem, scree_vec3 at, float blur)
{
    const scree_sprite *sprite = &w->sprites[stem->model][SCREE_PITCHES];
    const scree_vec3 offset = scree_subtract(at, scree_add(stem->foot, (scree_vec3){0, 0, stem->height / 2}));
    const float scale = 1 / (2 * sprite->reach * stem->height);
    const float u = scale * scree_dot(offset, w->sun_right), v = scale * scree_dot(offset, w->sun_up);
    if (fabsf(u) > 0.5F || fabsf(v) > 0.5F || (offset.x == 0 && offset.y == 0) || scree_dot(offset, w->sun) > 0)
        return 1;
    return 1 - scree_sprite_read(sprite, 0.5F + u, 0.5F - v, scale * blur).cover;
}

/* The ray is followed lane by lane along the axis that it runs most along, with the plots to each side. */
float scree_woods_sunlight(const scree_woods *woods, scree_vec3 at, float blur)
{
    enum { MOST_STEPS = 24, ASIDE = 2 };
    const scree_vec3 sun = woods->sun;
    const bool eastwards = fabsf(sun.x) > fabsf(sun.y);
    const float major = scree_maxf(fabsf(eastwards ? sun.x : sun.y), 1e-6F);
    const float length = woods->tallest * scree_minf(1.6F * major / sun.z, LONGEST_SHADOW);
    const int steps = 2 + (int)scree_minf(length / (float)(woods->forest->spacing * woods->zoom), MOST_STEPS);
    const int64_t column = lane_at(woods, &woods->east, at.x), row = lane_at(woods, &woods->south, at.y);
    const float east = sun.x / major, south = sun.y / major, least = 1e-3F;
    float light = 1;
    for (int step = -1; step < steps && light > least; step++)
        for (int aside = -ASIDE; aside <= ASIDE; aside++) {
            const int64_t i = column + (int)((float)step * east + 64.5F) - 64 + (eastwards ? 0 : aside);
            const int64_t j = row + (int)((float)step * south + 64.5F) - 64 + (eastwards ? aside : 0);
            scree_stem stem;
            if (i >= 0 && j >= 0 && i < woods->east.count && j < woods->south.count &&
                woods->feet[j * woods->east.count + i] + woods->tallest > at.z && scree_woods_stem(woods, i, j, &stem))
                light *= passing(woods, &stem, at, blur);
        }
    return light;
}

void scree_woods_cover(const scree_scenery *scenery, float distance, scree_site *site, scree_vec3 *albedo)
{
    const scree_woods *w = scenery->woods;
    const float blur = distance * scenery->camera.pixel, presence = scree_woods_presence(w, distance);
    if (presence > 0 && site->sun > 0)
        site->sun *= scree_mix(1, scree_woods_sunlight(w, site->at, blur), presence);
    if (!is_land(scenery, w, site->at))
        return;
    int64_t copy;
    const float wide = blur / (float)w->zoom, edge = scree_clampf(wide, 1 / (float)w->canopy.side, 0.5F);
    const float u = (float)(fold(w, &w->east, site->at.x, &copy) / w->forest->spacing) / (float)w->forest->columns;
    const float v = (float)(fold(w, &w->south, site->at.y, &copy) / w->forest->spacing) / (float)w->forest->rows;
    const scree_texel canopy =
        scree_sprite_read(&w->canopy, scree_clampf(u, edge, 1 - edge), scree_clampf(v, edge, 1 - edge), wide);
    const scree_vec3 green = scree_scale(canopy.sun, 0.5F / (canopy.cover + 1e-6F));
    *albedo = scree_mix_vec3(*albedo, green, scree_minf(canopy.cover * scree_mix(2, 1.1F, presence), 0.95F));
}
