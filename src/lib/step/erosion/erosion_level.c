/* The finer ground is the coarser one, eroded, plus the detail that only the finer grid can hold. Where erosion has
 * moved the ground by more than that detail's size, most of the detail has gone with it. */

#include "step/erosion/erosion_level.h"

#include "core/maths.h"

#include <string.h>

enum { WARP_CELL = 7 }; /* samples across a cell of the noise that bends valleys */

typedef struct {
    const scree_erosion *erosion;
    const float *original, *eroded; /* the coarser level's ground, enlarged to this level's size */
    float *change;
} refinement;

typedef struct {
    const float *from;
    float *to;
} dilation;

/* Gives each void the value of a neighbour that has one. */
static void shrink_voids(const void *data, int64_t first, int64_t last, scree_neighbours neighbours)
{
    const dilation *s = data;
    for (int64_t i = first; i < last; i++)
        for (int k = 0; k < SCREE_NEIGHBOURS && isnan(s->to[i]); k++)
            s->to[i] = s->from[i + neighbours.offset[k]];
}

/* Resamples an array to the finer level. Its voids are first shrunk by one sample. Otherwise the finer outline of each
 * would keep a rim that had not been eroded. */
static bool enlarge(const scree_terrain *coarse, float *from, const scree_terrain *fine, float *to)
{
    memcpy(to, from, (size_t)coarse->count * sizeof *to);
    const dilation shrinking = {.from = to, .to = from}; /* `to` holds a copy for now */
    return scree_terrain_apply(coarse, shrink_voids, &shrinking) && scree_terrain_resample(coarse, from, fine, to);
}

/* The value at any column and row. Beyond its edges the array is repeated or mirrored. */
static float sample_of(const scree_terrain *t, const float *values, int64_t x, int64_t y)
{
    if (x >= 0 && x < t->width && y >= 0 && y < t->height)
        return values[y * t->width + x];
    return values[scree_fold_index(y, t->height, t->wraps & SCREE_WRAPS_Y) * t->width +
                  scree_fold_index(x, t->width, t->wraps & SCREE_WRAPS_X)];
}

/* Reads an array at a position that smooth noise displaces by up to `distance` samples. That bends the valleys that a
 * coarse grid has made straight. */
static float warped_sample(const scree_terrain *t, const float *values, int32_t index, float distance)
{
    const float u = distance * (2 * scree_terrain_noise(t, t->width / WARP_CELL + 1, index) - 1);
    const float v = distance * (2 * scree_terrain_noise(t, t->width / WARP_CELL + 2, index) - 1);
    const float left = floorf(u), top = floorf(v);
    const int64_t x = index % t->width + (int64_t)left, y = index / t->width + (int64_t)top;
    const float above = scree_mix(sample_of(t, values, x, y), sample_of(t, values, x + 1, y), u - left);
    const float below = scree_mix(sample_of(t, values, x, y + 1), sample_of(t, values, x + 1, y + 1), u - left);
    return isunordered(above, below) ? values[index] : scree_mix(above, below, v - top);
}

/* Finds how much each sample must change. `worn` is the share of its detail that erosion could have removed, and
 * `surviving` the least share that stays: from 1 on bare slopes down to 0.2 on flats and under sediment. */
static void find_change(const void *data, int64_t first, int64_t last, scree_neighbours neighbours)
{
    const refinement *r = data;
    const scree_terrain *t = r->erosion->terrain;
    float *sediment = r->erosion->sediment;
    for (int64_t i = first; i < last; i++) {
        const float detail = t->ground[i] - r->original[i], moved = fabsf(r->eroded[i] - r->original[i]);
        sediment[i] = isnan(detail) ? 0 : scree_maxf(sediment[i], 0);
        if (isnan(detail) || !(moved > 0))
            continue;
        float relief = 0;
        for (int k = 0; k < SCREE_SIDE_NEIGHBOURS; k++)
            relief += scree_maxf(fabsf(r->eroded[i + neighbours.offset[k]] - r->eroded[i]), 0);
        const float worn = scree_clampf(moved / (moved + fabsf(detail)), 0, 1);
        const float surviving = 0.2F + scree_clampf(relief / (relief + 3 * fabsf(detail) + sediment[i]), 0, 0.8F);
        r->change[i] = warped_sample(t, r->eroded, (int32_t)i, r->erosion->warp * worn) - r->original[i] -
                       detail * scree_minf(worn, 1 - surviving);
    }
}

/* Makes the changes sum to 0, by taking the net gain back from each sample in proportion to the size of its change. */
static void conserve_mass(const scree_terrain *t, float *change)
{
    double net = 0, gross = 0;
    for (int32_t i = 0; i < t->count; i++) {
        net += (double)change[i];
        gross += (double)fabsf(change[i]);
    }
    for (int32_t i = 0; gross > 0 && i < t->count; i++)
        change[i] -= (float)(net / gross) * fabsf(change[i]);
}

bool scree_refine_erosion(const scree_erosion *e, const scree_erosion_level *coarser, bool keeps_mass)
{
    const scree_terrain *t = e->terrain, *coarse = &coarser->terrain;
    float *original = e->scratch[0], *eroded = e->scratch[1];
    const refinement r = {e, original, eroded, scree_terrain_array(t, sizeof(float))};
    if (!r.change)
        return false;
    if (!enlarge(coarse, coarser->original, t, original) || !enlarge(coarse, coarse->ground, t, eroded))
        return false;
    if (!scree_terrain_resample(coarse, coarser->sediment, t, e->sediment) || !scree_terrain_apply(t, find_change, &r))
        return false;
    if (keeps_mass)
        conserve_mass(t, r.change);
    for (int32_t i = 0; i < t->count; i++) {
        t->ground[i] += r.change[i];
        e->sediment[i] = scree_maxf(r.change[i], e->sediment[i]);
    }
    return true;
}
