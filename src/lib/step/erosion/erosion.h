/* The three kinds of erosion, and what they share. erode.c runs one of them on each level of a pyramid of grids. */

#ifndef SCREE_STEP_EROSION_EROSION_H
#define SCREE_STEP_EROSION_EROSION_H

#include "step/support/terrain.h"

enum { SCREE_COARSEST_WIDTH = 64 }; /* samples across the coarsest level */

/* The arrays and settings for eroding one level. */
typedef struct scree_erosion {
    const scree_terrain *terrain;
    float *sediment;   /* the depth of loose material, which is included in the ground's height */
    float *scratch[2]; /* working arrays, whose contents last no longer than one pass */
    int64_t iterations;
    float strength, deposit;
    float repose;       /* the tangent of the angle of repose: the steepest slope that does not slide */
    float softness;     /* the length that creep rounds off, in world units */
    float feature_size; /* the width, in samples, of the narrowest feature that this kind carves */
    float warp;         /* how many samples a finer level may move the valleys sideways */
} scree_erosion;

bool scree_erode_thermal(const scree_erosion *erosion);
bool scree_erode_hydraulic(const scree_erosion *erosion);
bool scree_erode_fluvial(const scree_erosion *erosion);

/* One iteration of thermal erosion. Slopes under the angle of repose can move too. All ground is at least as loose as
 * `creep`, from 0 to 1, and sediment is as loose as `slump` times its depth in sample widths. */
bool scree_thermal_iteration(const scree_erosion *erosion, float creep, float slump);

/* Removes every slope that is over the angle of repose, and conserves mass. */
bool scree_enforce_repose(const scree_erosion *erosion);

/* Smooths the rows near a sphere's poles, after a level has been eroded. */
bool scree_smooth_poles(const scree_erosion *erosion);

/* Raises or lowers the ground at a sample. What is added becomes sediment, and sediment is removed before bedrock. */
static inline void scree_change_ground(float *ground, float *sediment, float depth)
{
    *ground += depth;
    *sediment = *sediment + depth > 0 ? *sediment + depth : 0;
}

#endif
