/* Shades water. Fresnel's equations divide its light between refraction, which shows the bed and the body of the
 * water, and reflection. Foam lies over both. Ripples too small to see show the eye mostly their near sides, so they
 * reflect a higher part of the sky than a mirror would, and spread the sun into a glitter. */

#include "view/perspective/water.h"

#include "view/support/ground_texture.h"

static const float REFRACTIVE_INDEX = 1.33F; /* of water */
/* Ripples shift a reflection by only this share of the true amount, since the whole would scramble it. */
static const float SHIFT_SHARE = 0.13F;
static const float OPAQUE_DEPTH = 0.0007F; /* the depth that hides the land, as a share of the range */
static const scree_vec3 FOAM = {0.75F, 0.78F, 0.8F};

typedef struct {
    scree_vec3 body, sand, weed; /* albedos: of deep water, and of the bed */
    scree_vec3 extinction;       /* optical depth of water as deep as the field's range */
    float wind;                  /* multiplies the ripples */
} water_type;

static const water_type SEA = {
    .body = {0.003F, 0.028F, 0.05F},
    .sand = {0.42F, 0.38F, 0.26F},
    .weed = {0.1F, 0.13F, 0.08F},
    .extinction = {280, 72, 62},
    .wind = 1,
};
static const water_type FRESH = {
    .body = {0.012F, 0.07F, 0.095F},
    .sand = {0.24F, 0.26F, 0.2F},
    .weed = {0.07F, 0.1F, 0.07F},
    .extinction = {700, 260, 230},
    .wind = 0.5F,
};

/* The cosine of the angle at which a ray goes on under the surface, by Snell's law. */
static float refracted_cosine(float cosine)
{
    return sqrtf(1 - (1 - cosine * cosine) / (REFRACTIVE_INDEX * REFRACTIVE_INDEX));
}

/* Fresnel's equations, averaged over the two polarisations. */
float scree_fresnel(float cosine)
{
    const float over = scree_clampf(cosine, 0, 1), under = refracted_cosine(over);
    const float across = (over - REFRACTIVE_INDEX * under) / (over + REFRACTIVE_INDEX * under);
    const float along = (REFRACTIVE_INDEX * over - under) / (REFRACTIVE_INDEX * over + under);
    return (across * across + along * along) / 2;
}

/* The water's surface where one ray hits it. */
typedef struct {
    const scree_ground_hit *hit;
    const water_type *type;
    scree_vec3 direction, normal;
    float footprint; /* a pixel's length there */
    float cosine;    /* between the normal and the way to the eye */
    scree_wave_shape shape;
} water_hit;

/* The ground's heights include lakes and rivers, so its normal gives their slope. In the shallows that normal is
 * mixed with the bank's, so it is faded out there. */
static water_hit water_hit_at(const scree_scenery *s, const scree_ground_hit *hit, scree_vec3 direction)
{
    const bool sea = hit->at.z < s->ground.sea;
    const float grazing = scree_maxf(-direction.z, 1e-3F), cell = s->ground.rings.at[hit->ring].cell;
    const float gust = scree_aridity(s->materials.tile, 0.3F * hit->at.y, 0.3F * hit->at.x);
    water_hit water = {.hit = hit,
                       .type = sea ? &SEA : &FRESH,
                       .direction = direction,
                       .footprint = hit->distance * s->camera.pixel / grazing};
    water.shape = scree_ripples_at(&s->ripples, hit->at, water.footprint,
                                   water.type->wind * scree_clampf(1 + 0.3F * gust, 0.3F, 2));
    if (sea && s->ripples.waves.count)
        scree_waves_add(&s->ripples, hit->at, water.footprint,
                        0.3F + 0.7F * scree_smoothstep(0, 0.03F * s->materials.relief, hit->water), &water.shape);
    if (!sea) {
        const float open = scree_smoothstep(cell, 3 * cell, hit->water);
        water.shape.east -= open * hit->normal.x;
        water.shape.south -= open * hit->normal.y;
    }
    /* Slopes that face away from the eye are hidden, and more so the lower it is. Lean the normal towards the eye to
     * match. */
    const float away = -(water.shape.east * direction.x + water.shape.south * direction.y);
    const float lean = 0.5F * water.shape.roughness + scree_maxf(away - 0.35F * grazing, 0);
    water.normal = scree_normalise(
        (scree_vec3){-water.shape.east - lean * direction.x, -water.shape.south - lean * direction.y, 1});
    water.cosine = scree_clampf(-scree_dot(direction, water.normal), 0, 1);
    return water;
}

/* The light from under the surface: the bed with its caustics, seen through the water. */
static scree_vec3 refracted_light(const scree_scenery *s, const water_hit *water)
{
    const scree_ground_hit *hit = water->hit;
    const scree_vec3 extinction = scree_scale(water->type->extinction, 1 / s->materials.relief);
    const scree_vec3 bent = scree_add_scaled(scree_scale(water->direction, 1 / REFRACTIVE_INDEX), water->normal,
                                             water->cosine / REFRACTIVE_INDEX - refracted_cosine(water->cosine));
    /* A deeper bed is too dim for its position to matter. */
    const float bed_depth = scree_minf(hit->water, 1 / extinction.z);
    const scree_vec3 bed = scree_add_scaled(hit->at, bent, bed_depth / scree_maxf(-bent.z, 0.3F));
    const scree_lod_position position = scree_lod_locate(&s->ground.rings.at[hit->ring], bed.x, bed.y);
    const float depth = (hit->water + scree_ground_water(&s->ground, hit->ring, position)) / 2;
    const scree_vec3 transmittance = {scree_fast_exp_minus(extinction.x * depth),
                                      scree_fast_exp_minus(extinction.y * depth),
                                      scree_fast_exp_minus(extinction.z * depth)};

    const float weedy =
        scree_aridity(s->materials.tile, 3 * bed.x, 3 * bed.y) * scree_smoothstep(0.01F, 0, water->footprint);
    scree_vec3 albedo = scree_mix_vec3(water->type->sand, water->type->weed,
                                       scree_smoothstep(0.3F, 1.8F, 0.6F * weedy + 1 - transmittance.z));
    if (transmittance.z > 0.03F)
        albedo = scree_scale(albedo, 1 + 0.8F * hit->sun * (1 - transmittance.x) *
                                             scree_caustics(&s->ripples, bed, water->footprint));
    const float facing =
        scree_maxf(scree_dot(water->normal, s->sky.sun), 0) * scree_mix(hit->sun, 1, 0.2F * (1 - transmittance.z));
    return scree_multiply(scree_seen_through(albedo, transmittance, water->type->body),
                          scree_add_scaled(s->sky.skylight, s->sky.sunlight, facing));
}

/* The light that the surface reflects: land and clouds from the reflection map, the sky, and the sun's glitter. */
static scree_vec3 reflected_light(const scree_scenery *s, const water_hit *water, float x, float y)
{
    scree_vec3 mirrored = scree_add_scaled(water->direction, water->normal, 2 * water->cosine);
    mirrored.z = fabsf(mirrored.z);
    const scree_vec3 turn =
        scree_scale(scree_add(mirrored, (scree_vec3){-water->direction.x, -water->direction.y, water->direction.z}),
                    SHIFT_SHARE / s->camera.pixel);
    const scree_reflection seen =
        scree_reflection_map_read(&s->reflections, x, y, 3 * scree_dot(turn, s->camera.right) / s->camera.pixel,
                                  turn.z - SHIFT_SHARE * water->shape.roughness / s->camera.pixel,
                                  0.7F * SHIFT_SHARE * water->shape.roughness / s->camera.pixel);
    const scree_vec3 light = scree_add_scaled(seen.light, scree_sky_dome(&s->sky, mirrored), 1 - seen.cover);

    const float spread = 4 * water->shape.roughness * water->shape.roughness + 5e-4F;
    const float glitter =
        0.04F / spread * scree_fast_exp_minus(scree_maxf(1 - scree_dot(mirrored, s->sky.sun), 0) / spread);
    return scree_add_scaled(light, s->sky.sunlight, water->hit->sun * glitter);
}

/* How much foam there is, from 0 to 1: surf near the shore, whitecaps on the tallest waves, and rapids wherever a
 * stream is steep. */
static float foam_amount(const scree_scenery *s, const water_hit *water)
{
    const scree_ground_hit *hit = water->hit;
    const float slope = scree_horizontal_length(hit->normal) / hit->normal.z,
                ripple_height = water->shape.ripple_height;
    if (water->type == &FRESH)
        return 0.7F * scree_smoothstep(0.25F, 1.1F, slope + 0.08F * ripple_height) *
               scree_smoothstep(0, 0.002F * s->materials.relief, hit->water);
    const float offshore =
        hit->water / (slope + 0.12F) * (1 - 0.3F * scree_minf(ripple_height + water->shape.wave_height, 2));
    const float surf =
        scree_smoothstep(0.003F, 0.0002F, offshore - 0.0005F * ripple_height) * scree_minf(s->ripples.strength, 1);
    return 0.7F * scree_maxf(surf, scree_smoothstep(2.2F, 3.3F, water->shape.wave_height + 0.4F * ripple_height));
}

/* The ground's bumps break the foam up. */
static float foam_on(const scree_scenery *s, const water_hit *water)
{
    const float amount = foam_amount(s, water);
    return scree_clampf(amount * (1 + 0.8F * (1 - amount) * water->hit->bump_height), 0, 1);
}

scree_vec3 scree_water_colour(const scree_scenery *scenery, const scree_ground_hit *hit, scree_vec3 direction, float x,
                              float y, scree_vec3 land)
{
    const scree_sky *sky = &scenery->sky;
    const water_hit water = water_hit_at(scenery, hit, direction);
    const scree_vec3 clear = scree_mix_vec3(refracted_light(scenery, &water), reflected_light(scenery, &water, x, y),
                                            scree_fresnel(water.cosine));
    const scree_vec3 foam = scree_multiply(FOAM, scree_add_scaled(sky->skylight, sky->sunlight, hit->sun * sky->sun.z));
    return scree_mix_vec3(land, scree_mix_vec3(clear, foam, foam_on(scenery, &water)),
                          scree_smoothstep(0, OPAQUE_DEPTH * scenery->materials.relief, hit->water));
}
