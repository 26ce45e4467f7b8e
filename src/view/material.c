/* Rock shows wherever nothing can lie on it. Grass and snow hold to gentle slopes, and follow hollows: grass up the
 * gullies and snow down them. That, and not noise, is what makes their edges ragged. */

#include "view/material.h"

#include "core/colour.h"

static const scree_vec3 PLASTER = {0.5F, 0.5F, 0.5F}, SAND = {0.42F, 0.36F, 0.24F}, SNOW = {0.78F, 0.8F, 0.84F};
static const scree_vec3 DARK_ROCK = {0.06F, 0.056F, 0.055F}, PALE_ROCK = {0.215F, 0.195F, 0.17F};
static const scree_vec3 FOREST = {0.03F, 0.06F, 0.02F}, MEADOW = {0.09F, 0.13F, 0.032F};
static const scree_vec3 HEATH = {0.17F, 0.155F, 0.055F};

static scree_vec3 greenery(const scree_site *site, float over_grass)
{
    scree_vec3 grass = scree_blend(MEADOW, HEATH, scree_ease(-0.09F, 0.03F, over_grass));
    float wooded = scree_ease(-0.04F, -0.14F, over_grass + 0.3F * (site->normal.z - site->shelter));
    return scree_blend(grass, FOREST, wooded * scree_ease(1.01F, 0.93F, site->normal.z));
}

static scree_vec3 natural(const scree_materials *m, const scree_site *site)
{
    const float per_relief = 1 / m->relief, footing = scree_mix(site->shelter, site->normal.z, 0.35F);
    const float over_sea = (site->at.z - m->sea) * per_relief;
    const float over_grass = scree_clampf((site->at.z - m->grass) * per_relief, -1, 1);
    const float over_snow = scree_clampf((site->at.z - m->snow) * per_relief, -1, 1);
    scree_vec3 colour = scree_blend(DARK_ROCK, PALE_ROCK, scree_ease(0.15F, 0.95F, site->normal.z));

    float soil = footing - 0.8F - scree_maxf(2 * over_grass, -0.25F) - 6 * scree_maxf(over_grass, 0);
    if (soil > -0.09F)
        colour = scree_blend(colour, greenery(site, over_grass), scree_ease(-0.09F, 0.09F, soil));
    if (over_sea < 0.004F)
        colour = scree_blend(colour, SAND, scree_ease(0.004F, 0.001F, over_sea) * scree_ease(0.6F, 0.9F, footing));

    float snow = footing - 0.86F + scree_minf(2.2F * over_snow, 0.25F) + 3 * scree_minf(over_snow, 0);
    return snow > -0.04F ? scree_blend(colour, SNOW, scree_ease(-0.04F, 0.04F, snow)) : colour;
}

static scree_vec3 albedo(const scree_materials *materials, const scree_site *site)
{
    if (materials->name == SCREE_TERRAIN)
        return natural(materials, site);
    if (materials->name == SCREE_GREY)
        return PLASTER;
    float share = scree_clampf(site->at.z / materials->relief + 0.5F, 0, 1);
    return scree_scale(scree_linear(materials->palette->colours[(int)(share * (SCREE_SHADES - 1))]), 0.8F);
}

void scree_albedos(const scree_materials *materials, const scree_site *sites, int count, scree_vec3 *restrict albedos)
{
    for (int i = 0; i < count; i++)
        albedos[i] = albedo(materials, &sites[i]);
}
