/* Rock shows wherever nothing can lie on it. Grass and snow hold to gentle slopes, and follow hollows: grass up the
 * gullies and snow down them. That makes their edges ragged as far as the field has detail, and bumps go on from there
 * down to the pixel. */

#include "view/material.h"

#include "core/colour.h"
#include "view/grain.h"
#include "view/view.h"

static const scree_vec3 PLASTER = {0.5F, 0.5F, 0.5F}, SAND = {0.46F, 0.39F, 0.25F}, SNOW = {0.78F, 0.8F, 0.84F};
static const scree_vec3 DARK_ROCK = {0.06F, 0.056F, 0.055F}, PALE_ROCK = {0.205F, 0.19F, 0.165F};
static const scree_vec3 RUST = {0.012F, 0.005F, -0.003F}, SCREE = {0.26F, 0.245F, 0.215F};
static const scree_vec3 FOREST = {0.028F, 0.058F, 0.02F}, MEADOW = {0.085F, 0.135F, 0.032F};
static const scree_vec3 HEATH = {0.19F, 0.17F, 0.06F};

/* What covers the ground, and the deviation of its bumps' slopes. */
typedef struct {
    scree_vec3 colour;
    float rough;
} cover;

static cover overlay(cover under, cover over, float share)
{
    return (cover){scree_blend(under.colour, over.colour, share), scree_mix(under.rough, over.rough, share)};
}

/* The grain is laid on at the two sizes, of all the powers of two, whose texels are nearest to a pixel. */
static scree_speck bumps_at(const scree_materials *m, const scree_site *site)
{
    const float width = 0.95F * site->distance * m->pixel + 1e-7F, density = 1 / scree_power_of_two_under(width);
    const float x = scree_dot(site->at, m->across) * density, y = scree_dot(site->at, m->down) * density;
    return scree_speck_mix(scree_tile_read(m->grain, x, y), scree_tile_read(m->grain, x / 2, y / 2),
                           width * density - 1);
}

static cover greenery(const scree_site *site, float over_grass, float dry, float lump)
{
    const cover grass = {scree_blend(MEADOW, HEATH, scree_ease(-0.13F, 0.06F, over_grass + 0.045F * dry)), 0.11F};
    const float shelter = over_grass + 0.3F * (site->normal.z - site->shelter);
    const float wooded = scree_ease(-0.05F, -0.14F, scree_maxf(shelter, -0.15F) + 0.035F * dry - 0.02F * lump);
    return overlay(grass, (cover){FOREST, 0.3F}, wooded * scree_ease(1.02F, 0.93F, site->normal.z));
}

/* `dry` and `lump` are the aridity and the bumps' height, in deviations. */
static cover natural(const scree_materials *m, const scree_site *site, float dry, float lump)
{
    const float per_relief = 1 / m->relief, footing = scree_mix(site->shelter, site->normal.z, 0.35F) - 0.032F * lump;
    const float over_sea = (site->at.z - m->sea) * per_relief + 0.0007F * lump - 0.0016F * dry;
    const float over_grass = scree_clampf((site->at.z - m->grass) * per_relief, -1, 1);
    const float over_snow = scree_clampf((site->at.z - m->snow) * per_relief, -1, 1);
    const scree_vec3 rock = scree_blend(DARK_ROCK, PALE_ROCK, scree_ease(0.15F, 0.95F, site->normal.z + 0.05F * lump));
    const float rubble = scree_ease(0.25F, 0.75F, site->rubble - 0.1F * lump);
    cover c = overlay((cover){scree_along(rock, RUST, scree_clampf(dry, -1, 2)), 0.3F}, (cover){SCREE, 0.1F}, rubble);

    const float soil = footing - 0.79F - scree_maxf(2 * over_grass, -0.25F) - 6 * scree_maxf(over_grass, 0) -
                       0.02F * dry - 0.1F * rubble;
    if (soil > -0.05F)
        c = overlay(c, greenery(site, over_grass, dry, lump), scree_ease(-0.05F, 0.05F, soil));
    if (over_sea < 0.006F)
        c = overlay(c, (cover){SAND, 0.03F}, scree_ease(0.006F, 0.003F, over_sea) * scree_ease(0.65F, 0.9F, footing));

    const float snow = footing - 0.86F + scree_minf(2.2F * over_snow, 0.25F) + 3 * scree_minf(over_snow, 0);
    return snow > -0.025F ? overlay(c, (cover){SNOW, 0.04F}, scree_ease(-0.025F, 0.025F, snow)) : c;
}

static void texture(const scree_materials *m, scree_site *sites, int count, scree_vec3 *restrict albedos)
{
    enum { RUN = 16 };
    for (int first = 0; first < count; first += RUN) {
        const int some = (int)scree_min(RUN, count - first);
        scree_site *site = sites + first;
        scree_speck bumps[RUN];
        for (int i = 0; i < some; i++) {
            bumps[i] = bumps_at(m, &site[i]);
            bumps[i].at[SCREE_EXTRA] = scree_aridity(m->grain, site[i].at.x, site[i].at.y);
        }
        for (int i = 0; i < some; i++) {
            const float *bump = bumps[i].at;
            const cover c = natural(m, &site[i], m->texture * bump[SCREE_EXTRA], m->texture * bump[SCREE_HEIGHT]);
            const float rough = site[i].water > 0 ? 0 : m->texture * c.rough;
            const scree_vec3 slope = scree_along(scree_scale(m->across, bump[SCREE_ACROSS]), m->down, bump[SCREE_DOWN]);
            site[i].normal = scree_unit(scree_along(site[i].normal, slope, -rough));
            albedos[first + i] = scree_scale(c.colour, scree_maxf(1 + 0.5F * rough * bump[SCREE_HEIGHT], 0.3F));
        }
    }
}

static scree_vec3 albedo(const scree_materials *materials, const scree_site *site)
{
    if (materials->name == SCREE_GREY)
        return PLASTER;
    float share = scree_clampf(site->at.z / materials->relief + 0.5F, 0, 1);
    return scree_scale(scree_linear(materials->palette->colours[(int)(share * (SCREE_SHADES - 1))]), 0.8F);
}

void scree_albedos(const scree_materials *materials, scree_site *sites, int count, scree_vec3 *restrict albedos)
{
    if (materials->name == SCREE_TERRAIN)
        texture(materials, sites, count, albedos);
    else
        for (int i = 0; i < count; i++)
            albedos[i] = albedo(materials, &sites[i]);
}
