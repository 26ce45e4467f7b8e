/* A planet seen from far away, and the light that it sends along one ray.
 *
 * The planet has a radius of 1. In picture space, x is right, y is up and z is towards the viewer. In planet space,
 * z is north. */

#ifndef SCREE_VIEW_GLOBE_PLANET_H
#define SCREE_VIEW_GLOBE_PLANET_H

#include "core/vector.h"
#include "view/support/palette.h"

enum { SCREE_MAX_PLANET_CLOUDS = 8 };

/* An equirectangular field, from the north pole down. */
typedef struct scree_planet_map {
    const scree_port *port;
    float *samples;
} scree_planet_map;

/* A layer of cloud. */
typedef struct scree_planet_cloud {
    scree_planet_map map;
    float level, opacity; /* `level` is the share of the range where cloud begins */
} scree_planet_cloud;

typedef struct scree_planet {
    scree_planet_map land;
    scree_planet_cloud clouds[SCREE_MAX_PLANET_CLOUDS];
    int cloud_count;
    const scree_palette *palette;
    bool has_climates;         /* colour the land by climate, and not from the palette */
    float ice, air;            /* the sine of the latitude where ice begins; and how thick the air is */
    scree_vec3 right, up, eye; /* the picture's axes, in the planet's space */
    scree_vec3 sun;            /* towards the sun, in picture space */
} scree_planet;

/* The linear light at (x, y) in picture space, which may lie outside the planet's disc. */
scree_vec3 scree_planet_light(const scree_planet *planet, float x, float y);

#endif
