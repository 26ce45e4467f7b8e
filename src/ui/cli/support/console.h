/* The user's side of a command: messages, the progress bar, and Ctrl-C. */

#ifndef CLI_SUPPORT_CONSOLE_H
#define CLI_SUPPORT_CONSOLE_H

#include "host/thread_pool.h"
#include "run/run.h"
#include "rundir/record.h"

/* From here on SIGINT, SIGTERM and SIGHUP ask the work to stop, and do not end the process. */
void console_catch_signals(void);

/* The signal that came, or 0. */
int console_signal(void);

/* A pool whose work stops on such a signal. */
pool *console_pool(scree_error *error);

/* A line on standard error, made safe for a terminal. */
SCREE_PRINTF(1, 2) void console_say(const char *format, ...);

/* Sends what standard output holds. False if any of it has been lost, now or before, unless its reader has left. */
bool console_flush(scree_error *error);

/* A JSON value as a line of standard output. Takes the value, which is NULL if memory was short. */
bool console_json(json_t *value, scree_error *error);

/* "1 frame", "2 frames" */
scree_short_text console_count(int64_t count, const char *noun);

/* A progress bar on standard error, if that is a terminal. It starts with only its label set. */
typedef struct bar {
    const char *label;
    double drawn; /* when, by the progress's clock; 0 if it is not on the screen */
} bar;

void bar_draw(bar *b, const run_progress *progress);

/* The same for work of so many samples that goes at an even pace. */
void bar_draw_share(bar *b, double share, double seconds, double samples);
void bar_clear(bar *b);

#endif
