/* Fluvial erosion. A stream lowers its bed at a rate of slope times the root of its flow: the stream power law. Each
 * pass is implicit, from the outlets upstream (Braun and Willett, 2013), so it is stable however long its time. A
 * stream also drops some of what was worn away above it (Davy and Lague, 2009) and planes its banks, and between
 * streams the soil creeps. */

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
    float *weakness; /* of the rock, times the time of a pass */
    float *worn;     /* in the last pass */
    float base;      /* the level that streams beyond the edge run down to */
    float summit;
    float time; /* of a pass */
} streams;

#define WIDEST 30.0F /* the root of a flow, in samples, beyond which a stream is the business of a coarser grid */

static void find_extremes(streams *s)
{
    const scree_terrain *t = s->erosion->terrain;
    float low = INFINITY, high = -INFINITY;
    for (int32_t i = 0; i < t->count; i++) {
        low = scree_minf(t->ground[i], low);
        high = scree_maxf(t->ground[i], high);
    }
    s->base = scree_maxf(low, t->sea);
    s->summit = high;
}

/* High ground is the harder rock, which is why it is high: so peaks stand while lowlands open out. */
static void lay_rock(const void *data, int64_t first, int64_t last, scree_around around)
{
    (void)around;
    const streams *s = data;
    const scree_terrain *t = s->erosion->terrain;
    for (int32_t i = (int32_t)first; i < last; i++) {
        const float height = scree_clampf((t->ground[i] - s->base) / (s->summit - s->base), 0, 1);
        const float noise = scree_terrain_noise(t, 7, i) + scree_terrain_noise(t, t->width / 5 + 1, i);
        const float patchy = 0.5F + 0.55F * noise;
        s->weakness[i] = s->time * patchy * patchy / (0.55F + height);
    }
}

/* What reaches each sample from upstream. */
static bool carry(const streams *s, float *load)
{
    const scree_terrain *t = s->erosion->terrain;
    memset(load, 0, (size_t)t->count * sizeof *load);
    for (int32_t place = t->count; place-- > 0;) {
        if (!scree_terrain_go_on(t, place))
            return false;
        const int32_t i = s->drainage.order[place], next = s->drainage.receiver[i];
        if (next != i)
            load[next] += scree_maxf(load[i] + s->worn[i], 0);
    }
    return true;
}

/* With the ground downstream already at `below`: change = power * (below - ground - change) + what is dropped. A stream
 * stops cutting at a grade that falls as it grows. One that leaves the land is taken to reach the base a quarter of the
 * width further on. */
static float incision(const streams *s, int32_t index, float load)
{
    const scree_terrain *t = s->erosion->terrain;
    const int32_t next = s->drainage.receiver[index], way = abs(next - index);
    const bool leaves = way == 0 || isnan(t->ground[next]);
    const bool straight = way == 1 || way % t->width == 0;
    const float distance = leaves ? (float)t->width / 4 : straight ? 1 : 1 / SCREE_NEARNESS[4];
    const float size = sqrtf(s->flow[index]) * (float)t->width;
    const float power = s->weakness[index] * scree_maxf(size - (leaves ? 3 : 0.5F), 0) / (1 + size / WIDEST) / distance;
    const float grade = 0.25F * t->span / (float)t->width / sqrtf(sqrtf(1000 * s->flow[index] + 0.1F));
    const float fall = t->ground[index] - (leaves ? s->base : scree_maxf(t->ground[next], t->sea));
    const float excess = scree_minf(fall, scree_maxf(fall - grade * distance, 0));
    const float change = (s->erosion->deposit * load / (size * size) - power * excess) / (1 + power);
    return change > 0 ? change * s->erosion->deposit : change;
}

/* A river's level and the height of its banks. Its tributaries inherit them for as long as they lie lower than that. */
typedef struct {
    float *level, *banks;
} plains;

static float planation(const streams *s, plains p, int32_t index, float rate)
{
    const scree_terrain *t = s->erosion->terrain;
    const int32_t next = s->drainage.receiver[index];
    const float own = 0.15F * t->span * s->erosion->deposit * sqrtf(sqrtf(s->flow[index]));
    p.level[index] = t->ground[index];
    p.banks[index] = t->ground[next] > t->sea ? own : 0;
    if (!(p.banks[next] > 1.5F * own && t->ground[index] < p.level[next] + p.banks[next]))
        return 0;
    p.level[index] = p.level[next] + 0.1F * t->span / (float)t->width;
    p.banks[index] = 0.99F * p.banks[next];
    const float above = scree_maxf(t->ground[index] - p.level[index], 0), near = 1 - above / p.banks[index];
    return -rate * above * near * near;
}

/* Upstream from the outlets. The layer of loads becomes that of levels as it is used. */
static bool incise(const streams *s, float planing)
{
    const scree_erosion *e = s->erosion;
    const scree_terrain *t = e->terrain;
    const plains p = {e->spare[0], e->spare[1]};
    if (!carry(s, p.level))
        return false;
    for (int32_t place = 0; place < t->count; place++) {
        if (!scree_terrain_go_on(t, place))
            return false;
        const int32_t i = s->drainage.order[place];
        s->worn[i] = p.banks[i] = 0;
        if (!(t->ground[i] > t->sea))
            continue;
        s->worn[i] = -incision(s, i, p.level[i]);
        scree_lay(&t->ground[i], &e->sediment[i], -s->worn[i]);
        scree_lay(&t->ground[i], &e->sediment[i], planation(s, p, i, planing));
    }
    return true;
}

static bool creep(const scree_erosion *e, float amount)
{
    const int64_t slides = 1 + (int64_t)amount;
    for (int64_t i = 0; i < slides; i++)
        if (!scree_slide(e, amount / (float)slides, 0))
            return false;
    return true;
}

/* A fine grid has only to etch the slopes that it is given, so it takes less time, in fewer passes. */
bool scree_erode_fluvial(const scree_erosion *e)
{
    const scree_terrain *t = e->terrain;
    const int64_t passes = scree_ceil_div(e->iterations * SCREE_COARSEST, scree_clamp_int(t->width, 128, 640));
    const float age = e->strength * (float)e->iterations / 40, spread = e->softness * (float)t->width;
    const float coarseness = sqrtf(SCREE_COARSEST / (float)scree_clamp_int(t->width, SCREE_COARSEST, 512));
    streams s = {e, .flow = scree_terrain_layer(t, sizeof(float))};
    s.weakness = scree_terrain_layer(t, sizeof(float));
    s.worn = scree_terrain_layer(t, sizeof(float));
    s.time = 1.4F * coarseness * age / (float)passes;
    find_extremes(&s);
    if (!scree_drainage_start(&s.drainage, t) || !scree_terrain_sweep(t, lay_rock, &s))
        return false;
    for (int64_t i = 0; i < passes; i++) {
        if (!scree_drain(&s.drainage, t, t->ground, scree_hash(t->seed, (uint64_t)i)) ||
            !scree_drainage_flow(&s.drainage, t, s.flow) || !incise(&s, scree_minf(0.7F * s.time, 1)) ||
            !creep(e, (1.5F * coarseness * coarseness + 0.15F + spread * spread) * scree_minf(age, 2) / (float)passes))
            return false;
        scree_terrain_progress(t, (double)(i + 1) / (double)passes);
    }
    return true;
}
