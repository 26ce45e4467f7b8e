/* Shades a planet: its surface by climate or palette, then its clouds and their shadows, then its atmosphere. */

#include "view/globe/planet.h"

#include "core/colour.h"

/* The optical depth of one air mass, for red, green and blue. The heights below are in planet radii. */
static const scree_vec3 SCATTERING = {0.028F, 0.062F, 0.15F};
static const float AIR_HEIGHT = 0.014F, CLOUD_HEIGHT = 0.008F, SUNLIGHT = 1.25F;

/* A value as a share of the map's range, and its slopes to the east and the north. */
typedef struct {
    float value, east, north;
} map_sample;

/* Interpolates a map at `at`, a unit vector in planet space. */
static map_sample read_map(const scree_planet_map *map, scree_vec3 at)
{
    const scree_port *port = map->port;
    int64_t width = port->node->grid.width, height = port->node->grid.height;
    float parallel_radius = sqrtf(at.x * at.x + at.y * at.y);
    float low = (float)port->description.range.low, unit = 1 / ((float)port->description.range.high - low);
    float x = (float)(scree_atan2((double)at.y, (double)at.x) + 1.5) * (float)width;
    float y = (float)scree_atan2((double)parallel_radius, (double)at.z) * 2 * (float)height;
    int64_t left = (int64_t)x % width, right = (left + 1) % width, top = scree_min((int64_t)y, height - 1);
    const float *upper = map->samples + top * width, *lower = top + 1 < height ? upper + width : upper;
    float u = x - floorf(x), v = scree_minf(y - (float)top, 1);
    float above = scree_mix(upper[left], upper[right], u), below = scree_mix(lower[left], lower[right], u);
    float across = scree_mix(upper[right] - upper[left], lower[right] - lower[left], v);
    float slope_scale = unit * (float)port->description.rise;
    return (map_sample){(scree_mix(above, below, v) - low) * unit,
                        across * slope_scale * (float)width / scree_maxf(parallel_radius, 0.05F),
                        (above - below) * slope_scale * 2 * (float)height};
}

/* Noise about 0, which costs no extra field: it is the land's own height on another side of the planet. */
static float noise_at(const scree_planet *planet, scree_vec3 at)
{
    return scree_clampf(read_map(&planet->land, (scree_vec3){-at.z, -at.x, at.y}).value - 0.5F, -0.5F, 0.5F);
}

/* Deserts lie near the tropics and inland, and it is colder towards the poles and the peaks. `latitude` is a sine.
 * `height` is over the sea, as a share of the range. `cold` is 1 where ice begins. */
static scree_vec3 land_albedo(float latitude, float height, float noise, float cold)
{
    static const scree_vec3 forest = {0.028F, 0.075F, 0.022F}, grass = {0.13F, 0.17F, 0.05F},
                            sand = {0.5F, 0.35F, 0.17F}, tundra = {0.15F, 0.14F, 0.09F}, rock = {0.2F, 0.15F, 0.11F};
    float dry = 0.72F - 1.9F * fabsf(fabsf(latitude) - 0.42F) + 1.9F * noise + scree_minf(1.6F * height, 0.22F) - 0.2F;
    scree_vec3 albedo = scree_mix_vec3(forest, grass, scree_smoothstep(0.05F, 0.5F, dry));
    albedo = scree_mix_vec3(albedo, sand, scree_smoothstep(0.45F, 0.85F, dry));
    albedo = scree_mix_vec3(albedo, tundra, scree_smoothstep(0.86F, 0.98F, cold));
    return scree_mix_vec3(albedo, rock, 0.85F * scree_smoothstep(0.13F, 0.27F, height));
}

typedef struct {
    scree_vec3 albedo;
    float slope_share, gloss; /* how much of its slope shows, and how much of the sun's highlight */
} surface;

static surface surface_at(const scree_planet *planet, scree_vec3 at, float value)
{
    static const scree_vec3 shelf = {0.02F, 0.13F, 0.19F}, deep = {0.003F, 0.016F, 0.06F}, ice = {0.8F, 0.84F, 0.88F};
    const scree_palette *palette = planet->palette;
    if (!planet->has_climates || isnan(value)) {
        int shade = isnan(value) ? SCREE_SHADES : (int)(scree_clampf(value, 0, 1) * (SCREE_SHADES - 1));
        return (surface){scree_scale(scree_linear_from_srgb(palette->colours[shade]), 0.8F),
                         isnan(value) ? 0.0F : 1.0F};
    }
    float shore = (float)fmax((palette->sea - palette->range.low) / (palette->range.high - palette->range.low), -1);
    float height = value - shore, noise = noise_at(planet, at), under = scree_maxf(-height, 0);
    float over = scree_maxf(isfinite(palette->sea) ? height : value - 0.4F, 0);
    float cold =
        (fabsf(at.z) + 0.2F * noise + 0.25F * over + 0.7F * scree_smoothstep(0.22F, 0.42F, over)) / planet->ice;
    float frozen = height < 0 ? scree_smoothstep(1.01F, 1.025F, cold) : scree_smoothstep(0.98F, 1.01F, cold);
    if (height < 0)
        return (surface){scree_mix_vec3(scree_mix_vec3(shelf, deep, under / (under + 0.012F)), ice, frozen),
                         0.15F * frozen, 1 - frozen};
    return (surface){scree_mix_vec3(land_albedo(at.z, over, noise, cold), ice, frozen),
                     0.4F + scree_minf(7 * over, 1.2F)};
}

/* The opacity of a cloud layer where its map has this value. */
static float cloud_opacity(const scree_planet_cloud *layer, float value)
{
    float excess = scree_clampf((value - layer->level + 0.05F) * 7, 0, 100);
    return layer->opacity * excess * excess / (0.5F + excess * excess);
}

/* The share of each colour that passes through some air masses. It approximates exp(-d) by 1 / (1 + d + d²/2). */
static scree_vec3 transmittance(float air_masses)
{
    scree_vec3 d = scree_scale(SCATTERING, air_masses);
    return (scree_vec3){1 / (1 + d.x + d.x * d.x / 2), 1 / (1 + d.y + d.y * d.y / 2), 1 / (1 + d.z + d.z * d.z / 2)};
}

/* The air masses along a ray that meets the ground at this cosine from the vertical. The atmosphere is a curved
 * shell, so the amount stays finite at the horizon. */
static float air_mass(const scree_planet *planet, float cosine)
{
    return planet->air / sqrtf(cosine * cosine + 0.5F * AIR_HEIGHT);
}

/* Dims `light` by the air and adds the sunlight that the air scatters. `sunward` is the cosine of the sun's angle
 * from the vertical. */
static scree_vec3 through_air(const scree_planet *planet, scree_vec3 light, float air_masses, float sunward)
{
    scree_vec3 passed = transmittance(air_masses),
               sunlight = transmittance(0.25F * air_mass(planet, scree_maxf(sunward, 0)));
    scree_vec3 scattered = scree_multiply(scree_subtract((scree_vec3){1, 1, 1}, passed), sunlight);
    float day = scree_smoothstep(-0.22F, 0.55F, sunward);
    return scree_add_scaled(scree_multiply(light, passed), scree_multiply(scattered, (scree_vec3){0.6F, 0.8F, 1}),
                            0.85F * day);
}

static scree_vec3 to_planet_space(const scree_planet *planet, scree_vec3 v)
{
    return scree_add_scaled(scree_add_scaled(scree_scale(planet->right, v.x), planet->up, v.y), planet->eye, v.z);
}

/* Lambert's law on a sphere whose normal is tilted by `share` of the slopes. It fades to 0 on the night side. */
static float diffuse(scree_vec3 at, scree_vec3 sun, map_sample slopes, float share)
{
    scree_vec3 east = scree_scale((scree_vec3){-at.y, at.x, 0}, 1 / sqrtf(at.x * at.x + at.y * at.y + 1e-12F));
    scree_vec3 normal = scree_add_scaled(scree_add_scaled(at, east, -share * slopes.east), scree_cross(at, east),
                                         -share * slopes.north);
    float facing = scree_dot(scree_normalise(normal), sun), level = scree_dot(at, sun);
    return scree_maxf(isnan(facing) ? level : facing, 0) * scree_smoothstep(-0.03F, 0.1F, level);
}

/* The sun's highlight on water, from the half-way vector between the sun and the eye. */
static float specular(const scree_planet *planet, scree_vec3 at, scree_vec3 sun)
{
    float facing = scree_dot(at, scree_normalise(scree_add(sun, planet->eye))), off = (1 - facing * facing) * 28;
    return 0.13F / ((1 + off) * (1 + off));
}

static scree_vec3 ground_light(const scree_planet *planet, scree_vec3 at, scree_vec3 sun)
{
    map_sample land = read_map(&planet->land, at);
    surface s = surface_at(planet, at, land.value);
    float level = scree_dot(at, sun);
    float sky = 0.004F + 0.07F * scree_minf(planet->air, 1) * scree_smoothstep(-0.15F, 0.4F, level);
    float clear = 1; /* the share of the sunlight that passes the clouds */
    for (const scree_planet_cloud *layer = planet->clouds; layer < planet->clouds + planet->cloud_count; layer++) {
        scree_vec3 overhead = scree_normalise(scree_add_scaled(at, sun, CLOUD_HEIGHT / scree_maxf(level, 0.25F)));
        clear *= 1 - 0.75F * cloud_opacity(layer, read_map(&layer->map, overhead).value);
    }
    scree_vec3 sunlight = scree_scale(transmittance(0.6F * air_mass(planet, level)), SUNLIGHT),
               ambient = {sky, sky, sky};
    scree_vec3 light =
        scree_multiply(s.albedo, scree_add_scaled(ambient, sunlight, clear * diffuse(at, sun, land, s.slope_share)));
    light = scree_add_scaled(light, sunlight,
                             s.gloss * clear * specular(planet, at, sun) * scree_smoothstep(0, 0.2F, level));
    for (const scree_planet_cloud *layer = planet->clouds; layer < planet->clouds + planet->cloud_count; layer++) {
        map_sample cloud = read_map(&layer->map, at);
        light = scree_mix_vec3(light, scree_add_scaled(ambient, sunlight, 0.8F * diffuse(at, sun, cloud, 0.009F)),
                               cloud_opacity(layer, cloud.value));
    }
    return light;
}

scree_vec3 scree_planet_light(const scree_planet *planet, float x, float y)
{
    float radius = sqrtf(x * x + y * y);
    if (radius < 1) {
        scree_vec3 seen = {x, y, sqrtf(1 - radius * radius)};
        return through_air(planet,
                           ground_light(planet, to_planet_space(planet, seen), to_planet_space(planet, planet->sun)),
                           0.6F * air_mass(planet, seen.z), scree_dot(seen, planet->sun));
    }
    /* The ray misses the ground, and passes only through air that thins with height. */
    float thinning = scree_maxf(1 - (radius - 1) / (6 * AIR_HEIGHT), 0), density = thinning * thinning * thinning;
    return through_air(planet, (scree_vec3){0}, 0.9F * air_mass(planet, 0) * density * density * density * density,
                       (x * planet->sun.x + y * planet->sun.y) / radius);
}
