/* How much of the sun and of the sky each sample of the ground sees, and how well snow and soil lie on it. */

#ifndef SCREE_VIEW_LIGHT_H
#define SCREE_VIEW_LIGHT_H

#include "view/ground.h"

/* Maps of the ground's rings. The first two run from 0 to 1. Shelter is the cosine of the hillside's slope, with more
 * in hollows and less on ridges. */
typedef struct scree_exposure {
    float *sun[SCREE_MOST_RINGS], *sky[SCREE_MOST_RINGS], *shelter[SCREE_MOST_RINGS];
} scree_exposure;

/* `sun` points at the sun. The first call takes the maps' memory from `arena`. */
bool scree_expose(scree_exposure *exposure, const scree_ground *ground, scree_vec3 sun, const scree_host *host,
                  scree_arena *arena, scree_error *error);

#endif
