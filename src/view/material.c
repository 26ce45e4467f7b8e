/* Rock shows wherever nothing can lie on it. Grass and snow hold to gentle slopes, and follow hollows: grass up the
 * gullies and snow down them. That, and not noise, is what makes their edges ragged. */

#include "view/material.h"

#include "core/colour.h"

static const scree_vec3 PLASTER = {0.5F, 0.5F, 0.5F}, SAND = {0.42F, 0.36F, 0.24F}, SNOW = {0.86F, 0.88F, 0.92F};
static const scree_vec3 DARK_ROCK = {0.085F, 0.075F, 0.07F}, PALE_ROCK = {0.27F, 0.225F, 0.18F};
static const scree_vec3 FOREST = {0.018F, 0.045F, 0.016F}, MEADOW = {0.085F, 0.135F, 0.028F},
                        HEATH = {0.19F, 0.17F, 0.06F};

static scree_vec3 natural(const scree_materials *m, const scree_site *site)
{
    const float height = site->at.z, level = site->normal.z, per_relief = 1 / m->relief;
    /* A plane sees (1 + cos slope) / 2 of the sky; what a point lacks of that is hidden by the land around. */
    const float hollow = (1 + level) / 2 - site->sky;
    scree_vec3 colour = scree_blend(DARK_ROCK, PALE_ROCK, scree_ease(0.3F, 0.95F, level - 0.8F * hollow));

    float over_grass = scree_clampf((height - m->grass) * per_relief, -1, 1) - 0.3F * hollow;
    scree_vec3 grass = scree_blend(MEADOW, HEATH, scree_ease(-0.12F, 0.02F, over_grass));
    grass =
        scree_blend(grass, FOREST, scree_ease(-0.05F, -0.13F, over_grass + 0.35F * (level - 0.85F) - 0.4F * hollow));
    float gentle = scree_ease(0.62F, 0.78F, level + 0.5F * hollow - 0.6F * over_grass);
    colour = scree_blend(colour, grass, gentle * scree_ease(0.04F, -0.03F, over_grass));

    float over_sea = (height - m->sea) * per_relief;
    colour = scree_blend(colour, SAND, scree_ease(0.006F, 0.001F, over_sea) * scree_ease(0.7F, 0.9F, level));

    float over_snow = scree_clampf((height - m->snow) * per_relief, -1, 1) + 0.45F * hollow;
    float lying = scree_minf(over_snow * 3.5F, 0.22F) + level - 0.85F;
    return scree_blend(colour, SNOW, scree_ease(-0.03F, 0.03F, lying) * scree_ease(-0.03F, -0.01F, over_snow));
}

scree_vec3 scree_albedo(const scree_materials *materials, const scree_site *site)
{
    if (materials->name == SCREE_TERRAIN)
        return natural(materials, site);
    if (materials->name == SCREE_GREY)
        return PLASTER;
    float share = scree_clampf(site->at.z / materials->relief + 0.5F, 0, 1);
    return scree_scale(scree_linear(materials->palette->colours[(int)(share * (SCREE_SHADES - 1))]), 0.8F);
}
