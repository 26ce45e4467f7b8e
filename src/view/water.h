/* The surface of the sea. */

#ifndef SCREE_VIEW_WATER_H
#define SCREE_VIEW_WATER_H

#include "view/sky.h"

typedef struct scree_water {
    float depth;    /* as a share of the field's range */
    scree_vec3 bed; /* its albedo */
    float sun;      /* the share of the sunlight that reaches the surface */
} scree_water;

/* The light that leaves the water against `direction`. */
scree_vec3 scree_water_colour(const scree_water *water, const scree_sky *sky, scree_vec3 direction);

#endif
