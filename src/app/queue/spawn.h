/* Running other programs. No shell is involved, so arguments need no quoting. */

#ifndef QUEUE_SPAWN_H
#define QUEUE_SPAWN_H

#include "core/buffer.h"

/* Appends an argument to a command, which is a buffer of NUL-terminated strings with the program's name first. */
SCREE_PRINTF(2, 3) void spawn_add_argument(scree_buffer *command, const char *format, ...);

/* Runs a command in a session of its own, waits for it, and appends its standard output unless `output` is NULL. If it
 * fails, the error quotes its standard error. */
bool spawn_run(const scree_buffer *command, scree_buffer *output, scree_error *error);

/* The path of this program's executable, or NULL when memory is short. The caller frees it. */
char *spawn_own_path(void);

#endif
