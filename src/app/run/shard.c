#include "run/shard.h"

#include <math.h>

/* The first frame of a shard. The sums are made in one order and from the profile alone, so that every host agrees. */
static int64_t first_frame(const batch *b, int64_t index, int64_t count)
{
    if (index >= count)
        return b->total.frames;
    const double work_wanted = b->total.work * (double)index / (double)count;
    double work_before = 0;
    int64_t first = 0; /* the point's first frame */
    for (int64_t p = 0; p < b->sweep.points; p++) {
        const cost *c = &b->costs[p];
        const double point_work = c->work * (double)c->frames;
        if (work_wanted < work_before + point_work) {
            const int64_t together = c->replays ? c->frames : 1; /* frames that cannot be parted */
            const int64_t groups = llround((work_wanted - work_before) / (c->work * (double)together));
            return first + scree_min(groups * together, c->frames);
        }
        work_before += point_work;
        first += c->frames;
    }
    return first;
}

shard shard_of(const batch *b, int64_t index, int64_t count)
{
    shard s = {first_frame(b, index, count), first_frame(b, index + 1, count)};
    int64_t first = 0;
    for (int64_t p = 0; p < b->sweep.points; p++) {
        const cost *c = &b->costs[p];
        const int64_t overlap = scree_min(s.last, first + c->frames) - scree_max(s.first, first);
        const double frames = (double)scree_max(0, overlap);
        first += c->frames;
        s.work += frames * c->work;
        s.samples += frames * c->samples;
        s.least_disk += frames * c->least_disk / (double)c->frames;
    }
    return s;
}

int64_t shard_limit(const batch *b)
{
    int64_t most = 0;
    for (const cost *c = b->costs; c < b->costs + b->sweep.points; c++)
        most += c->replays ? 1 : c->frames;
    return most;
}
