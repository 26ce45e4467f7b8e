/* What a command shows and hears while it works: messages, the progress bar, and Ctrl-C. */

#ifndef CLI_SUPPORT_CONSOLE_H
#define CLI_SUPPORT_CONSOLE_H

#include "host/thread_pool.h"
#include "run/run.h"
#include "rundir/record.h"

/* From here on SIGINT, SIGTERM and SIGHUP ask the work to stop, and do not end the process. */
void console_catch_signals(void);

/* The number of the last such signal, or 0 if there has been none. */
int console_signal(void);

/* A pool whose work stops on such a signal. */
pool *console_pool(scree_error *error);

/* Prints a line on standard error, escaped for a terminal. */
SCREE_PRINTF(1, 2) void console_say(const char *format, ...);

/* Says each of some lines as a warning. */
void console_warn(const scree_buffer *lines);

/* Flushes standard output. Fails if this or any earlier write has failed, unless that was because the reader closed the
 * pipe. */
bool console_flush(scree_error *error);

/* Prints a JSON value as one line of standard output, and frees it. A NULL value is reported as a lack of memory. */
bool console_json(json_t *value, scree_error *error);

/* A count with its noun: "1 frame", "2 frames". */
scree_short_text console_count(int64_t count, const char *noun);

/* A progress bar on standard error, if that is a terminal. It starts with only its label set. */
typedef struct progress_bar {
    const char *label;
    double drawn; /* the progress's `seconds` when it was last drawn; 0 if it is not on the screen */
} progress_bar;

void progress_bar_draw(progress_bar *b, const run_progress *progress);

/* Draws the bar for a `share` of `samples` done in `seconds`, estimating the rate and the time left at an even pace. */
void progress_bar_draw_share(progress_bar *b, double share, double seconds, double samples);
void progress_bar_clear(progress_bar *b);

#endif
