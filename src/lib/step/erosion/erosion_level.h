/* One level of the pyramid of grids that erosion runs on, and how its result is carried to the next finer level. */

#ifndef SCREE_STEP_EROSION_EROSION_LEVEL_H
#define SCREE_STEP_EROSION_EROSION_LEVEL_H

#include "step/erosion/erosion.h"

typedef struct scree_erosion_level {
    scree_terrain terrain; /* its ground is eroded in place */
    float *original;       /* the ground before erosion; NULL on the finest level, which no other starts from */
    float *sediment;
} scree_erosion_level;

/* Applies what erosion did on a coarser level to this erosion's ground, which has not been eroded yet. Voids in the
 * coarser level's arrays may be overwritten. */
bool scree_refine_erosion(const scree_erosion *erosion, const scree_erosion_level *coarser, bool keeps_mass);

#endif
