/* Hydraulic erosion on a grid (Musgrave, Kolb and Mace, 1989). At each iteration rain falls on every sample, and the
 * water moves on to the lower neighbours, most of it down the steepest slopes. It can carry a load in proportion to its
 * slope and its amount: with less it dissolves ground, and with more it deposits. What it still carries at
 * the end is laid down where it is, so no mass is lost. */

#include "core/maths.h"
#include "step/erosion/erosion.h"

#include <string.h>

typedef struct {
    float *ground, *sediment;
    float *before;               /* the ground at the start of the iteration */
    float *water;                /* in units of one iteration's rain */
    float *load;                 /* the sediment that the water carries, in the field's units */
    float *water_out, *load_out; /* what leaves a sample, divided by the sum of its neighbours' weights */
    float steepness, sea;
    float capacity; /* the load that a unit of water can carry down a unit drop */
    float settling; /* the share of an excess load that is deposited in one iteration */
} runoff;

#define EVAPORATION 0.03F    /* the share of the water that is lost at each iteration on land; in the sea it is half */
#define DISSOLVING 0.03F     /* the share of the unused capacity that is taken from the ground at each iteration */
#define PEAK_WIDTH 512       /* the width of the level that rain erodes most; it would only blur a coarse one */
#define SATURATION_WATER 200 /* the amount of water beyond which more carries little more load */
#define MAX_SLOPE 1e6F       /* keeps sums of squared slopes finite */
#define MIN_WEIGHT 1e-20F    /* with less than this in all, a sample has no way down */
#define FINAL_SLUMPS 8       /* these spread the load that is deposited at the end */

/* Water is shared among the lower neighbours in proportion to the square of the slope down to each. */
static inline float flow_weight(float slope)
{
    const float down = scree_clampf(slope, 0, MAX_SLOPE);
    return down * down;
}

/* The first half of an iteration: rain falls, the water dissolves or deposits, and each sample works out what leaves
 * it. */
static void erode_and_deposit(const void *data, int64_t first, int64_t last, scree_neighbours neighbours)
{
    const runoff r = *(const runoff *)data;
    SCREE_INDEPENDENT_LOOP
    for (int64_t i = first; i < last; i++) {
        float weight = 0, drop = 0;
        for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
            const float fall = (r.before[i] - r.before[i + neighbours.offset[k]]) * SCREE_INVERSE_DISTANCE[k];
            weight += flow_weight(fall * r.steepness);
            drop = scree_maxf(fall, drop);
        }
        const float water = r.before[i] > r.sea ? r.water[i] * (1 - EVAPORATION) + 1 : r.water[i] / 2;
        const float spare_capacity = r.capacity * drop * water / (1 + water / SATURATION_WATER) - r.load[i];
        const float taken =
            spare_capacity > 0 ? scree_minf(spare_capacity * DISSOLVING, drop / 2) : spare_capacity * r.settling;
        const float load = r.load[i] + taken;
        const bool moves = weight > MIN_WEIGHT;
        scree_change_ground(&r.ground[i], &r.sediment[i], -taken);
        r.water_out[i] = moves ? water / weight : 0;
        r.load_out[i] = moves ? load / weight : 0;
        r.load[i] = moves ? 0 : load;
    }
}

/* The second half: each sample collects the water and load that its higher neighbours send. */
static void collect_inflow(const void *data, int64_t first, int64_t last, scree_neighbours neighbours)
{
    const runoff r = *(const runoff *)data;
    SCREE_INDEPENDENT_LOOP
    for (int64_t i = first; i < last; i++) {
        float water = 0, load = r.load[i];
        for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
            const int64_t from = i + neighbours.offset[k];
            const float weight = flow_weight((r.before[from] - r.before[i]) * SCREE_INVERSE_DISTANCE[k] * r.steepness);
            water += weight * r.water_out[from];
            load += weight * r.load_out[from];
        }
        r.water[i] = water;
        r.load[i] = load;
    }
}

/* Fresh sediment is loose, and spreads into fans. */
static bool slump(const scree_erosion *e)
{
    return scree_thermal_iteration(e, 0.02F * scree_minf(e->strength, 1), 0.7F * scree_minf(e->strength, 1));
}

/* The storm dies down over the last quarter of the iterations, so that little is left to lay down at the end. */
static bool rain(const scree_erosion *e, runoff *r)
{
    const scree_terrain *t = e->terrain;
    const float fineness = (float)t->width / PEAK_WIDTH;
    const float capacity = 0.2F * e->strength * scree_minf(fineness * sqrtf(fineness), 1 / fineness);
    for (int64_t i = 0; i < e->iterations; i++) {
        r->capacity = capacity * scree_minf(4 * (1 - (float)i / (float)e->iterations), 1);
        memcpy(r->before, t->ground, (size_t)t->count * sizeof(float));
        if (!scree_terrain_apply(t, erode_and_deposit, r) || !scree_terrain_apply(t, collect_inflow, r) || !slump(e))
            return false;
        scree_terrain_progress(t, (double)i / (double)e->iterations);
    }
    return true;
}

bool scree_erode_hydraulic(const scree_erosion *e)
{
    const scree_terrain *t = e->terrain;
    runoff r = {
        .ground = t->ground,
        .sediment = e->sediment,
        .before = e->scratch[0],
        .steepness = t->steepness,
        .sea = t->sea,
        .settling = 0.4F * e->deposit,
    };
    float **arrays[] = {&r.water, &r.load, &r.water_out, &r.load_out};
    for (size_t i = 0; i < SCREE_COUNT(arrays); i++)
        *arrays[i] = scree_terrain_array(t, sizeof(float));
    if (t->arena->failed || !rain(e, &r))
        return false;
    for (int32_t i = 0; i < t->count; i++)
        scree_change_ground(&t->ground[i], &e->sediment[i], r.load[i]);
    for (int i = 0; i < FINAL_SLUMPS; i++)
        if (!slump(e))
            return false;
    return true;
}
