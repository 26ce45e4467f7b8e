/* Thermal erosion (Musgrave, Kolb and Mace, 1989). Where two neighbours differ by more than the angle of repose allows,
 * some of the excess slides from one to the other. Both work out the same amount, so no mass is lost. */

#include "core/maths.h"
#include "step/erosion.h"

#include <string.h>

typedef struct {
    const float *before;
    float *after, *sediment;
    float limit, creep;
} sliding;

static void slide_run(const void *data, int64_t first, int64_t last, scree_around around)
{
    const sliding s = *(const sliding *)data;
    const float *restrict before = s.before;
    float *restrict after = s.after, *restrict sediment = s.sediment;
    for (int64_t i = first; i < last; i++) {
        float gain = 0;
        for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
            const float limit = s.limit / SCREE_NEARNESS[k], rise = before[i + around.to[k]] - before[i];
            const float moved = rise - (1 - s.creep) * scree_clampf(rise, -limit, limit);
            gain += isnan(rise) ? 0 : moved * (k < 4 ? 0.14F : 0.07F); /* under 1 in all, so nothing overshoots */
        }
        after[i] = before[i] + gain;
        sediment[i] = scree_maxf(sediment[i] + gain, 0);
    }
}

bool scree_slide(const scree_erosion *e, float creep, float *spare)
{
    const scree_terrain *t = e->terrain;
    memcpy(spare, t->ground, (size_t)t->count * sizeof *spare);
    return scree_terrain_sweep(t, slide_run,
                               &(sliding){spare, t->ground, e->sediment, e->repose / t->steepness, creep});
}

bool scree_erode_thermal(const scree_erosion *e)
{
    float *spare = scree_terrain_layer(e->terrain, sizeof *spare);
    if (!spare)
        return false;
    for (int64_t i = 0; i < e->iterations; i++) {
        if (!scree_slide(e, 0, spare))
            return false;
        scree_terrain_progress(e->terrain, (double)i / (double)e->iterations);
    }
    return true;
}

/* Lowers a sample to what its neighbours can support, and says whether that changed it. */
static bool trim(const scree_terrain *t, float *heights, int32_t index, float limit)
{
    const scree_around *around = scree_terrain_around(t, index);
    float most = INFINITY;
    for (int k = 0; k < SCREE_NEIGHBOURS; k++)
        most = scree_minf(heights[index + around->to[k]] + limit / SCREE_NEARNESS[k], most);
    if (!(heights[index] > most))
        return false;
    heights[index] = most;
    return true;
}

/* The highest stable surface under `sign` times the ground. Passes go forwards and backwards in turn: two are enough
 * unless a slope bends round a void or across a seam. */
static float *envelope(const scree_erosion *e, float sign)
{
    const scree_terrain *t = e->terrain;
    float *heights = scree_terrain_layer(t, sizeof *heights);
    for (int32_t i = 0; heights && i < t->count; i++)
        heights[i] = sign * t->ground[i];
    for (bool changed = heights != NULL, forwards = true; changed; forwards = !forwards) {
        changed = false;
        for (int32_t i = 0; i < t->count; i++) {
            if (!scree_terrain_go_on(t, i))
                return NULL;
            changed |= trim(t, heights, forwards ? i : t->count - 1 - i, e->repose / t->steepness);
        }
    }
    return heights;
}

/* Sliding only nears the angle. Any blend of the stable surfaces just under and just over the ground is stable too, so
 * this takes the blend that has the right mass. */
bool scree_settle(const scree_erosion *e, double mass)
{
    const scree_terrain *t = e->terrain;
    const float *under = envelope(e, 1), *negated = under ? envelope(e, -1) : NULL;
    if (!negated)
        return false;
    const double least = scree_mass(t, under), most = -scree_mass(t, negated);
    const float share = most > least ? (float)scree_clamp((mass - least) / (most - least), 0, 1) : 0;
    for (int32_t i = 0; i < t->count; i++) {
        const float settled = scree_mix(under[i], -negated[i], share);
        e->sediment[i] = scree_maxf(e->sediment[i] + settled - t->ground[i], 0);
        t->ground[i] = settled;
    }
    return true;
}
