/* Shades water. Fresnel's equations divide its light between refraction, which shows the bed and the body of the
 * water, and reflection. Foam lies over both. Ripples too small to see show the eye mostly their near sides, so they
 * reflect a higher part of the sky than a mirror would, and spread the sun into a glitter. */

#include "view/perspective/water.h"

#include "view/support/ground_texture.h"

static const float INDEX = 1.33F; /* of water */
/* Ripples shift a reflection by this share of the true amount, which would scramble it. */
static const float SHIFT = 0.13F;
static const float WET = 0.0007F; /* the depth that hides the land, as a share of the range */
static const scree_vec3 FOAM = {0.75F, 0.78F, 0.8F};

typedef struct {
    scree_vec3 body, sand, weed; /* albedos: of deep water, and of the bed */
    scree_vec3 murk;             /* optical depth of water as deep as the field's range */
    float wind;                  /* multiplies the ripples */
} kind;

static const kind SEA = {
    .body = {0.003F, 0.028F, 0.05F},
    .sand = {0.42F, 0.38F, 0.26F},
    .weed = {0.1F, 0.13F, 0.08F},
    .murk = {280, 72, 62},
    .wind = 1,
};
static const kind FRESH = {
    .body = {0.012F, 0.07F, 0.095F},
    .sand = {0.24F, 0.26F, 0.2F},
    .weed = {0.07F, 0.1F, 0.07F},
    .murk = {700, 260, 230},
    .wind = 0.5F,
};

/* The cosine of the angle at which a ray goes on under the surface, by Snell's law. */
static float refracted(float cosine)
{
    return sqrtf(1 - (1 - cosine * cosine) / (INDEX * INDEX));
}

/* The mean of the two polarisations. */
float scree_fresnel(float cosine)
{
    const float over = scree_clampf(cosine, 0, 1), under = refracted(over);
    const float across = (over - INDEX * under) / (over + INDEX * under);
    const float along = (INDEX * over - under) / (INDEX * over + under);
    return (across * across + along * along) / 2;
}

/* The water's surface where one ray hits it. */
typedef struct {
    const scree_site *site;
    const kind *kind;
    scree_vec3 direction, normal;
    float footprint; /* a pixel's length there */
    float cosine;    /* between the normal and the way to the eye */
    scree_swell swell;
} patch;

/* The ground's heights include lakes and rivers, so its normal gives their slope. In the shallows that normal is
 * mixed with the bank's, so it is faded out there. */
static patch patch_at(const scree_scenery *s, const scree_site *site, scree_vec3 direction)
{
    const bool sea = site->at.z < s->ground.sea;
    const float grazing = scree_maxf(-direction.z, 1e-3F), cell = s->ground.rings.at[site->ring].cell;
    const float gust = scree_aridity(s->materials.grain, 0.3F * site->at.y, 0.3F * site->at.x);
    patch p = {.site = site,
               .kind = sea ? &SEA : &FRESH,
               .direction = direction,
               .footprint = site->distance * s->camera.pixel / grazing};
    p.swell =
        scree_ripples_at(&s->ripples, site->at, p.footprint, p.kind->wind * scree_clampf(1 + 0.3F * gust, 0.3F, 2));
    if (sea && s->ripples.waves.count)
        scree_waves_add(&s->ripples, site->at, p.footprint,
                        0.3F + 0.7F * scree_smoothstep(0, 0.03F * s->materials.relief, site->water), &p.swell);
    if (!sea) {
        const float open = scree_smoothstep(cell, 3 * cell, site->water);
        p.swell.east -= open * site->normal.x;
        p.swell.south -= open * site->normal.y;
    }
    /* Slopes that face away from the eye are hidden, and more so the lower it is. Lean the normal towards the eye to
     * match. */
    const float away = -(p.swell.east * direction.x + p.swell.south * direction.y);
    const float lean = 0.5F * p.swell.blur + scree_maxf(away - 0.35F * grazing, 0);
    p.normal =
        scree_normalise((scree_vec3){-p.swell.east - lean * direction.x, -p.swell.south - lean * direction.y, 1});
    p.cosine = scree_clampf(-scree_dot(direction, p.normal), 0, 1);
    return p;
}

/* The light from under the surface: the bed with its caustics, seen through the water. */
static scree_vec3 within(const scree_scenery *s, const patch *p)
{
    const scree_site *site = p->site;
    const scree_vec3 murk = scree_scale(p->kind->murk, 1 / s->materials.relief);
    const scree_vec3 bent =
        scree_add_scaled(scree_scale(p->direction, 1 / INDEX), p->normal, p->cosine / INDEX - refracted(p->cosine));
    /* A deeper bed is too dim for its position to matter. */
    const float reach = scree_minf(site->water, 1 / murk.z);
    const scree_vec3 bed = scree_add_scaled(site->at, bent, reach / scree_maxf(-bent.z, 0.3F));
    const scree_spot spot = scree_ring_spot(&s->ground.rings.at[site->ring], bed.x, bed.y);
    const float depth = (site->water + scree_ground_water(&s->ground, site->ring, spot)) / 2;
    const scree_vec3 clarity = {scree_fast_exp_minus(murk.x * depth), scree_fast_exp_minus(murk.y * depth),
                                scree_fast_exp_minus(murk.z * depth)};

    const float weedy =
        scree_aridity(s->materials.grain, 3 * bed.x, 3 * bed.y) * scree_smoothstep(0.01F, 0, p->footprint);
    scree_vec3 albedo =
        scree_mix_vec3(p->kind->sand, p->kind->weed, scree_smoothstep(0.3F, 1.8F, 0.6F * weedy + 1 - clarity.z));
    if (clarity.z > 0.03F)
        albedo = scree_scale(albedo,
                             1 + 0.8F * site->sun * (1 - clarity.x) * scree_caustics(&s->ripples, bed, p->footprint));
    const float facing =
        scree_maxf(scree_dot(p->normal, s->sky.sun), 0) * scree_mix(site->sun, 1, 0.2F * (1 - clarity.z));
    return scree_multiply(scree_veiled(albedo, clarity, p->kind->body),
                          scree_add_scaled(s->sky.skylight, s->sky.sunlight, facing));
}

/* The light that the surface reflects: land and clouds from the reflection map, the sky, and the sun's glitter. */
static scree_vec3 without(const scree_scenery *s, const patch *p, float x, float y)
{
    scree_vec3 mirrored = scree_add_scaled(p->direction, p->normal, 2 * p->cosine);
    mirrored.z = fabsf(mirrored.z);
    const scree_vec3 turn = scree_scale(
        scree_add(mirrored, (scree_vec3){-p->direction.x, -p->direction.y, p->direction.z}), SHIFT / s->camera.pixel);
    const scree_reflection seen = scree_mirror_read(
        &s->mirror, x, y, 3 * scree_dot(turn, s->camera.right) / s->camera.pixel,
        turn.z - SHIFT * p->swell.blur / s->camera.pixel, 0.7F * SHIFT * p->swell.blur / s->camera.pixel);
    const scree_vec3 light = scree_add_scaled(seen.light, scree_sky_dome(&s->sky, mirrored), 1 - seen.cover);

    const float spread = 4 * p->swell.blur * p->swell.blur + 5e-4F;
    const float glitter =
        0.04F / spread * scree_fast_exp_minus(scree_maxf(1 - scree_dot(mirrored, s->sky.sun), 0) / spread);
    return scree_add_scaled(light, s->sky.sunlight, p->site->sun * glitter);
}

/* How much foam there is, from 0 to 1: surf near the shore, whitecaps on the tallest waves, and rapids wherever a
 * stream is steep. */
static float churn(const scree_scenery *s, const patch *p)
{
    const scree_site *site = p->site;
    const float slope = scree_horizontal_length(site->normal) / site->normal.z, lap = p->swell.lap;
    if (p->kind == &FRESH)
        return 0.7F * scree_smoothstep(0.25F, 1.1F, slope + 0.08F * lap) *
               scree_smoothstep(0, 0.002F * s->materials.relief, site->water);
    const float offshore = site->water / (slope + 0.12F) * (1 - 0.3F * scree_minf(lap + p->swell.crest, 2));
    const float surf = scree_smoothstep(0.003F, 0.0002F, offshore - 0.0005F * lap) * scree_minf(s->ripples.strength, 1);
    return 0.7F * scree_maxf(surf, scree_smoothstep(2.2F, 3.3F, p->swell.crest + 0.4F * lap));
}

/* The ground's bumps break the foam up. */
static float foam_on(const scree_scenery *s, const patch *p)
{
    const float churned = churn(s, p);
    return scree_clampf(churned * (1 + 0.8F * (1 - churned) * p->site->lump), 0, 1);
}

scree_vec3 scree_water_colour(const scree_scenery *scenery, const scree_site *site, scree_vec3 direction, float x,
                              float y, scree_vec3 land)
{
    const scree_sky *sky = &scenery->sky;
    const patch p = patch_at(scenery, site, direction);
    const scree_vec3 clear = scree_mix_vec3(within(scenery, &p), without(scenery, &p, x, y), scree_fresnel(p.cosine));
    const scree_vec3 foam =
        scree_multiply(FOAM, scree_add_scaled(sky->skylight, sky->sunlight, site->sun * sky->sun.z));
    return scree_mix_vec3(land, scree_mix_vec3(clear, foam, foam_on(scenery, &p)),
                          scree_smoothstep(0, WET * scenery->materials.relief, site->water));
}
