#include "tui/shell/playback.h"

#include "host/thread_pool.h"

static const double FRAME_SECONDS = 1.0 / 12;

void playback_start(playback *p, workstation *w)
{
    *p = (playback){.workstation = w};
    uv_timer_init(w->loop, &p->timer);
}

void playback_set(playback *p, bool playing)
{
    p->playing = playing;
    p->sent = false;
    p->due = pool_clock();
}

/* A leap is at most a quarter of the way round, or a short loop could seem to stand still or run backwards. */
int64_t playback_advance(playback *p, int64_t count)
{
    pace *link = &p->workstation->pace;
    p->playing &= count > 1;
    if (!p->playing)
        return 0;
    if (!p->sent)
        pace_mark(link);
    p->sent = true;
    if (!pace_is_clear(link) || !workstation_is_due(p->workstation, &p->timer, p->due + FRAME_SECONDS))
        return 0;
    int64_t beats = (int64_t)((pool_clock() - p->due) / FRAME_SECONDS);
    p->due += (double)beats * FRAME_SECONDS;
    p->sent = false;
    return scree_clamp_int(beats, 1, scree_max(count / 4, 1));
}
