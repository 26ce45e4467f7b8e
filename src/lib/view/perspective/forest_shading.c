/* Trees need no shadow map. A ray to the sun crosses only a few plots, and each tree on them dims it by its sprite as
 * seen from the sun. */

#include "view/perspective/forest_shading.h"

#include "view/perspective/forest_layout.h"

/* The share of the sunlight that passes one tree on its way to `at`. */
static float tree_transmittance(const scree_forest_3d *trees, const scree_tree_instance *tree, scree_vec3 at,
                                float blur)
{
    const scree_sprite *sprite = &trees->models->shadows[tree->model];
    const scree_vec3 offset = scree_subtract(at, scree_add(tree->foot, (scree_vec3){0, 0, tree->height / 2}));
    const float scale = 1 / (2 * sprite->radius * tree->height);
    const float u = scale * scree_dot(offset, trees->models->sun_right),
                v = scale * scree_dot(offset, trees->models->sun_up);
    if (fabsf(u) > 0.5F || fabsf(v) > 0.5F || (offset.x == 0 && offset.y == 0) ||
        scree_dot(offset, trees->models->sun) > 0)
        return 1;
    return 1 - scree_sprite_cover(sprite, 0.5F + u, 0.5F - v, scale * blur);
}

/* Rounds to the nearest integer. The bias keeps the value positive, so that the conversion rounds down. */
static inline int nearest_plot(float offset)
{
    enum { BIAS = 64 };
    return (int)(offset + (BIAS + 0.5F)) - BIAS;
}

/* The ray is followed one plot at a time along its major axis. A crown may reach ASIDE plots from its own, so each
 * step also tests that many on both sides, and a tree is passed over if the ray was above it that many steps ago. */
float scree_forest_sunlight(const scree_forest_3d *trees, scree_vec3 at, float blur)
{
    enum { MAX_STEPS = 24, ASIDE = 2 };
    const scree_vec3 sun = trees->models->sun;
    const bool eastwards = fabsf(sun.x) > fabsf(sun.y);
    const float major = scree_maxf(fabsf(eastwards ? sun.x : sun.y), 1e-6F);
    const float length = trees->tallest * scree_minf(1.6F * major / sun.z, SCREE_LONGEST_TREE_SHADOW);
    const float plot_side = (float)(trees->forest->spacing * trees->zoom);
    const int steps = 2 + (int)scree_minf(length / plot_side, MAX_STEPS);
    const float climb = plot_side * sun.z / major; /* of the ray, in one step */
    const int64_t column = scree_plot_line_at(trees, &trees->east, at.x),
                  row = scree_plot_line_at(trees, &trees->south, at.y);
    const float east = sun.x / major, south = sun.y / major, least = 1e-3F;
    float light = 1;
    for (int step = -1; step < steps && light > least; step++) {
        const int64_t ray_column = column + nearest_plot((float)step * east);
        const int64_t ray_row = row + nearest_plot((float)step * south);
        const float ray_height = at.z + climb * (float)scree_max(step - ASIDE - 1, 0);
        for (int aside = -ASIDE; aside <= ASIDE; aside++) {
            const int64_t i = ray_column + (eastwards ? 0 : aside), j = ray_row + (eastwards ? aside : 0);
            if (i < 0 || j < 0 || i >= trees->east.count || j >= trees->south.count)
                continue;
            const bool high_enough = trees->ground_heights[j * trees->east.count + i] + trees->tallest > ray_height;
            scree_tree_instance tree;
            if (high_enough && scree_tree_on_plot(trees, i, j, &tree))
                light *= tree_transmittance(trees, &tree, at, blur);
        }
    }
    return light;
}

void scree_forest_shade_ground(const scree_scenery *scenery, float distance, scree_ground_hit *hit, scree_vec3 *albedo)
{
    const scree_forest_3d *trees = scenery->trees;
    const float blur = distance * scenery->camera.pixel, opacity = scree_tree_opacity(trees, distance);
    if (opacity > 0 && hit->sun > 0)
        hit->sun *= scree_mix(1, scree_forest_sunlight(trees, hit->at, blur), opacity);
    if (!scree_trees_can_stand(&scenery->ground, trees, hit->at))
        return;
    int64_t copy;
    const float wide = blur / (float)trees->zoom, edge = scree_clampf(wide, 1 / (float)trees->canopy->side, 0.5F);
    const float u = (float)(scree_plot_axis_fold(trees, &trees->east, hit->at.x, &copy) / trees->forest->spacing) /
                    (float)trees->forest->columns;
    const float v = (float)(scree_plot_axis_fold(trees, &trees->south, hit->at.y, &copy) / trees->forest->spacing) /
                    (float)trees->forest->rows;
    const scree_sprite_texel canopy =
        scree_sprite_read(trees->canopy, scree_clampf(u, edge, 1 - edge), scree_clampf(v, edge, 1 - edge), wide);
    const scree_vec3 green = scree_scale(canopy.sun, 0.5F / (canopy.cover + 1e-6F));
    *albedo = scree_mix_vec3(*albedo, green, scree_minf(canopy.cover * scree_mix(2, 1.1F, opacity), 0.95F));
}
