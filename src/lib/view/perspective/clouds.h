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
    scree_rings body, shade; /* how far the field is over the cloud's edge, in deviations: now, and `lead` frames on */
    float base, thickness, opacity, shadow;
    const float *puffs; /* a cube of random numbers */
} scree_cloud;

/* The level that a share `cover` of a fractal exceeds, in deviations from its middle. Its range spans eight. */
double scree_cloud_edge(double cover);

/* `land` is the ground's survey. The base is then the altitude, and the caller adds the height that it counts from. */
bool scree_cloud_place(scree_cloud *cloud, const scree_cloud_options *options, scree_node *node, scree_builder *builder,
                       const scree_camera *camera, const scree_survey *land);

/* The light that clouds send along a ray, and the share of what lies behind them that still shows. */
typedef struct scree_screen {
    scree_vec3 light;
    float clear;
} scree_screen;

/* The layers, from the lowest up, that a ray meets within `distance`. `air` is the sky's colour in its direction. */
scree_screen scree_clouds_screen(const scree_cloud *clouds, int count, const scree_sky *sky, scree_ray ray,
                                 float distance, scree_vec3 air);

/* The share of the sunlight that they let through to a point of the ground, which is `run` from the eye. */
float scree_clouds_sunlight(const scree_cloud *clouds, int count, scree_vec3 at, float run);

#endif
