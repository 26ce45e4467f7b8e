/* Hydraulic erosion on a grid (Musgrave, Kolb and Mace, 1989). At each iteration rain falls on every sample, and the
 * water moves on to the lower neighbours, most of it down the steepest slopes. It can carry a load in proportion to its
 * slope and its amount: with less it dissolves ground, and with more it deposits. What it still carries at
 * the end is laid down where it is, so no mass is lost. */

#include "core/maths.h"
#include "step/erosion/erosion.h"

#include <string.h>

typedef struct {
    float *ground, *sediment;
    float *before;               /* the ground that the water is moving over */
    float *water, *load;         /* in rainfalls, and in the field's units */
    float *water_out, *load_out; /* what leaves, for each unit of a neighbour's pull */
    float steepness, sea, capacity, settling;
} runoff;

#define EVAPORATION 0.03F /* of the water, at each iteration; in the sea, half of it is lost */
#define DISSOLVING 0.03F  /* of the capacity that is unused */
#define GULLIES 512       /* samples across the grid that rain works hardest on: a coarse one it would only blur */
#define SPATE 200         /* the rainfalls beyond which more water carries little more */

static inline float pull_of(float slope)
{
    const float down = scree_clampf(slope, 0, 1e6F);
    return down * down;
}

static void exchange(const void *data, int64_t first, int64_t last, scree_around around)
{
    const runoff r = *(const runoff *)data;
    SCREE_INDEPENDENT
    for (int64_t i = first; i < last; i++) {
        float pull = 0, drop = 0;
        for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
            const float fall = (r.before[i] - r.before[i + around.to[k]]) * SCREE_NEARNESS[k];
            pull += pull_of(fall * r.steepness);
            drop = scree_maxf(fall, drop);
        }
        const float water = r.before[i] > r.sea ? r.water[i] * (1 - EVAPORATION) + 1 : r.water[i] / 2;
        const float room = r.capacity * drop * water / (1 + water / SPATE) - r.load[i];
        const float taken = room > 0 ? scree_minf(room * DISSOLVING, drop / 2) : room * r.settling;
        const float load = r.load[i] + taken;
        const bool moves = pull > 1e-20F;
        scree_lay(&r.ground[i], &r.sediment[i], -taken);
        r.water_out[i] = moves ? water / pull : 0;
        r.load_out[i] = moves ? load / pull : 0;
        r.load[i] = moves ? 0 : load;
    }
}

static void gather(const void *data, int64_t first, int64_t last, scree_around around)
{
    const runoff r = *(const runoff *)data;
    SCREE_INDEPENDENT
    for (int64_t i = first; i < last; i++) {
        float water = 0, load = r.load[i];
        for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
            const int64_t from = i + around.to[k];
            const float pull = pull_of((r.before[from] - r.before[i]) * SCREE_NEARNESS[k] * r.steepness);
            water += pull * r.water_out[from];
            load += pull * r.load_out[from];
        }
        r.water[i] = water;
        r.load[i] = load;
    }
}

/* Fresh sediment is slack, and spreads into fans. */
static bool slump(const scree_erosion *e)
{
    return scree_slide(e, 0.02F * scree_minf(e->strength, 1), 0.7F * scree_minf(e->strength, 1));
}

/* The storm dies down over the last quarter of the iterations, so that little is left to lay down at the end. */
static bool rain(const scree_erosion *e, runoff *r)
{
    const scree_terrain *t = e->terrain;
    const float fineness = (float)t->width / GULLIES;
    const float capacity = 0.2F * e->strength * scree_minf(fineness * sqrtf(fineness), 1 / fineness);
    for (int64_t i = 0; i < e->iterations; i++) {
        r->capacity = capacity * scree_minf(4 * (1 - (float)i / (float)e->iterations), 1);
        memcpy(r->before, t->ground, (size_t)t->count * sizeof(float));
        if (!scree_terrain_sweep(t, exchange, r) || !scree_terrain_sweep(t, gather, r) || !slump(e))
            return false;
        scree_terrain_progress(t, (double)i / (double)e->iterations);
    }
    return true;
}

bool scree_erode_hydraulic(const scree_erosion *e)
{
    const scree_terrain *t = e->terrain;
    runoff r = {
        t->ground, e->sediment, e->spare[0], .steepness = t->steepness, .sea = t->sea, .settling = 0.4F * e->deposit};
    float **layers[] = {&r.water, &r.load, &r.water_out, &r.load_out};
    for (size_t i = 0; i < SCREE_COUNT(layers); i++)
        *layers[i] = scree_terrain_layer(t, sizeof(float));
    if (t->arena->failed || !rain(e, &r))
        return false;
    for (int32_t i = 0; i < t->count; i++)
        scree_lay(&t->ground[i], &e->sediment[i], r.load[i]);
    for (int i = 0; i < 8; i++)
        if (!slump(e))
            return false;
    return true;
}
