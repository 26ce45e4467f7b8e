/* The kinds of erosion, which erode.c runs on one grid after another. */

#ifndef SCREE_STEP_EROSION_H
#define SCREE_STEP_EROSION_H

#include "step/terrain.h"

typedef struct scree_erosion {
    const scree_terrain *terrain;
    float *sediment; /* the part of the ground that is loose */
    int64_t iterations;
    float strength, deposit;
    float repose;   /* the steepest slope that stands */
    float softness; /* the length that creep rounds off, in world units */
} scree_erosion;

bool scree_erode_thermal(const scree_erosion *erosion);
bool scree_erode_hydraulic(const scree_erosion *erosion);
bool scree_erode_fluvial(const scree_erosion *erosion);

/* One iteration of thermal erosion, in which each difference between neighbours also shrinks by `creep`, from 0 to 1.
 * `spare` is a layer to work in. */
bool scree_slide(const scree_erosion *erosion, float creep, float *spare);

/* Leaves no slope over the angle of repose, and brings the sum of the ground as near to `mass` as that allows. */
bool scree_settle(const scree_erosion *erosion, double mass);

/* The sum of a layer, without its voids. */
double scree_mass(const scree_terrain *terrain, const float *layer);

#endif
