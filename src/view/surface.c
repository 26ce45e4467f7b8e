/* Samples are shaded a stage at a time: the processor overlaps the turns of a short loop, as it cannot those of a long
 * one. */

#include "view/surface.h"

#include "view/water.h"

static const scree_vec3 BOUNCE = {0.075F, 0.07F, 0.055F}; /* the share of the sunlight that nearby slopes pass on */

static scree_vec3 land_colour(const scree_sky *sky, const scree_site *site, scree_vec3 albedo)
{
    float facing = scree_maxf(scree_dot(site->normal, sky->sun), 0);
    scree_vec3 light =
        scree_along(scree_scale(sky->skylight, site->sky * site->sky), sky->sunlight, facing * site->sun);
    return scree_times(albedo, scree_along(light, scree_times(sky->sunlight, BOUNCE), 1 - site->sky));
}

/* Where a point lies among the rings, and how far it is from the eye on the map. */
typedef struct {
    int index;
    scree_spot spot;
    float run;
} place;

/* Sky and shelter depend on the size of a ring's cells, so they fade into the next ring as the heights do. */
static void expose(const scree_scenery *s, int index, scree_spot spot, float run, scree_site *site)
{
    const scree_ring *ring = &s->ground.rings.at[index];
    site->sun = scree_ease(0, 1, scree_exposure_read(ring, s->exposure.sun[index], spot));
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

static scree_vec3 surface_colour(const scree_scenery *s, const scree_site *site, scree_vec3 albedo,
                                 scree_vec3 direction)
{
    if (site->at.z >= s->ground.sea)
        return land_colour(&s->sky, site, albedo);
    scree_water water = {(s->ground.sea - site->at.z) / s->materials.relief, albedo, site->sun};
    return scree_water_colour(&water, &s->sky, direction);
}

/* The samples' rays, a coordinate to an array, so that loops over them become vector code. */
typedef struct {
    float x[SCREE_BUNDLE], y[SCREE_BUNDLE], z[SCREE_BUNDLE]; /* of the direction */
    float run[SCREE_BUNDLE], depth[SCREE_BUNDLE];
} sightlines;

static scree_vec3 direction_of(const sightlines *lines, int i)
{
    return (scree_vec3){lines->x[i], lines->y[i], lines->z[i]};
}

static void aim(const scree_camera *camera, const scree_batch *batch, sightlines *restrict lines)
{
    for (int i = 0; i < batch->count; i++)
        lines->x[i] = batch->at[i].x, lines->y[i] = batch->at[i].y, lines->depth[i] = batch->at[i].nearest;
    for (int i = 0; i < batch->count; i++) {
        const scree_vec3 direction = scree_camera_ray(camera, lines->x[i], lines->y[i]).direction;
        lines->x[i] = direction.x, lines->y[i] = direction.y, lines->z[i] = direction.z;
        lines->run[i] = scree_run(direction);
    }
}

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
        const scree_vec3 at = sites[i].at = scree_along(s->camera.eye, direction_of(lines, i), lines->depth[i]);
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
    }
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
        const scree_vec3 colour = surface_colour(scenery, &sites[i], albedos[i], direction_of(&lines, i));
        *sample->pixel = scree_add(*sample->pixel, scree_times(sample->share, colour));
    }
    batch->count = 0;
}
