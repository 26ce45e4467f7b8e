#include "run/meter.h"

static void pass_loop(void *context, int64_t parts, scree_task *task, void *data)
{
    const scree_host *inner = ((gauge *)context)->inner;
    inner->parallel(inner->context, parts, task, data);
}

static bool pass_question(void *context)
{
    const scree_host *inner = ((gauge *)context)->inner;
    return inner->cancelled(inner->context);
}

static void reach(void *context, double share)
{
    gauge *g = context;
    if (share > g->reached) {
        stake_done(stake_part(g->stake, share - g->reached));
        g->reached = share;
    }
}

void gauge_start(gauge *g, const scree_host *inner)
{
    *g = (gauge){
        {inner && inner->parallel ? pass_loop : NULL, inner && inner->cancelled ? pass_question : NULL, reach, g},
        inner};
}

void gauge_next(gauge *g, stake next)
{
    reach(g, 1);
    g->stake = next;
    g->reached = 0;
}
