/* Builds the mountain view's forest: finds the visible plots, stands their trees on the ground, and maps the canopy. */

#include "view/perspective/forest_3d.h"

#include "view/perspective/forest_layout.h"
#include "view/perspective/scenery.h"
#include "view/perspective/tree_sprites.h"

static const float MIN_PIXELS = 1.6F; /* the height of the tallest trees at the draw distance */
static const float MAX_PLOTS = 1500;  /* between the eye and the draw distance */

/* For the estimate of memory: the bytes for each plot in a square whose side is the draw distance, and the sprites'
 * texels, as a multiple of the picture's pixels and a fixed number more. */
static const double PLOT_BYTES = 40, TEXELS_PER_PIXEL = 4, FIXED_TEXELS = 4e5;

static scree_forest_3d forest_3d_of(const scree_node *view, const scree_forest *forest, const scree_camera *camera)
{
    scree_forest_3d trees = {.forest = forest, .wraps = view->input->description.wraps == SCREE_PERIODIC};
    trees.zoom = (double)view->grid.width / (double)view->window.width;
    for (int k = 0; k < forest->species_count; k++)
        trees.tallest = scree_maxf(trees.tallest, (float)(forest->species[k].height * trees.zoom));
    trees.draw_distance =
        scree_minf(trees.tallest / (MIN_PIXELS * camera->pixel), MAX_PLOTS * (float)(forest->spacing * trees.zoom));
    return trees;
}

/* Most of it is each plot's ground height, billboards for about a third of the plots, and the sprites. */
double scree_forest_3d_memory(const scree_node *view, const scree_camera *camera)
{
    const scree_port *plants = scree_port_forest(view->input);
    if (!plants)
        return 0;
    const scree_forest_3d trees = forest_3d_of(view, plants->forest, camera);
    const double plots = (double)trees.draw_distance / (trees.forest->spacing * trees.zoom);
    const double texels = TEXELS_PER_PIXEL * (double)(camera->width * camera->height) + FIXED_TEXELS;
    return PLOT_BYTES * plots * plots + texels * sizeof(scree_sprite_texel);
}

static scree_plot_axis axis_of(const scree_forest_3d *trees, int64_t start, int64_t length, int64_t samples,
                               int64_t width)
{
    const double extent = (double)scree_max(samples - !trees->wraps, 1) / (double)width;
    return (scree_plot_axis){.middle = ((double)start + (double)length / 2) / (double)width,
                             .extent = extent,
                             .plots = (int64_t)ceil(extent / trees->forest->spacing)};
}

/* Lists the columns or rows of plots between two coordinates. A field that is narrower than a plot has more of them
 * than the distance implies, so their number is capped and the rest get no trees. */
static void list_lines(scree_forest_3d *trees, scree_plot_axis *axis, int64_t originals, float from, float to)
{
    axis->first = scree_plot_line_at(trees, axis, from);
    axis->count = scree_min(scree_plot_line_at(trees, axis, to) + 1, 3 * (int64_t)MAX_PLOTS);
    axis->lines = scree_arena_new(&trees->arena, axis->count, sizeof *axis->lines);
    for (int64_t i = 0; axis->lines && i < axis->count; i++) {
        const int64_t copy = scree_floor_div(axis->first + i, axis->plots), plot = axis->first + i - copy * axis->plots;
        const bool mirrored = !trees->wraps && copy % 2;
        axis->lines[i] = (scree_plot_line){
            .original = (int32_t)scree_min(mirrored ? axis->plots - 1 - plot : plot, originals - 1),
            .origin = (float)(((double)(copy + mirrored) * axis->extent - axis->middle) * trees->zoom),
            .scale = (float)(mirrored ? -trees->zoom : trees->zoom)};
    }
}

/* Finds the ground's height under each tree. A plot first gets a height of 0, so that its tree's position can be
 * read. */
static bool find_ground_heights(void *data, int64_t first, int64_t last)
{
    const scree_scenery *s = data;
    const scree_forest_3d *trees = s->trees;
    for (int64_t row = first; row < last; row++)
        for (int64_t column = 0; column < trees->east.count; column++) {
            const int64_t plot =
                trees->south.lines[row].original * trees->forest->columns + trees->east.lines[column].original;
            float *foot = &trees->ground_heights[row * trees->east.count + column];
            scree_tree_instance tree;
            *foot = trees->forest->growing[plot] ? 0 : NAN;
            if (!scree_tree_on_plot(trees, column, row, &tree))
                continue;
            tree.foot.z = scree_lod_finest_value(&s->ground.rings, tree.foot.x, tree.foot.y);
            *foot = scree_trees_can_stand(&s->ground, trees, tree.foot) ? tree.foot.z : NAN;
        }
    return true;
}

/* Each texel of the canopy is the mean of four plots near its middle. Low plants hide less of the ground. */
static void *make_canopy(const void *data, scree_arena *arena, scree_error *error)
{
    const scree_forest *forest = data;
    int side = 2;
    while (side < SCREE_LARGEST_SPRITE && side < forest->columns / 2)
        side *= 2;
    scree_sprite *canopy = scree_sprite_new(side, arena);
    if (!canopy) {
        scree_no_memory(error);
        return NULL;
    }
    for (int y = 0; y < 2 * side; y++)
        for (int x = 0; x < 2 * side; x++) {
            const int64_t plot = y * forest->rows / side / 2 * forest->columns + x * forest->columns / side / 2;
            if (!forest->growing[plot])
                continue;
            const scree_sprite_texel plant = {.sun = scree_forest_species(forest, plot)->colour, .cover = 1};
            const float cover = (float)fmin(scree_forest_height(forest, plot) / forest->spacing / 1.5, 1);
            scree_sprite_texel_add(&canopy->levels[0][y / 2 * side + x / 2], &plant, 0.25F * cover);
        }
    scree_sprite_make_mipmaps(canopy);
    return canopy;
}

static const scree_sprite *canopy_of(const scree_port *plants, const scree_scene *scene, scree_arena *holder,
                                     scree_error *error)
{
    const uint64_t digest = scree_port_digest(plants, scene);
    const uint64_t key = digest ? scree_hash_text(digest, "canopy") : 0;
    return scree_scene_cached(scene, key, make_canopy, scree_read_forest(plants, scene), holder, error);
}

static void free_contents(scree_forest_3d *trees)
{
    for (int model = 0; model < SCREE_MAX_TREE_MODELS; model++)
        for (int pitch = 0; pitch < SCREE_SPRITE_PITCHES; pitch++)
            free(trees->sprites[model][pitch].levels[0]);
    free(trees->billboards);
    scree_arena_free(&trees->arena);
}

static void release(void *trees)
{
    free_contents(trees);
    free(trees);
}

/* Lists the plots that are visible or can cast a shadow into view. A failure is left in the arena's `failed`. */
static void list_plots(scree_forest_3d *trees, const scree_scenery *scenery, const scree_node *view)
{
    const scree_box box = scree_camera_visible_box(&scenery->camera, trees->draw_distance, trees->draw_distance);
    const float border = scree_minf(SCREE_LONGEST_TREE_SHADOW * trees->tallest, trees->draw_distance / 4);
    trees->east = axis_of(trees, view->window.x, view->window.width, view->grid.width, view->grid.width);
    trees->south = axis_of(trees, view->window.y, view->window.height, view->grid.height, view->grid.width);
    list_lines(trees, &trees->east, trees->forest->columns, box.west - border, box.east + border);
    list_lines(trees, &trees->south, trees->forest->rows, box.north - border, box.south + border);
    trees->ground_heights =
        scree_arena_raw(&trees->arena, trees->east.count * trees->south.count, sizeof *trees->ground_heights);
}

bool scree_forest_3d_compute(scree_scenery *scenery, const scree_node *view, const scree_scene *scene,
                             scree_arena *arena, scree_error *error)
{
    const scree_port *plants = scree_port_forest(view->input);
    if (!plants)
        return true;
    if (scenery->trees && !view->input->node->moves) /* only the clouds can have changed */
        return scree_tree_sprites_light(scenery->trees, scenery, scene->host, error);
    if (!scenery->trees)
        scenery->trees = scree_arena_own(arena, calloc(1, sizeof(scree_forest_3d)), release);
    if (!scenery->trees)
        return scree_no_memory(error);
    scree_forest_3d *trees = scenery->trees;
    free_contents(trees);
    *trees = forest_3d_of(view, scree_read_forest(plants, scene), &scenery->camera);
    trees->draw_distance = scree_minf(trees->draw_distance, scree_lod_outer_radius(&scenery->ground.rings));
    trees->half_height = (float)view->window.height / (float)(2 * view->window.width);
    trees->models = scree_tree_models_of(plants, scene, scenery->sky.sun, &trees->arena, error);
    trees->canopy = trees->models ? canopy_of(plants, scene, &trees->arena, error) : NULL;
    if (!trees->canopy)
        return false;

    list_plots(trees, scenery, view);
    if (trees->arena.failed)
        return scree_no_memory(error);
    return scree_parallel(scene->host, trees->south.count, scree_band_rows(trees->east.count), find_ground_heights,
                          scenery, error) &&
           scree_tree_sprites_compute(trees, scenery, scene->host, error);
}
