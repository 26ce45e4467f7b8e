/* Each shape is defined by a way to measure the distance d from its centre, in radii, and by a height for each d from 0
 * to 1. */

#include "step/support/shape.h"

#include "core/maths.h"

#include <stdlib.h>

static const double MAX_OFFSET = 1e9; /* in radii; its square is still finite as a float */

/* A sample's offset along an axis from the nearest copy of the centre, in radii. */
static float offset_of(const scree_shape *shape, int axis, int64_t sample)
{
    double offset = (double)sample - shape->centre[axis], period = shape->period[axis];
    if (period > 0)
        offset = remainder(offset, period);
    return (float)scree_clamp(offset / shape->radius, -MAX_OFFSET, MAX_OFFSET);
}

static void find_distances(scree_shape_kind kind, const float *restrict x, float y, float z, int64_t count,
                           float *restrict d)
{
    if (kind == SCREE_RAMP_SHAPE)
        for (int64_t i = 0; i < count; i++)
            d[i] = scree_maxf((1 - x[i]) / 2, 0);
    else if (kind == SCREE_PYRAMID_SHAPE || kind == SCREE_SQUARE_SHAPE)
        for (int64_t i = 0; i < count; i++)
            d[i] = scree_maxf(fabsf(x[i]), scree_maxf(fabsf(y), fabsf(z)));
    else
        for (int64_t i = 0; i < count; i++)
            d[i] = sqrtf(x[i] * x[i] + (y * y + z * z));
}

/* Replaces distances with heights. The wall of a disc or square slopes over one sample, which anti-aliases its outline.
 */
static void distances_to_heights(scree_shape_kind kind, float radius, int64_t count, float *d)
{
    if (kind == SCREE_DOME_SHAPE)
        for (int64_t i = 0; i < count; i++)
            d[i] = sqrtf(scree_maxf(1 - d[i] * d[i], 0));
    else if (kind == SCREE_BELL_SHAPE)
        for (int64_t i = 0; i < count; i++)
            d[i] = scree_smoothstep(1, 0, d[i]);
    else if (kind == SCREE_RING_SHAPE)
        for (int64_t i = 0; i < count; i++)
            d[i] = scree_smoothstep(1, 0, fabsf(3 * d[i] - 2));
    else if (kind == SCREE_DISC_SHAPE || kind == SCREE_SQUARE_SHAPE)
        for (int64_t i = 0; i < count; i++)
            d[i] = scree_clampf((1 - d[i]) * radius + 0.5F, 0, 1);
    else
        for (int64_t i = 0; i < count; i++)
            d[i] = scree_maxf(1 - d[i], 0);
}

bool scree_shape_fill(const scree_shape *shape, scree_patch patch)
{
    float *x = scree_alloc(patch.width, sizeof *x);
    if (!x)
        return false;
    for (int64_t i = 0; i < patch.width; i++)
        x[i] = offset_of(shape, 0, patch.x + i);
    for (int64_t row = 0; row < patch.height; row++) {
        float *samples = scree_patch_row(patch, row);
        find_distances(shape->kind, x, offset_of(shape, 1, patch.y + row), offset_of(shape, 2, patch.z), patch.width,
                       samples);
        distances_to_heights(shape->kind, (float)shape->radius, patch.width, samples);
    }
    free(x);
    return true;
}
