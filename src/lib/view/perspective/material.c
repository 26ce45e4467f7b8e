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
    float roughness;
} material;

static inline material overlay(material under, material over, float share)
{
    return (material){scree_mix_vec3(under.colour, over.colour, share),
                      scree_mix(under.roughness, over.roughness, share)};
}

/* Reads the bump texture at the two power-of-two scales whose texels are nearest to a pixel in size, and blends
 * them. */
static scree_tile_texel bumps_at(const scree_materials *m, const scree_ground_hit *hit)
{
    const float width = 0.95F * hit->distance * m->pixel + 1e-7F, density = 1 / scree_floor_power_of_two(width);
    const float x = scree_dot(hit->at, m->across) * density, y = scree_dot(hit->at, m->down) * density;
    return scree_tile_texel_mix(scree_tile_read(m->tile, x, y), scree_tile_read(m->tile, x / 2, y / 2),
                                width * density - 1);
}

enum { CHUNK = 32 };

/* Some hits as a structure of arrays, so that the loop over them is vectorised. */
typedef struct {
    float height[CHUNK], level[CHUNK], shelter[CHUNK], rubble[CHUNK]; /* level is the normal's upward part */
    /* The aridity and the bumps' height, in standard deviations. */
    float dry[CHUNK], bump_height[CHUNK];
} hit_arrays;

/* Meadow turns to heath towards the grass line, and to woodland well below it. `over_grass` is the height over that
 * line, as a share of the range. */
static inline material vegetation(const hit_arrays *arrays, int i, float over_grass)
{
    const material grass = {
        scree_mix_vec3(MEADOW, HEATH, scree_smoothstep(-0.13F, 0.06F, over_grass + 0.045F * arrays->dry[i])), 0.11F};
    const float open = scree_maxf(over_grass + 0.3F * (arrays->level[i] - arrays->shelter[i]), -0.15F);
    const float wooded =
        scree_smoothstep(-0.05F, -0.14F, open + 0.035F * arrays->dry[i] - 0.02F * arrays->bump_height[i]);
    return overlay(grass, (material){FOREST, 0.26F}, wooded * scree_smoothstep(1.02F, 0.93F, arrays->level[i]));
}

/* Layers scree, vegetation, sand and snow over rock. `footing` says how well loose material stays in place. */
static inline material terrain_material(const scree_materials *m, const hit_arrays *arrays, int i)
{
    const float per_relief = 1 / m->relief, dry = arrays->dry[i], bump_height = arrays->bump_height[i];
    const float footing = scree_mix(arrays->shelter[i], arrays->level[i], 0.35F) - 0.034F * bump_height;
    const float over_sea = (arrays->height[i] - m->sea) * per_relief + 0.0007F * bump_height - 0.0012F * dry;
    const float over_grass = scree_clampf((arrays->height[i] - m->grass) * per_relief, -1, 1);
    const float over_snow = scree_clampf((arrays->height[i] - m->snow) * per_relief, -1, 1);

    const float rubble = arrays->rubble[i] * scree_clampf(0.8F - 0.25F * bump_height, 0, 1);
    const float soil = footing - 0.79F - scree_maxf(2 * over_grass, -0.25F) - 6 * scree_maxf(over_grass, 0) -
                       0.02F * dry - 0.14F * rubble;
    const float sand = scree_smoothstep(0.005F, 0.0025F, over_sea) * scree_smoothstep(0.65F, 0.9F, footing);
    const float snow = footing - 0.86F + scree_minf(2.2F * over_snow, 0.25F) + 3 * scree_minf(over_snow, 0);

    const scree_vec3 rock =
        scree_mix_vec3(DARK_ROCK, PALE_ROCK, scree_smoothstep(0.15F, 0.95F, arrays->level[i] + 0.04F * bump_height));
    material c = {scree_add_scaled(rock, RUST, scree_clampf(dry, -1, 1)), 0.34F};
    c = overlay(c, (material){SCREE, 0.1F}, rubble);
    c = overlay(c, vegetation(arrays, i, over_grass), scree_smoothstep(-0.05F, 0.05F, soil));
    c = overlay(c, (material){SAND, 0.03F}, sand);
    return overlay(c, (material){SNOW, 0.08F}, scree_smoothstep(-0.025F, 0.025F, snow));
}

/* Creases are made darker than lumps, so that the bumps still show in shadow. */
static void choose_materials(const scree_materials *m, const hit_arrays *arrays, int count, material *restrict chosen)
{
    for (int i = 0; i < count; i++) {
        const material c = terrain_material(m, arrays, i);
        chosen[i] = (material){scree_scale(c.colour, scree_maxf(1 + 0.4F * c.roughness * arrays->bump_height[i], 0.3F)),
                               c.roughness * m->texture};
    }
}

static void terrain_albedos(const scree_materials *m, scree_ground_hit *hits, int count, scree_vec3 *restrict albedos)
{
    scree_tile_texel bumps[CHUNK];
    material chosen[CHUNK];
    hit_arrays arrays;
    for (int i = 0; i < count; i++) {
        const scree_ground_hit *hit = &hits[i];
        bumps[i] = bumps_at(m, hit);
        arrays.height[i] = hit->at.z;
        arrays.level[i] = hit->normal.z;
        arrays.shelter[i] = hit->shelter;
        arrays.rubble[i] = hit->rubble;
        arrays.dry[i] = m->texture * scree_aridity(m->tile, hit->at.x, hit->at.y);
        arrays.bump_height[i] = m->texture * bumps[i].at[SCREE_TILE_HEIGHT];
    }
    choose_materials(m, &arrays, count, chosen);
    for (int i = 0; i < count; i++) {
        const float *bump = bumps[i].at;
        const scree_vec3 slope =
            scree_add_scaled(scree_scale(m->across, bump[SCREE_TILE_SLOPE_X]), m->down, bump[SCREE_TILE_SLOPE_Y]);
        if (hits[i].water <= 0)
            hits[i].normal = scree_normalise(scree_add_scaled(hits[i].normal, slope, -chosen[i].roughness));
        hits[i].bump_height = arrays.bump_height[i];
        albedos[i] = chosen[i].colour;
    }
}

static scree_vec3 palette_albedo(const scree_materials *materials, const scree_ground_hit *hit)
{
    if (materials->name == SCREE_GREY)
        return PLASTER;
    float share = scree_clampf(hit->at.z / materials->relief + 0.5F, 0, 1);
    return scree_scale(scree_linear_from_srgb(materials->palette->colours[(int)(share * (SCREE_SHADES - 1))]), 0.8F);
}

void scree_ground_albedos(const scree_materials *materials, scree_ground_hit *hits, int count,
                          scree_vec3 *restrict albedos)
{
    if (materials->name == SCREE_TERRAIN)
        for (int first = 0; first < count; first += CHUNK)
            terrain_albedos(materials, hits + first, (int)scree_min(CHUNK, count - first), albedos + first);
    else
        for (int i = 0; i < count; i++)
            albedos[i] = palette_albedo(materials, &hits[i]);
}
