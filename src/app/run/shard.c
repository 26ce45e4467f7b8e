#include "run/shard.h"

#include <math.h>

/* The first frame of a shard. The sums are made in one order and from the profile alone, so that every host agrees. */
static int64_t boundary(const batch *b, int64_t index, int64_t count)
{
    if (index >= count)
        return b->total.frames;
    double wanted = b->total.work * (double)index / (double)count, before = 0;
    int64_t first = 0;
    for (const cost *c = b->costs; c < b->costs + b->sweep.points; first += c++->frames) {
        double whole = c->work * (double)c->frames;
        if (wanted < before + whole) {
            int64_t unit = c->replays ? c->frames : 1;
            return first + scree_min(unit * llround((wanted - before) / (c->work * (double)unit)), c->frames);
        }
        before += whole;
    }
    return first;
}

shard shard_of(const batch *b, int64_t index, int64_t count)
{
    shard s = {boundary(b, index, count), boundary(b, index + 1, count)};
    int64_t first = 0;
    for (const cost *c = b->costs; c < b->costs + b->sweep.points; first += c++->frames) {
        double frames = (double)scree_max(0, scree_min(s.last, first + c->frames) - scree_max(s.first, first));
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
