/* Fragments are shaded in stages, each a short loop over the whole buffer. The processor can overlap the iterations
 * of a short loop, but not those of a long one. */

#include "view/perspective/surface.h"

#include "view/perspective/forest_shading.h"
#include "view/perspective/water.h"

static const scree_vec3 BOUNCE = {0.075F, 0.07F, 0.055F}; /* the share of the sunlight that nearby slopes pass on */

static const float FALL = 0.012F;        /* how far from a cliff its rubble lies */
static const float DEEP_RUBBLE = 0.004F; /* the sediment that hides the rock, as a share of the range */

static scree_vec3 land_colour(const scree_sky *sky, const scree_site *site, scree_vec3 albedo)
{
    float facing = scree_maxf(scree_dot(site->normal, sky->sun), 0);
    scree_vec3 light =
        scree_add_scaled(scree_scale(sky->skylight, site->sky * site->sky), sky->sunlight, facing * site->sun);
    return scree_multiply(albedo, scree_add_scaled(light, scree_multiply(sky->sunlight, BOUNCE), 1 - site->sky));
}

/* Where a hit lies among the rings, and its horizontal distance from the eye. */
typedef struct {
    int index;
    scree_spot spot;
    float run;
} place;

/* Reads the light maps and the clouds' shadows at a hit. Sky and shelter depend on the size of a ring's cells, so
 * they fade into the next ring as the heights do. */
static void expose(const scree_scenery *s, int index, scree_spot spot, float run, scree_site *site)
{
    const scree_ring *ring = &s->ground.rings.at[index];
    site->sun = scree_smoothstep(0, 1, scree_exposure_read(ring, s->exposure.sun[index], spot));
    if (s->cloud_count && site->sun > 0)
        site->sun *= scree_clouds_sunlight(s->clouds, s->cloud_count, site->at, run);
    site->sky = scree_exposure_read(ring, s->exposure.sky[index], spot);
    site->shelter = scree_exposure_read(ring, s->exposure.shelter[index], spot);
    if (run > SCREE_FADE_FROM * ring->radius && index + 1 < s->ground.rings.count) {
        const float faded = scree_ring_faded(ring, run);
        spot = scree_ring_spot(ring + 1, site->at.x, site->at.y);
        site->sky = scree_mix(site->sky, scree_exposure_read(ring + 1, s->exposure.sky[index + 1], spot), faded);
        site->shelter =
            scree_mix(site->shelter, scree_exposure_read(ring + 1, s->exposure.shelter[index + 1], spot), faded);
    }
}

/* Rubble rests on slopes near its angle of repose: where erosion has left sediment, or else under steeper ground. */
static float rubble_at(const scree_scenery *s, const scree_site *site, scree_spot spot)
{
    const float resting =
        scree_smoothstep(0.62F, 0.74F, site->shelter) * scree_smoothstep(0.95F, 0.87F, site->normal.z);
    if (resting == 0)
        return 0;
    if (s->ground.sediment.count)
        return resting * scree_smoothstep(0, DEEP_RUBBLE * s->materials.relief,
                                          scree_ground_layer(&s->ground.sediment, site->ring, spot));
    const scree_vec3 uphill = scree_add_scaled(site->at, site->normal, -FALL / scree_horizontal_length(site->normal));
    const float above = scree_ring_value(&s->ground.rings.at[site->ring], uphill.x, uphill.y) - site->at.z;
    return resting * scree_smoothstep(0.6F * FALL, 1.1F * FALL, above);
}

/* The fragments' rays as a structure of arrays, so that loops over them are vectorised. */
typedef struct {
    float x[SCREE_BUNDLE], y[SCREE_BUNDLE], z[SCREE_BUNDLE]; /* of the direction */
    float run[SCREE_BUNDLE], depth[SCREE_BUNDLE];
} sightlines;

static scree_vec3 direction_of(const sightlines *lines, int i)
{
    return (scree_vec3){lines->x[i], lines->y[i], lines->z[i]};
}

/* x and y first hold positions in the picture, so that the second loop reads only contiguous arrays. */
static void aim(const scree_camera *camera, const scree_batch *batch, sightlines *restrict lines)
{
    for (int i = 0; i < batch->count; i++) {
        lines->x[i] = batch->at[i].x;
        lines->y[i] = batch->at[i].y;
        lines->depth[i] = batch->at[i].nearest;
    }
    for (int i = 0; i < batch->count; i++) {
        const scree_vec3 direction = scree_camera_ray(camera, lines->x[i], lines->y[i]).direction;
        lines->x[i] = direction.x;
        lines->y[i] = direction.y;
        lines->z[i] = direction.z;
        lines->run[i] = scree_horizontal_length(direction);
    }
}

/* Traces the fragments whose depth is known only within bounds. */
static void trace_unsure(const scree_scenery *s, const scree_batch *batch, sightlines *lines)
{
    scree_ray rays[SCREE_BUNDLE];
    float depths[SCREE_BUNDLE];
    int which[SCREE_BUNDLE], count = 0;
    for (int i = 0; i < batch->count; i++)
        if (batch->at[i].nearest < batch->at[i].farthest) {
            rays[count] = (scree_ray){s->camera.eye, direction_of(lines, i)};
            depths[count] = lines->depth[i];
            which[count++] = i;
        }
    if (count)
        scree_ground_trace(&s->ground, rays, count, depths);
    for (int k = 0; k < count; k++)
        lines->depth[which[k]] = scree_minf(depths[k], batch->at[which[k]].farthest);
}

static void find_sites(const scree_scenery *s, const sightlines *lines, int count, scree_site *restrict sites)
{
    const scree_rings *rings = &s->ground.rings;
    place places[SCREE_BUNDLE];
    for (int i = 0; i < count; i++) {
        const scree_vec3 at = scree_add_scaled(s->camera.eye, direction_of(lines, i), lines->depth[i]);
        sites[i].at = at;
        const float run = lines->depth[i] * lines->run[i];
        const int index = scree_rings_index(rings, run);
        places[i] = (place){index, scree_ring_spot(&rings->at[index], at.x, at.y), run};
    }
    for (int i = 0; i < count; i++)
        expose(s, places[i].index, places[i].spot, places[i].run, &sites[i]);
    for (int i = 0; i < count; i++) {
        const scree_ring *ring = &rings->at[places[i].index];
        sites[i].normal = scree_ground_normal(ring, places[i].spot);
        sites[i].at.z = scree_ring_read(ring, ring->values, places[i].spot);
        sites[i].lump = 0;
        sites[i].ring = places[i].index;
        sites[i].distance = lines->depth[i];
        sites[i].water = scree_maxf(s->ground.sea - sites[i].at.z, 0) +
                         scree_ground_layer(&s->ground.water, places[i].index, places[i].spot);
    }
    for (int i = 0; i < count; i++)
        sites[i].rubble = s->materials.texture > 0 ? rubble_at(s, &sites[i], places[i].spot) : 0;
}

void scree_batch_shade(const scree_scenery *scenery, scree_batch *batch)
{
    const int count = batch->count;
    sightlines lines;
    scree_site sites[SCREE_BUNDLE];
    scree_vec3 albedos[SCREE_BUNDLE];
    if (count <= 0)
        return;
    aim(&scenery->camera, batch, &lines);
    trace_unsure(scenery, batch, &lines);
    find_sites(scenery, &lines, count, sites);
    scree_albedos(&scenery->materials, sites, count, albedos);
    for (int i = 0; scenery->woods && i < count; i++)
        scree_woods_cover(scenery, lines.depth[i], &sites[i], &albedos[i]);
    for (int i = 0; i < count; i++) {
        const scree_sample *sample = &batch->at[i];
        scree_vec3 colour = land_colour(&scenery->sky, &sites[i], albedos[i]);
        if (sites[i].water > 0 && !batch->mirrored)
            colour = scree_water_colour(scenery, &sites[i], direction_of(&lines, i), sample->x, sample->y, colour);
        *sample->pixel = scree_add(*sample->pixel, scree_multiply(sample->share, colour));
    }
    batch->count = 0;
}
