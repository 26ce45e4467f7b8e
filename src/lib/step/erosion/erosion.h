/* The kinds of erosion, which erode.c runs on one grid after another. */

#ifndef SCREE_STEP_EROSION_EROSION_H
#define SCREE_STEP_EROSION_EROSION_H

#include "step/support/terrain.h"

enum { SCREE_COARSEST = 64 }; /* samples across the first grid */

typedef struct scree_erosion {
    const scree_terrain *terrain;
    float *sediment; /* the part of the ground that is loose */
    float *spare[2]; /* layers to work in, which last no longer than a pass */
    int64_t iterations;
    float strength, deposit;
    float repose;   /* the steepest slope that stands */
    float softness; /* the length that creep rounds off, in world units */
    float grain;    /* samples across the narrowest thing that it carves */
    float bend;     /* how many samples a finer grid may move the valleys sideways */
} scree_erosion;

bool scree_erode_thermal(const scree_erosion *erosion);
bool scree_erode_hydraulic(const scree_erosion *erosion);
bool scree_erode_fluvial(const scree_erosion *erosion);

/* One iteration of thermal erosion. Gentler slopes move too: all by `creep`, from 0 to 1, and sediment by `slump` for
 * each sample's width of its depth. */
bool scree_slide(const scree_erosion *erosion, float creep, float slump);

/* Leaves no slope over the angle of repose, and keeps the mass. */
bool scree_settle(const scree_erosion *erosion);

/* For a sphere, once a grid has been eroded. */
bool scree_ease_poles(const scree_erosion *erosion);

/* Raises or lowers the ground at a sample. Sediment is what is added, and the first to be taken. */
static inline void scree_lay(float *ground, float *sediment, float depth)
{
    *ground += depth;
    *sediment = *sediment + depth > 0 ? *sediment + depth : 0;
}

#endif
