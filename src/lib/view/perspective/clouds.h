/* Layers of cloud, each made from a field. */

#ifndef SCREE_VIEW_PERSPECTIVE_CLOUDS_H
#define SCREE_VIEW_PERSPECTIVE_CLOUDS_H

#include "view/perspective/lod_rings.h"
#include "view/perspective/sky.h"

typedef struct scree_cloud_options {
    const char *layer;
    double altitude, cover, thickness, opacity, shadow, lead;
} scree_cloud_options;

extern const scree_table scree_cloud_table;

typedef struct scree_cloud {
    /* Both hold how far the field exceeds the cloud's threshold, in standard deviations. `body` is at this frame, and
     * `shade`, which casts the shadow, is `lead` frames later. */
    scree_lod_rings body, shade;
    float base, thickness, opacity, shadow;
    const float *puffs; /* a lattice of random numbers, for the noise that rounds the clouds */
} scree_cloud;

enum { SCREE_DEVIATIONS_IN_RANGE = 8 }; /* a fractal's range is taken to span this many standard deviations */

/* The level that a share `cover` of a fractal exceeds, in standard deviations from the middle of its range. */
double scree_cloud_threshold(double cover);

/* Places a layer's rings, in proportion to those that `land` asks for. It sets `base` to the layer's altitude, and
 * the caller must add the height that altitudes count from. */
bool scree_cloud_place(scree_cloud *cloud, const scree_cloud_options *options, scree_node *node, scree_builder *builder,
                       const scree_camera *camera, const scree_lod_request *land);

/* The light that clouds send along a ray, and the share of what lies behind them that still shows. */
typedef struct scree_cloud_light {
    scree_vec3 light;
    float transmittance;
} scree_cloud_light;

/* Marches a ray through the layers that it meets within `distance`. `clouds` is sorted from the lowest up. `air` is
 * the sky's colour in the ray's direction. */
scree_cloud_light scree_clouds_trace(const scree_cloud *clouds, int count, const scree_sky *sky, scree_ray ray,
                                     float distance, scree_vec3 air);

/* The share of the sunlight that the clouds let through to a place on the ground, at this horizontal distance from
 * the eye. */
float scree_clouds_sunlight(const scree_cloud *clouds, int count, scree_vec3 at, float map_distance);

#endif
