/* Thermal erosion (Musgrave, Kolb and Mace, 1989). A sample that is steeper than the angle of repose sheds some of the
 * excess to its lower neighbours. Both samples of a pair work out the same amount, so no mass is lost. The slope is
 * that of the whole gradient: judging each neighbour alone would leave pyramids of eight faces where there should be
 * cones. */

#include "core/maths.h"
#include "step/erosion/erosion.h"

/* Ground that has begun to slide aims for this share of the slope of repose, so it comes to rest under the angle and
 * does not just approach it. */
#define RUNOUT 0.8F
#define MAX_SLOPE 1e9F /* keeps squared slopes finite */

/* The weights of the isotropic Laplacian. They sum to less than 1 over the eight neighbours, so sliding is stable. */
#define SIDE_WEIGHT 0.16F
#define CORNER_WEIGHT 0.04F

/* A level n times narrower than FULL_WIDTH has n times the iterations, up to MAX_REPEATS times. */
enum { FULL_WIDTH = 1024, MAX_REPEATS = 8 };

typedef struct {
    const scree_erosion *erosion;
    float creep, slump;
} sliding;

/* The first half of an iteration: finds each sample's looseness, from 0 to 1, and saves its height. */
static void find_looseness(const void *data, int64_t first, int64_t last, scree_neighbours neighbours)
{
    const sliding *s = data;
    const scree_erosion e = *s->erosion;
    const float *ground = e.terrain->ground, steepness = e.terrain->steepness, creep = s->creep;
    float *before = e.scratch[0], *looseness = e.scratch[1];
    const float slump = s->slump * steepness;
    SCREE_INDEPENDENT_LOOP
    for (int64_t i = first; i < last; i++) {
        float falls[SCREE_SIDE_NEIGHBOURS];
        for (int k = 0; k < SCREE_SIDE_NEIGHBOURS; k++)
            falls[k] = scree_clampf((ground[i] - ground[i + neighbours.offset[k]]) * steepness, 0, MAX_SLOPE);
        const float x = scree_maxf(falls[0], falls[1]), y = scree_maxf(falls[2], falls[3]);
        const float slope = sqrtf(x * x + y * y), excess = slope > e.repose ? 1 - RUNOUT * e.repose / slope : 0;
        looseness[i] = scree_clampf(scree_maxf(excess, slump * e.sediment[i]), creep, 1);
        before[i] = ground[i];
    }
}

/* The second half: material moves down between each pair of neighbours, in proportion to the difference in height and
 * to the looseness of the higher one. */
static void move_material(const void *data, int64_t first, int64_t last, scree_neighbours neighbours)
{
    const scree_erosion e = *((const sliding *)data)->erosion;
    const float *before = e.scratch[0], *looseness = e.scratch[1];
    float *ground = e.terrain->ground;
    SCREE_INDEPENDENT_LOOP
    for (int64_t i = first; i < last; i++) {
        float gain = 0;
        for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
            const float rise = before[i + neighbours.offset[k]] - before[i];
            const float moved =
                scree_maxf(rise, 0) * looseness[i + neighbours.offset[k]] + scree_minf(rise, 0) * looseness[i];
            gain += moved * (k < SCREE_SIDE_NEIGHBOURS ? SIDE_WEIGHT : CORNER_WEIGHT);
        }
        scree_change_ground(&ground[i], &e.sediment[i], gain);
    }
}

bool scree_thermal_iteration(const scree_erosion *e, float creep, float slump)
{
    const sliding s = {e, creep, slump};
    return scree_terrain_apply(e->terrain, find_looseness, &s) && scree_terrain_apply(e->terrain, move_material, &s);
}

/* Long slopes settle on the coarse grids, where iterations are cheap, so those have more. */
bool scree_erode_thermal(const scree_erosion *e)
{
    const int64_t slides = e->iterations * scree_clamp_int(FULL_WIDTH / e->terrain->width, 1, MAX_REPEATS);
    for (int64_t i = 0; i < slides; i++) {
        if (!scree_thermal_iteration(e, 0, 0))
            return false;
        scree_terrain_progress(e->terrain, (double)i / (double)slides);
    }
    return true;
}

/* Lowers a sample to what its neighbours can support, and says whether that changed it. */
static bool limit_height(const scree_terrain *t, float *heights, int32_t index, float limit)
{
    const scree_neighbours *neighbours = scree_terrain_neighbours(t, index);
    float most = INFINITY;
    for (int k = 0; k < SCREE_NEIGHBOURS; k++)
        most = scree_minf(heights[index + neighbours->offset[k]] + limit / SCREE_INVERSE_DISTANCE[k], most);
    if (!(heights[index] > most))
        return false;
    heights[index] = most;
    return true;
}

/* The highest surface under `sign` times the ground that has no slope over the angle of repose, or NULL with the error
 * set. Passes go forwards and backwards in turn: two are enough unless a slope bends round a void or across a seam. */
static float *stable_envelope(const scree_erosion *e, float sign)
{
    const scree_terrain *t = e->terrain;
    float *heights = scree_terrain_array(t, sizeof *heights);
    if (!heights)
        return NULL;
    for (int32_t i = 0; i < t->count; i++)
        heights[i] = sign * t->ground[i];
    for (bool changed = true, forwards = true; changed; forwards = !forwards) {
        changed = false;
        for (int32_t i = 0; i < t->count; i++) {
            if (!scree_terrain_check_cancel(t, i))
                return NULL;
            changed |= limit_height(t, heights, forwards ? i : t->count - 1 - i, e->repose / t->steepness);
        }
    }
    return heights;
}

static double mass_of(const scree_terrain *t, const float *heights)
{
    double mass = 0;
    for (int32_t i = 0; i < t->count; i++)
        mass += isnan(heights[i]) ? 0 : (double)heights[i];
    return mass;
}

/* Sliding never quite removes every steep slope. Any blend of the stable surfaces just under and just over the ground
 * is stable too, so this takes the blend that has the ground's mass. */
bool scree_enforce_repose(const scree_erosion *e)
{
    const scree_terrain *t = e->terrain;
    const float *under = stable_envelope(e, 1), *negated_over = under ? stable_envelope(e, -1) : NULL;
    if (!negated_over)
        return false;
    const double mass = mass_of(t, t->ground), least = mass_of(t, under), most = -mass_of(t, negated_over);
    const float share = most > least ? (float)scree_clamp((mass - least) / (most - least), 0, 1) : 0;
    for (int32_t i = 0; i < t->count; i++)
        scree_change_ground(&t->ground[i], &e->sediment[i],
                            scree_mix(under[i], -negated_over[i], share) - t->ground[i]);
    return true;
}
