/* The finer ground is the coarser one, eroded, plus the detail that only the finer grid can hold. Where erosion has
 * moved the ground by more than that detail's size, most of the detail has gone with it. */

#include "step/erosion/erosion_level.h"

#include "core/maths.h"

#include <string.h>

typedef struct {
    const scree_erosion *erosion;
    const float *original, *eroded; /* the coarser grid's, at this size */
    float *change;
} refining;

typedef struct {
    const float *from;
    float *to;
} spreading;

static void spread(const void *data, int64_t first, int64_t last, scree_around around)
{
    const spreading *s = data;
    for (int64_t i = first; i < last; i++)
        for (int k = 0; k < SCREE_NEIGHBOURS && isnan(s->to[i]); k++)
            s->to[i] = s->from[i + around.to[k]];
}

/* Voids first shrink by a sample, or their finer outlines would keep a rim that had not been eroded. */
static bool enlarge(const scree_terrain *coarse, float *from, const scree_terrain *fine, float *to)
{
    memcpy(to, from, (size_t)coarse->count * sizeof *to);
    return scree_terrain_sweep(coarse, spread, &(spreading){to, from}) && scree_terrain_regrid(coarse, from, fine, to);
}

static float sample_of(const scree_terrain *t, const float *layer, int64_t x, int64_t y)
{
    if (x >= 0 && x < t->width && y >= 0 && y < t->height)
        return layer[y * t->width + x];
    return layer[scree_fold_index(y, t->height, t->wraps & SCREE_WRAPS_Y) * t->width +
                 scree_fold_index(x, t->width, t->wraps & SCREE_WRAPS_X)];
}

/* A layer up to `reach` samples to one side, by smooth noise. That bends the valleys that a grid has made straight. */
static float bent(const scree_terrain *t, const float *layer, int32_t index, float reach)
{
    const float u = reach * (2 * scree_terrain_noise(t, t->width / 7 + 1, index) - 1);
    const float v = reach * (2 * scree_terrain_noise(t, t->width / 7 + 2, index) - 1);
    const float left = floorf(u), top = floorf(v);
    const int64_t x = index % t->width + (int64_t)left, y = index / t->width + (int64_t)top;
    const float above = scree_mix(sample_of(t, layer, x, y), sample_of(t, layer, x + 1, y), u - left);
    const float below = scree_mix(sample_of(t, layer, x, y + 1), sample_of(t, layer, x + 1, y + 1), u - left);
    return isunordered(above, below) ? layer[index] : scree_mix(above, below, v - top);
}

/* Detail survives best on bare slopes, and worst on flats and under sediment. */
static void find_change(const void *data, int64_t first, int64_t last, scree_around around)
{
    const refining *r = data;
    const scree_terrain *t = r->erosion->terrain;
    float *sediment = r->erosion->sediment;
    for (int64_t i = first; i < last; i++) {
        const float detail = t->ground[i] - r->original[i], moved = fabsf(r->eroded[i] - r->original[i]);
        sediment[i] = isnan(detail) ? 0 : scree_maxf(sediment[i], 0);
        if (isnan(detail) || !(moved > 0))
            continue;
        float relief = 0;
        for (int k = 0; k < 4; k++)
            relief += scree_maxf(fabsf(r->eroded[i + around.to[k]] - r->eroded[i]), 0);
        const float worn = scree_clampf(moved / (moved + fabsf(detail)), 0, 1);
        const float left = 0.2F + scree_clampf(relief / (relief + 3 * fabsf(detail) + sediment[i]), 0, 0.8F);
        r->change[i] = bent(t, r->eroded, (int32_t)i, r->erosion->bend * worn) - r->original[i] -
                       detail * scree_minf(worn, 1 - left);
    }
}

/* Takes the net gain back from each sample in proportion to its change. */
static void balance(const scree_terrain *t, float *change)
{
    double net = 0, gross = 0;
    for (int32_t i = 0; i < t->count; i++) {
        net += (double)change[i];
        gross += (double)fabsf(change[i]);
    }
    for (int32_t i = 0; gross > 0 && i < t->count; i++)
        change[i] -= (float)(net / gross) * fabsf(change[i]);
}

bool scree_refine(const scree_erosion *e, const scree_legacy *legacy, bool keeps_mass)
{
    const scree_terrain *t = e->terrain, *coarse = &legacy->terrain;
    const refining r = {e, e->spare[0], e->spare[1], scree_terrain_layer(t, sizeof(float))};
    if (!r.change || !enlarge(coarse, legacy->original, t, e->spare[0]) ||
        !enlarge(coarse, coarse->ground, t, e->spare[1]) ||
        !scree_terrain_regrid(coarse, legacy->sediment, t, e->sediment) || !scree_terrain_sweep(t, find_change, &r))
        return false;
    if (keeps_mass)
        balance(t, r.change);
    for (int32_t i = 0; i < t->count; i++) {
        t->ground[i] += r.change[i];
        e->sediment[i] = scree_maxf(r.change[i], e->sediment[i]);
    }
    return true;
}
