/* Builds the mountain view's forest: finds the visible plots, stands their trees on the ground, and maps the canopy. */

#include "view/perspective/forest_3d.h"

#include "view/perspective/forest_layout.h"
#include "view/perspective/scenery.h"
#include "view/perspective/tree_sprites.h"

static const float LEAST_PIXELS = 1.6F; /* the height of the tallest trees at the draw distance */
static const float MOST_PLOTS = 1500;   /* between the eye and the draw distance */

/* For the estimate of memory: the bytes for each plot in a square whose side is the draw distance, and the sprites'
 * texels, as a multiple of the picture's pixels and a fixed number more. */
static const double PLOT_BYTES = 40, TEXELS_PER_PIXEL = 4, FIXED_TEXELS = 4e5;

static scree_woods woods_of(const scree_node *view, const scree_forest *forest, const scree_camera *camera)
{
    scree_woods w = {.forest = forest, .wraps = view->input->node->wraps == SCREE_PERIODIC};
    w.zoom = (double)view->grid.width / (double)view->window.width;
    for (int k = 0; k < forest->species_count; k++)
        w.tallest = scree_maxf(w.tallest, (float)(forest->species[k].height * w.zoom));
    w.reach = scree_minf(w.tallest / (LEAST_PIXELS * camera->pixel), MOST_PLOTS * (float)(forest->spacing * w.zoom));
    return w;
}

/* Most of it is each plot's ground height, billboards for about a third of the plots, and the sprites. */
double scree_woods_memory(const scree_node *view, const scree_camera *camera)
{
    const scree_node *planter = scree_planter(view->input);
    if (!planter)
        return 0;
    const scree_woods w = woods_of(view, planter->state, camera);
    const double plots = (double)w.reach / (w.forest->spacing * w.zoom);
    const double texels = TEXELS_PER_PIXEL * (double)(camera->width * camera->height) + FIXED_TEXELS;
    return PLOT_BYTES * plots * plots + texels * sizeof(scree_texel);
}

static scree_woods_axis axis_of(const scree_woods *w, int64_t start, int64_t length, int64_t samples, int64_t width)
{
    const double extent = (double)scree_max(samples - !w->wraps, 1) / (double)width;
    return (scree_woods_axis){.middle = ((double)start + (double)length / 2) / (double)width,
                              .extent = extent,
                              .plots = (int64_t)ceil(extent / w->forest->spacing)};
}

/* Lists the columns or rows of plots between two coordinates. A field that is narrower than a plot has more of them
 * than the distance implies, so their number is capped and the rest get no trees. */
static void span(scree_woods *w, scree_woods_axis *axis, int64_t sources, float from, float to)
{
    axis->first = lane_at(w, axis, from);
    axis->count = scree_min(lane_at(w, axis, to) + 1, 3 * (int64_t)MOST_PLOTS);
    axis->lanes = scree_arena_new(&w->arena, axis->count, sizeof *axis->lanes);
    for (int64_t i = 0; axis->lanes && i < axis->count; i++) {
        const int64_t copy = scree_floor_div(axis->first + i, axis->plots), plot = axis->first + i - copy * axis->plots;
        const bool mirrored = !w->wraps && copy % 2;
        axis->lanes[i] =
            (scree_lane){.source = (int32_t)scree_min(mirrored ? axis->plots - 1 - plot : plot, sources - 1),
                         .origin = (float)(((double)(copy + mirrored) * axis->extent - axis->middle) * w->zoom),
                         .scale = (float)(mirrored ? -w->zoom : w->zoom)};
    }
}

/* Finds the ground's height under each tree. A plot first gets a height of 0, so that its tree's position can be
 * read. */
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
            *foot = is_land(&s->ground, w, stem.foot) ? stem.foot.z : NAN;
        }
    return true;
}

/* Each texel of the canopy is the mean of four plots near its middle. Low plants hide less of the ground. */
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
            if (!forest->growing[plot])
                continue;
            const scree_texel plant = {.sun = scree_forest_species(forest, plot)->colour, .cover = 1};
            const float cover = (float)fmin(scree_forest_height(forest, plot) / forest->spacing / 1.5, 1);
            scree_texel_add(&w->canopy.levels[0][y / 2 * side + x / 2], &plant, 0.25F * cover);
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

/* Lists the plots that are visible or can cast a shadow into view. A failure is left in the arena's `failed`. */
static void list_plots(scree_woods *w, const scree_scenery *scenery, const scree_node *view)
{
    const scree_box box = scree_camera_sees(&scenery->camera, w->reach, w->reach);
    const float margin = scree_minf(LONGEST_SHADOW * w->tallest, w->reach / 4);
    w->east = axis_of(w, view->window.x, view->window.width, view->grid.width, view->grid.width);
    w->south = axis_of(w, view->window.y, view->window.height, view->grid.height, view->grid.width);
    span(w, &w->east, w->forest->columns, box.west - margin, box.east + margin);
    span(w, &w->south, w->forest->rows, box.north - margin, box.south + margin);
    w->feet = scree_arena_raw(&w->arena, w->east.count * w->south.count, sizeof *w->feet);
}

bool scree_woods_compute(scree_scenery *scenery, const scree_node *view, const scree_scene *scene, scree_arena *arena,
                         scree_error *error)
{
    const scree_node *planter = scree_planter(view->input);
    if (!planter)
        return true;
    if (scenery->woods && !view->input->node->moves) /* only the clouds can have changed */
        return scree_grove_light(scenery->woods, scenery, scene->host, error);
    if (!scenery->woods)
        scenery->woods = scree_arena_own(arena, calloc(1, sizeof(scree_woods)), release);
    if (!scenery->woods)
        return scree_no_memory(error);
    scree_woods *w = scenery->woods;
    empty(w);
    *w = woods_of(view, scree_forest_of(planter, scene), &scenery->camera);
    w->reach = scree_minf(w->reach, scree_rings_reach(&scenery->ground.rings));
    w->half_height = (float)view->window.height / (float)(2 * view->window.width);
    w->sun = scenery->sky.sun;
    w->sun_right = scree_normalise((scree_vec3){w->sun.y + 1e-9F, -w->sun.x, 0});
    w->sun_up = scree_cross(w->sun_right, w->sun);

    list_plots(w, scenery, view);
    if (w->arena.failed || !map_canopy(w))
        return scree_no_memory(error);
    return scree_parallel(scene->host, w->south.count, scree_band_rows(w->east.count), stand_rows, scenery, error) &&
           scree_grove_compute(w, scenery, scene->host, error);
}
