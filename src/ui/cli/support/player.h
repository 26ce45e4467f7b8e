/* Draws pictures on standard output. On a terminal a sequence is played in place; a file or a pipe gets only its first
 * frame. */

#ifndef CLI_SUPPORT_PLAYER_H
#define CLI_SUPPORT_PLAYER_H

#include "cli/support/command.h"
#include "host/thread_pool.h"
#include "preview/frame_source.h"
#include "term/mode.h"

typedef struct player {
    frame_source frames; /* player_open sets its size, and the caller then loads it */
    pool *pool;
    term_mode mode;
    int64_t fps;
    bool loops;
} player;

/* Reads --mode, --cells, --fps and --loop. Close the player even if this fails. */
bool player_open(player *p, const arguments *a, scree_error *error);
bool player_play(player *p, scree_error *error);
void player_close(player *p);

/* Opens a player, plays a plan's frames, and closes it. */
bool player_play_plan(const arguments *a, const scree_plan *plan, scree_error *error);

#endif
