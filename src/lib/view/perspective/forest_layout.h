/* Finds plots and trees in the mirrored or repeated copies of a forest. These are inline because every shadow ray calls
 * them many times. */

#ifndef SCREE_VIEW_PERSPECTIVE_FOREST_LAYOUT_H
#define SCREE_VIEW_PERSPECTIVE_FOREST_LAYOUT_H

#include "core/hash.h"
#include "view/perspective/forest_3d.h"
#include "view/perspective/ground.h"

static const float SCREE_LONGEST_TREE_SHADOW = 5; /* in heights of the tallest tree */

/* Maps a coordinate in the camera's space to one in the original forest, and sets which copy of the forest it is in. */
static inline double scree_plot_axis_fold(const scree_forest_3d *trees, const scree_plot_axis *axis, float at,
                                          int64_t *copy)
{
    const double world = axis->middle + (double)at / trees->zoom;
    *copy = (int64_t)floor(world / axis->extent);
    const double within = world - (double)*copy * axis->extent;
    return !trees->wraps && *copy % 2 ? axis->extent - within : within;
}

/* The column or row of plots at a coordinate, counted from the first visible one. */
static inline int64_t scree_plot_line_at(const scree_forest_3d *trees, const scree_plot_axis *axis, float at)
{
    int64_t copy;
    const int64_t plot = scree_clamp_int(
        (int64_t)(scree_plot_axis_fold(trees, axis, at, &copy) / trees->forest->spacing), 0, axis->plots - 1);
    return copy * axis->plots + (!trees->wraps && copy % 2 ? axis->plots - 1 - plot : plot) - axis->first;
}

/* Gets the tree on a visible plot. Returns false if it has none. */
static inline bool scree_tree_on_plot(const scree_forest_3d *trees, int64_t column, int64_t row,
                                      scree_tree_instance *tree)
{
    const float foot = trees->ground_heights[row * trees->east.count + column];
    if (isnan(foot))
        return false;
    const scree_forest *forest = trees->forest;
    const scree_plot_line *east = &trees->east.lines[column], *south = &trees->south.lines[row];
    const int64_t plot = south->original * forest->columns + east->original;
    const scree_plant *plant = &forest->plants[plot];
    const uint32_t bits = (uint32_t)scree_hash(forest->seed, (uint64_t)plot);
    *tree = (scree_tree_instance){
        .foot = {east->origin + east->scale * plant->x, south->origin + south->scale * plant->y, foot},
        .height = (float)(scree_forest_height(forest, plot) * trees->zoom),
        .model = (forest->growing[plot] - 1) * SCREE_TREE_VARIANTS + (int)(bits % SCREE_TREE_VARIANTS),
        .bits = bits,
    };
    return true;
}

/* Whether trees can stand at a place: above the sea, and inside the window if the land is cropped to that. */
static inline bool scree_trees_can_stand(const scree_ground *ground, const scree_forest_3d *trees, scree_vec3 at)
{
    return at.z > ground->sea && (!ground->rings.cropped || (fabsf(at.x) < 0.5F && fabsf(at.y) < trees->half_height));
}

#endif
