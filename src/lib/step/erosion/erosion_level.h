/* Carries erosion from one grid to a finer one. */

#ifndef SCREE_STEP_EROSION_EROSION_LEVEL_H
#define SCREE_STEP_EROSION_EROSION_LEVEL_H

#include "step/erosion/erosion.h"

/* What a grid hands on. */
typedef struct scree_legacy {
    scree_terrain terrain; /* with its ground eroded */
    float *original, *sediment;
} scree_legacy;

/* Changes the erosion's ground, which is still the original, as the coarser ground was changed. Voids in the legacy may
 * be overwritten. */
bool scree_refine(const scree_erosion *erosion, const scree_legacy *legacy, bool keeps_mass);

#endif
