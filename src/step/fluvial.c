/* Fluvial erosion by the stream power law: a stream lowers its bed at a rate of slope times the root of its flow. Each
 * iteration is implicit, from the outlets upstream (Braun and Willett, 2013), so it is stable however long its time. */

#include "core/hash.h"
#include "core/maths.h"
#include "step/drainage.h"
#include "step/erosion.h"
#include <stdlib.h>

typedef struct {
    const scree_erosion *erosion;
    scree_drainage drainage;
    float *flow, *spare;
    float time; /* of one iteration */
    float base; /* the level that streams beyond the edge run down to */
} streams;

static bool incise(const streams *s)
{
    const scree_terrain *t = s->erosion->terrain;
    float *ground = t->ground, *sediment = s->erosion->sediment;
    const float cap = 30, silt = 0.5F * s->erosion->deposit;
    for (int32_t place = 0; place < t->count; place++) {
        if (!scree_terrain_go_on(t, place))
            return false;
        const int32_t i = s->drainage.order[place], next = s->drainage.receiver[i], way = abs(next - i);
        if (!(ground[i] > t->sea) || isnan(ground[next]))
            continue;
        const float nearness = way == 0 ? 4 / (float)t->width : way == 1 || way == t->width ? 1 : SCREE_NEARNESS[4];
        const float size = sqrtf(s->flow[i]) * (float)t->width;
        const float power = s->time * size * cap / (size + cap) * nearness;
        const float below = way == 0 ? s->base : scree_maxf(ground[next], t->sea);
        float change = (below - ground[i]) * power / (1 + power);
        change *= change > 0 ? silt : 1;
        ground[i] += change;
        sediment[i] = scree_maxf(sediment[i] + change, 0);
    }
    return true;
}

bool scree_erode_fluvial(const scree_erosion *e)
{
    const scree_terrain *t = e->terrain;
    const int64_t iterations = scree_ceil_div(e->iterations * 128, scree_bound(t->width, 128, 1024));
    streams s = {e, .time = 0.8F * e->strength / (float)iterations, .base = INFINITY};
    s.flow = scree_terrain_layer(t, sizeof(float));
    s.spare = scree_terrain_layer(t, sizeof(float));
    if (!scree_drainage_start(&s.drainage, t))
        return false;
    for (int32_t i = 0; i < t->count; i++)
        s.base = scree_minf(t->ground[i], s.base);
    s.base = scree_maxf(s.base, t->sea);
    const float spread = e->softness * (float)t->width;
    const float creep = scree_minf((0.5F + spread * spread) / (float)iterations, 1);
    for (int64_t i = 0; i < iterations; i++) {
        if (!scree_drain(&s.drainage, t, t->ground, scree_hash(t->seed, (uint64_t)i)) ||
            !scree_drainage_flow(&s.drainage, t, s.flow) || !incise(&s) || !scree_slide(e, creep, s.spare))
            return false;
        scree_terrain_progress(t, (double)i / (double)iterations);
    }
    return true;
}
