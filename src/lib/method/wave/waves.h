/* What the kinds of `waves` share.
 *
 * In a choppy sea, the water whose rest position is p is displaced to p + D(p), towards the nearest crest. The
 * height at x is that of the p which lands there, and is found by repeating p += damping (x - D(p) - p). Unlike
 * Newton's method, this leaves no tear where a crest folds over. */

#ifndef SCREE_METHOD_WAVE_WAVES_H
#define SCREE_METHOD_WAVE_WAVES_H

#include "core/maths.h"
#include "core/scene.h"

enum { SCREE_CHOP_ITERATIONS = 6 };
#define SCREE_CHOP_DAMPING 0.8F

typedef struct scree_waves_options {
    enum { SCREE_OCEAN, SCREE_GERSTNER, SCREE_SINE } kind;
    double wavelength, direction, spread, octaves, choppiness, speed, amplitude;
    int64_t count;
    bool loop;
} scree_waves_options;

/* How many times a wave rises and falls over the frames, given its spatial frequency relative to the chief wave's.
 * In deep water that grows as the square root of the frequency. A loop rounds it to a whole number. */
static inline double scree_waves_cycles(const scree_waves_options *o, double relative_frequency)
{
    double cycles = (isnan(o->speed) ? 2 : o->speed / o->wavelength) * sqrt(relative_frequency);
    return o->loop && cycles > 0 ? fmax(1, round(cycles)) : cycles;
}

/* The method's `prepare` and `compute`, for the kind `ocean`. */
bool scree_ocean_prepare(scree_node *node, scree_builder *builder);
bool scree_ocean_compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error);

#endif
