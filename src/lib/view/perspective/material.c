/* Chooses the ground's material. Rock shows wherever nothing can lie on it. Grass and snow keep to gentle slopes and
 * follow hollows: grass climbs the gullies and snow descends them. That makes their edges ragged down to the size of
 * a cell, and the bump texture continues the detail down to the size of a pixel. */

#include "view/perspective/material.h"

#include "core/colour.h"
#include "view/support/common_keys.h"
#include "view/support/ground_texture.h"

static const scree_vec3 PLASTER = {0.5F, 0.5F, 0.5F}, SAND = {0.46F, 0.39F, 0.25F}, SNOW = {0.78F, 0.8F, 0.84F};
static const scree_vec3 DARK_ROCK = {0.06F, 0.056F, 0.055F}, PALE_ROCK = {0.205F, 0.19F, 0.165F};
static const scree_vec3 RUST = {0.012F, 0.005F, -0.003F}, SCREE = {0.26F, 0.245F, 0.215F};
static const scree_vec3 FOREST = {0.028F, 0.058F, 0.02F}, MEADOW = {0.085F, 0.135F, 0.032F};
static const scree_vec3 HEATH = {0.19F, 0.17F, 0.06F};

/* A material's albedo, and the standard deviation of its bumps' slopes. */
typedef struct {
    scree_vec3 colour;
    float rough;
} cover;

static inline cover overlay(cover under, cover over, float share)
{
    return (cover){scree_mix_vec3(under.colour, over.colour, share), scree_mix(under.rough, over.rough, share)};
}

/* Reads the bump texture at the two power-of-two scales whose texels are nearest to a pixel in size, and blends
 * them. */
static scree_speck bumps_at(const scree_materials *m, const scree_site *site)
{
    const float width = 0.95F * site->distance * m->pixel + 1e-7F, density = 1 / scree_power_of_two_under(width);
    const float x = scree_dot(site->at, m->across) * density, y = scree_dot(site->at, m->down) * density;
    return scree_speck_mix(scree_tile_read(m->grain, x, y), scree_tile_read(m->grain, x / 2, y / 2),
                           width * density - 1);
}

enum { RUN = 32 };

/* Some hits as a structure of arrays, so that the loop over them is vectorised. */
typedef struct {
    float height[RUN], level[RUN], shelter[RUN], rubble[RUN]; /* level is the normal's upward part */
    /* The aridity and the bumps' height, in standard deviations. */
    float dry[RUN], lump[RUN];
} plots;

/* Meadow turns to heath towards the grass line, and to woodland well below it. `over_grass` is the height over that
 * line, as a share of the range. */
static inline cover greenery(const plots *p, int i, float over_grass)
{
    const cover grass = {
        scree_mix_vec3(MEADOW, HEATH, scree_smoothstep(-0.13F, 0.06F, over_grass + 0.045F * p->dry[i])), 0.11F};
    const float open = scree_maxf(over_grass + 0.3F * (p->level[i] - p->shelter[i]), -0.15F);
    const float wooded = scree_smoothstep(-0.05F, -0.14F, open + 0.035F * p->dry[i] - 0.02F * p->lump[i]);
    return overlay(grass, (cover){FOREST, 0.26F}, wooded * scree_smoothstep(1.02F, 0.93F, p->level[i]));
}

/* Layers scree, vegetation, sand and snow over rock. `footing` says how well loose material stays in place. */
static inline cover natural(const scree_materials *m, const plots *p, int i)
{
    const float per_relief = 1 / m->relief, dry = p->dry[i], lump = p->lump[i];
    const float footing = scree_mix(p->shelter[i], p->level[i], 0.35F) - 0.034F * lump;
    const float over_sea = (p->height[i] - m->sea) * per_relief + 0.0007F * lump - 0.0012F * dry;
    const float over_grass = scree_clampf((p->height[i] - m->grass) * per_relief, -1, 1);
    const float over_snow = scree_clampf((p->height[i] - m->snow) * per_relief, -1, 1);

    const float rubble = p->rubble[i] * scree_clampf(0.8F - 0.25F * lump, 0, 1);
    const float soil = footing - 0.79F - scree_maxf(2 * over_grass, -0.25F) - 6 * scree_maxf(over_grass, 0) -
                       0.02F * dry - 0.14F * rubble;
    const float sand = scree_smoothstep(0.005F, 0.0025F, over_sea) * scree_smoothstep(0.65F, 0.9F, footing);
    const float snow = footing - 0.86F + scree_minf(2.2F * over_snow, 0.25F) + 3 * scree_minf(over_snow, 0);

    const scree_vec3 rock =
        scree_mix_vec3(DARK_ROCK, PALE_ROCK, scree_smoothstep(0.15F, 0.95F, p->level[i] + 0.04F * lump));
    cover c = {scree_add_scaled(rock, RUST, scree_clampf(dry, -1, 1)), 0.34F};
    c = overlay(c, (cover){SCREE, 0.1F}, rubble);
    c = overlay(c, greenery(p, i, over_grass), scree_smoothstep(-0.05F, 0.05F, soil));
    c = overlay(c, (cover){SAND, 0.03F}, sand);
    return overlay(c, (cover){SNOW, 0.08F}, scree_smoothstep(-0.025F, 0.025F, snow));
}

/* Creases are made darker than lumps, so that the bumps still show in shadow. */
static void cover_plots(const scree_materials *m, const plots *p, int count, cover *restrict covers)
{
    for (int i = 0; i < count; i++) {
        const cover c = natural(m, p, i);
        covers[i] =
            (cover){scree_scale(c.colour, scree_maxf(1 + 0.4F * c.rough * p->lump[i], 0.3F)), c.rough * m->texture};
    }
}

static void texture(const scree_materials *m, scree_site *sites, int count, scree_vec3 *restrict albedos)
{
    scree_speck bumps[RUN];
    cover covers[RUN];
    plots p;
    for (int i = 0; i < count; i++) {
        const scree_site *site = &sites[i];
        bumps[i] = bumps_at(m, site);
        p.height[i] = site->at.z;
        p.level[i] = site->normal.z;
        p.shelter[i] = site->shelter;
        p.rubble[i] = site->rubble;
        p.dry[i] = m->texture * scree_aridity(m->grain, site->at.x, site->at.y);
        p.lump[i] = m->texture * bumps[i].at[SCREE_HEIGHT];
    }
    cover_plots(m, &p, count, covers);
    for (int i = 0; i < count; i++) {
        const float *bump = bumps[i].at;
        const scree_vec3 slope =
            scree_add_scaled(scree_scale(m->across, bump[SCREE_ACROSS]), m->down, bump[SCREE_DOWN]);
        if (sites[i].water <= 0)
            sites[i].normal = scree_normalise(scree_add_scaled(sites[i].normal, slope, -covers[i].rough));
        sites[i].lump = p.lump[i];
        albedos[i] = covers[i].colour;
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
        for (int first = 0; first < count; first += RUN)
            texture(materials, sites + first, (int)scree_min(RUN, count - first), albedos + first);
    else
        for (int i = 0; i < count; i++)
            albedos[i] = albedo(materials, &sites[i]);
}
