#include "tui/shell/playback.h"

#include "host/thread_pool.h"

static const double FRAME_SECONDS = 1.0 / 12;

void playback_start(playback *player, workstation *w)
{
    *player = (playback){.workstation = w};
    uv_timer_init(w->loop, &player->timer);
}

void playback_set(playback *player, bool playing)
{
    player->playing = playing;
    player->marked = false;
    player->frame_time = monotonic_seconds();
}

/* One advance is at most a quarter of the sequence, or a short loop could seem to stand still or run backwards. */
int64_t playback_advance(playback *player, int64_t count)
{
    link_pacing *link = &player->workstation->link;
    if (count <= 1)
        player->playing = false;
    if (!player->playing)
        return 0;
    if (!player->marked)
        link_pacing_mark_frame(link);
    player->marked = true;
    if (!link_pacing_is_clear(link) ||
        !workstation_is_due(player->workstation, &player->timer, player->frame_time + FRAME_SECONDS))
        return 0;
    int64_t frames_due = (int64_t)((monotonic_seconds() - player->frame_time) / FRAME_SECONDS);
    player->frame_time += (double)frames_due * FRAME_SECONDS;
    player->marked = false;
    return scree_clamp_int(frames_due, 1, scree_max(count / 4, 1));
}
