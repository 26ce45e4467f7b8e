/* Geometric shapes, as heights from 0 to 1. In a volume they are solids: a disc is a ball, and a square a cube. */

#ifndef SCREE_STEP_SUPPORT_SHAPE_H
#define SCREE_STEP_SUPPORT_SHAPE_H

#include "core/field.h"

#define SCREE_SHAPE_NAMES "cone dome bell pyramid disc square ring ramp"
typedef enum {
    SCREE_CONE_SHAPE,
    SCREE_DOME_SHAPE,
    SCREE_BELL_SHAPE,
    SCREE_PYRAMID_SHAPE,
    SCREE_DISC_SHAPE,
    SCREE_SQUARE_SHAPE,
    SCREE_RING_SHAPE,
    SCREE_RAMP_SHAPE,
} scree_shape_kind;

/* Lengths are in samples. */
typedef struct scree_shape {
    scree_shape_kind kind;
    double radius, centre[3];
    double period[3]; /* 0 for an axis along which it does not repeat */
} scree_shape;

/* Fills a patch with the shape's heights. Returns false only when memory is short. */
bool scree_shape_fill(const scree_shape *shape, scree_patch patch);

#endif
