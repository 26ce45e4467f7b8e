/* Fluvial erosion. A stream lowers its bed at a rate of slope times the square root of its flow: the stream power law.
 * Each pass is implicit, and goes upstream from the outlets (Braun and Willett, 2013), so it is stable for any time
 * step. A stream also deposits some of what was eroded upstream (Davy and Lague, 2009) and levels its banks into a
 * floodplain. Between streams the soil creeps. */

#include "core/hash.h"
#include "core/maths.h"
#include "step/erosion/erosion.h"
#include "step/hydrology/drainage.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const scree_erosion *erosion;
    scree_drainage drainage;
    float *flow;
    float *erodibility; /* of the rock, multiplied by the time step */
    float *eroded;      /* the depth that the last pass removed */
    float base_level;   /* the level that streams run down to beyond the edge */
    float summit;       /* the greatest height */
    float time_step;    /* of one pass */
} streams;

/* A stream's size is the square root of the number of samples that drain through it. Its power levels off beyond this
 * size, because larger streams have been carved on a coarser level. */
static const float SATURATION_SIZE = 30;

enum {
    DEFAULT_ITERATIONS = 40,
    ROCK_REGIONS = 7, /* cells across the coarse noise in the rock's erodibility */
    ROCK_CELL = 5,    /* samples across a cell of the fine noise */
    /* Between these widths the number of passes is inversely proportional to a level's width. */
    MAX_PASSES_WIDTH = 128,
    FEWEST_PASSES_WIDTH = 640,
    SHORTEST_TIME_WIDTH = 512, /* levels wider than this all erode for the same time */
};

static void find_extremes(streams *s)
{
    const scree_terrain *t = s->erosion->terrain;
    float low = INFINITY, high = -INFINITY;
    for (int32_t i = 0; i < t->count; i++) {
        low = scree_minf(t->ground[i], low);
        high = scree_maxf(t->ground[i], high);
    }
    s->base_level = scree_maxf(low, t->sea);
    s->summit = high;
}

/* Gives the rock a patchy erodibility. High ground is taken to be harder rock, so peaks stand while lowlands widen. */
static void set_erodibility(const void *data, int64_t first, int64_t last, scree_neighbours neighbours)
{
    (void)neighbours;
    const streams *s = data;
    const scree_terrain *t = s->erosion->terrain;
    for (int32_t i = (int32_t)first; i < last; i++) {
        const float height = scree_clampf((t->ground[i] - s->base_level) / (s->summit - s->base_level), 0, 1);
        const float noise =
            scree_terrain_noise(t, ROCK_REGIONS, i) + scree_terrain_noise(t, t->width / ROCK_CELL + 1, i);
        const float patchy = 0.5F + 0.55F * noise;
        s->erodibility[i] = s->time_step * patchy * patchy / (0.55F + height);
    }
}

/* Finds the load of sediment that reaches each sample: all that the last pass removed upstream of it. */
static bool accumulate_load(const streams *s, float *load)
{
    const scree_terrain *t = s->erosion->terrain;
    memset(load, 0, (size_t)t->count * sizeof *load);
    for (int32_t rank = t->count; rank-- > 0;) {
        if (!scree_terrain_check_cancel(t, rank))
            return false;
        const int32_t i = s->drainage.order[rank], next = s->drainage.receiver[i];
        if (next != i)
            load[next] += scree_maxf(load[i] + s->eroded[i], 0);
    }
    return true;
}

/* The distance from a sample to its receiver, in samples, given the difference of their indices. */
static float receiver_distance(const scree_terrain *t, int32_t index_step)
{
    const bool straight = index_step == 1 || index_step % t->width == 0;
    return straight ? 1 : 1 / SCREE_INVERSE_DISTANCE[SCREE_FIRST_CORNER];
}

/* The change in a sample's height in one pass. The receiver has its new height already, so this solves
 *
 *     change = power * (receiver's height - ground - change) + deposition
 *
 * A stream stops cutting once its slope is down to a grade, which is gentler for larger streams. One that leaves the
 * land is taken to reach the base level a quarter of the field's width further on. */
static float incision(const streams *s, int32_t index, float load)
{
    const scree_terrain *t = s->erosion->terrain;
    const int32_t next = s->drainage.receiver[index], index_step = abs(next - index);
    const bool leaves = index_step == 0 || isnan(t->ground[next]);
    const float distance = leaves ? (float)t->width / 4 : receiver_distance(t, index_step);
    const float size = sqrtf(s->flow[index]) * (float)t->width;
    const float least_size = leaves ? 3 : 0.5F; /* a smaller stream does not cut */
    const float power =
        s->erodibility[index] * scree_maxf(size - least_size, 0) / (1 + size / SATURATION_SIZE) / distance;
    const float grade = 0.25F * t->span / (float)t->width / sqrtf(sqrtf(1000 * s->flow[index] + 0.1F));
    const float fall = t->ground[index] - (leaves ? s->base_level : scree_maxf(t->ground[next], t->sea));
    const float excess = scree_minf(fall, scree_maxf(fall - grade * distance, 0));
    const float change = (s->erosion->deposit * load / (size * size) - power * excess) / (1 + power);
    return change > 0 ? change * s->erosion->deposit : change;
}

/* For each sample, the level of the floodplain that it belongs to and the height of that plain's banks. A tributary
 * inherits both from its river for as long as it lies below those banks. */
typedef struct {
    float *level, *banks;
} floodplains;

/* Lateral erosion: the change in height that lowers a sample towards its floodplain. It is 0 unless the receiver's
 * banks are half as high again as the sample's own. An inherited plain rises and narrows a little with each sample. */
static float lateral_erosion(const streams *s, floodplains p, int32_t index, float rate)
{
    const scree_terrain *t = s->erosion->terrain;
    const int32_t next = s->drainage.receiver[index];
    const float own_banks = 0.15F * t->span * s->erosion->deposit * sqrtf(sqrtf(s->flow[index]));
    p.level[index] = t->ground[index];
    p.banks[index] = t->ground[next] > t->sea ? own_banks : 0;
    if (!(p.banks[next] > 1.5F * own_banks && t->ground[index] < p.level[next] + p.banks[next]))
        return 0;
    p.level[index] = p.level[next] + 0.1F * t->span / (float)t->width;
    p.banks[index] = 0.99F * p.banks[next];
    const float above = scree_maxf(t->ground[index] - p.level[index], 0), closeness = 1 - above / p.banks[index];
    return -rate * above * closeness * closeness;
}

/* One pass, upstream from the outlets. To save memory, `level` first holds the loads, and each load is replaced by the
 * floodplain's level once it has been used. */
static bool incise(const streams *s, float lateral_rate)
{
    const scree_erosion *e = s->erosion;
    const scree_terrain *t = e->terrain;
    const floodplains p = {e->scratch[0], e->scratch[1]};
    if (!accumulate_load(s, p.level))
        return false;
    for (int32_t rank = 0; rank < t->count; rank++) {
        if (!scree_terrain_check_cancel(t, rank))
            return false;
        const int32_t i = s->drainage.order[rank];
        s->eroded[i] = p.banks[i] = 0;
        if (!(t->ground[i] > t->sea))
            continue;
        s->eroded[i] = -incision(s, i, p.level[i]);
        scree_change_ground(&t->ground[i], &e->sediment[i], -s->eroded[i]);
        scree_change_ground(&t->ground[i], &e->sediment[i], lateral_erosion(s, p, i, lateral_rate));
    }
    return true;
}

/* One slide can apply a creep of at most 1, so a larger amount is divided among several. */
static bool creep(const scree_erosion *e, float amount)
{
    const int64_t slides = 1 + (int64_t)amount;
    for (int64_t i = 0; i < slides; i++)
        if (!scree_thermal_iteration(e, amount / (float)slides, 0))
            return false;
    return true;
}

static bool run_pass(streams *s, uint64_t seed, float creep_amount)
{
    const scree_terrain *t = s->erosion->terrain;
    if (!scree_drainage_route(&s->drainage, t, t->ground, seed) || !scree_drainage_flow(&s->drainage, t, s->flow))
        return false;
    const float lateral_rate = scree_minf(0.7F * s->time_step, 1);
    return incise(s, lateral_rate) && creep(s->erosion, creep_amount);
}

/* A fine level has only to add small valleys to the slopes that it is given, so it erodes for less time, in fewer
 * passes. */
bool scree_erode_fluvial(const scree_erosion *e)
{
    const scree_terrain *t = e->terrain;
    const int64_t passes = scree_ceil_div(e->iterations * SCREE_COARSEST_WIDTH,
                                          scree_clamp_int(t->width, MAX_PASSES_WIDTH, FEWEST_PASSES_WIDTH));
    const float age = e->strength * (float)e->iterations / DEFAULT_ITERATIONS,
                creep_length = e->softness * (float)t->width;
    const float coarseness =
        sqrtf(SCREE_COARSEST_WIDTH / (float)scree_clamp_int(t->width, SCREE_COARSEST_WIDTH, SHORTEST_TIME_WIDTH));
    streams s = {e, .flow = scree_terrain_array(t, sizeof(float))};
    s.erodibility = scree_terrain_array(t, sizeof(float));
    s.eroded = scree_terrain_array(t, sizeof(float));
    s.time_step = 1.4F * coarseness * age / (float)passes;
    find_extremes(&s);
    if (!scree_drainage_allocate(&s.drainage, t) || !scree_terrain_apply(t, set_erodibility, &s))
        return false;
    const float creep_amount =
        (1.5F * coarseness * coarseness + 0.15F + creep_length * creep_length) * scree_minf(age, 2) / (float)passes;
    for (int64_t i = 0; i < passes; i++) {
        if (!run_pass(&s, scree_hash(t->seed, (uint64_t)i), creep_amount))
            return false;
        scree_terrain_progress(t, (double)(i + 1) / (double)passes);
    }
    return true;
}
