/* Other programs. No shell stands between, so every word arrives as it is. */

#ifndef QUEUE_SPAWN_H
#define QUEUE_SPAWN_H

#include "core/buffer.h"

/* Adds a word, with its NUL, to a command. */
SCREE_PRINTF(2, 3) void spawn_add_argument(scree_buffer *command, const char *format, ...);

/* Runs a command to its end in a session of its own, and appends what it prints. If it fails, the error has what it
 * said. */
bool spawn_run(const scree_buffer *command, scree_buffer *output, scree_error *error);

/* This program's file. The caller frees it; NULL when memory is short. */
char *spawn_own_path(void);

#endif
