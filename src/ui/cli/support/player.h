/* Pictures on standard output. A terminal has a sequence played in place; anything else gets its first frame. */

#ifndef CLI_SUPPORT_PLAYER_H
#define CLI_SUPPORT_PLAYER_H

#include "cli/support/command.h"
#include "host/thread_pool.h"
#include "preview/frame_source.h"
#include "term/mode.h"

typedef struct player {
    frame_source frames; /* with its box set, for the caller to load */
    pool *pool;
    term_mode mode;
    int64_t fps;
    bool loops;
} player;

/* Reads --mode, --cells, --fps and --loop. Either way the player is to be closed. */
bool player_open(player *p, const arguments *a, scree_error *error);
bool player_play(player *p, scree_error *error);
void player_close(player *p);

/* All three for a plan. */
bool play_plan(const arguments *a, const scree_plan *plan, scree_error *error);

#endif
