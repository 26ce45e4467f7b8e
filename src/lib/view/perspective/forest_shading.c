/* Trees need no shadow map. A ray to the sun crosses only a few plots, and each tree on them dims it by its sprite as
 * seen from the sun. */

#include "view/perspective/forest_shading.h"

#include "view/perspective/forest_layout.h"

/* The share of the sunlight that passes one tree on its way to `at`. */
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

/* Rounds to the nearest integer. The bias keeps the value positive, so that the conversion rounds down. */
static inline int nearest_plot(float offset)
{
    enum { BIAS = 64 };
    return (int)(offset + (BIAS + 0.5F)) - BIAS;
}

/* The ray is followed one plot at a time along its major axis. Each step also tests ASIDE plots on both sides. */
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
            const int64_t i = column + nearest_plot((float)step * east) + (eastwards ? 0 : aside);
            const int64_t j = row + nearest_plot((float)step * south) + (eastwards ? aside : 0);
            if (i < 0 || j < 0 || i >= woods->east.count || j >= woods->south.count)
                continue;
            const bool high_enough = woods->feet[j * woods->east.count + i] + woods->tallest > at.z;
            scree_stem stem;
            if (high_enough && scree_woods_stem(woods, i, j, &stem))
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
    if (!is_land(&scenery->ground, w, site->at))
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
