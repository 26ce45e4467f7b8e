#include "cli/support/console.h"

#include "format/support/file_writer.h"
#include "term/mode.h"
#include "term/text.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* In columns. A terminal narrower than MIN_COLUMNS_FOR_BAR gets the figures without the bar. */
enum { BAR_COLUMNS = 20, LABEL_COLUMNS = 20, MIN_COLUMNS_FOR_BAR = 72 };

static const double REDRAW_SECONDS = 0.1;

static atomic_int caught_signal;

static void on_signal(int number)
{
    caught_signal = number;
}

/* A signal that is already ignored, as SIGHUP is under nohup, stays ignored. */
void console_catch_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < SCREE_COUNT(numbers); i++) {
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(numbers[i], &(struct sigaction){.sa_handler = on_signal}, NULL);
    }
}

int console_signal(void)
{
    return caught_signal;
}

static bool should_continue(void *context)
{
    (void)context;
    return !caught_signal;
}

pool *console_pool(scree_error *error)
{
    return pool_new(should_continue, NULL, error);
}

void console_say(const char *format, ...)
{
    scree_buffer text = {0}, escaped = {0};
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    term_escape(scree_buffer_text(&text), &escaped);
    fprintf(stderr, "%s\n", text.failed || escaped.failed ? "out of memory" : scree_buffer_text(&escaped));
    scree_buffer_free(&text);
    scree_buffer_free(&escaped);
}

void console_warn(const scree_buffer *lines)
{
    for (const char *line = scree_buffer_text(lines); *line;) {
        const size_t length = strcspn(line, "\n");
        console_say("scree: warning: %.*s", (int)length, line);
        line += length + strspn(line + length, "\n");
    }
}

bool console_flush(scree_error *error)
{
    static int cause; /* the errno of a failed write, kept for later calls */
    if (fflush(stdout) != 0 || (ferror(stdout) && !cause))
        cause = errno;
    errno = cause;
    return !cause || cause == EPIPE || scree_path_error("write", "standard output", error);
}

bool console_json(json_t *value, scree_error *error)
{
    scree_buffer text = {0};
    record_write(value, &text);
    bool complete = !text.failed || scree_no_memory(error);
    if (complete)
        puts(text.data);
    scree_buffer_free(&text);
    json_decref(value);
    return complete;
}

scree_short_text console_count(int64_t count, const char *noun)
{
    return scree_short_printf("%lld %s%s", (long long)count, noun, count == 1 ? "" : "s");
}

/* Whether standard error is a terminal, and this process is not one of the shell's background jobs. */
static bool owns_terminal(void)
{
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return isatty(STDERR_FILENO) && (foreground == getpgrp() || foreground < 0);
}

static void append_bar(double share, scree_buffer *text)
{
    const char *full = term_is_utf8() ? "█" : "#", *empty = term_is_utf8() ? "░" : "-";
    for (int i = 0; i < BAR_COLUMNS; i++)
        scree_buffer_puts(text, i < (int)(share * BAR_COLUMNS) ? full : empty);
}

void progress_bar_draw(progress_bar *b, const run_progress *progress)
{
    if (progress->seconds < b->drawn + REDRAW_SECONDS || !owns_terminal())
        return;
    b->drawn = progress->seconds;
    int columns, rows;
    term_size(STDERR_FILENO, &columns, &rows);

    scree_buffer text = {0}, line = {0};
    term_fit(b->label, LABEL_COLUMNS, &text);
    scree_buffer_puts(&text, " ");
    if (columns >= MIN_COLUMNS_FOR_BAR)
        append_bar(progress->share, &text);
    scree_buffer_printf(&text, " %3d%%", (int)(progress->share * 100));
    if (progress->total > 1)
        scree_buffer_printf(&text, "  %lld/%lld", (long long)progress->frames, (long long)progress->total);
    if (progress->left >= 0)
        scree_buffer_printf(&text, "  %s left", scree_clock_text(progress->left).text);
    if (progress->rate > 0)
        scree_buffer_printf(&text, "  %s", scree_amount_text(progress->rate, " samples/s").text);
    int used = term_fit(scree_buffer_text(&text), columns - 1, &line);
    fprintf(stderr, "\r%s%*s\r", scree_buffer_text(&line), columns - 1 - used, "");
    scree_buffer_free(&text);
    scree_buffer_free(&line);
}

void progress_bar_draw_share(progress_bar *b, double share, double seconds, double samples)
{
    if (share > 0)
        progress_bar_draw(b, &(run_progress){.share = share,
                                             .seconds = seconds,
                                             .left = seconds * (1 - share) / share,
                                             .rate = share * samples / seconds});
}

void progress_bar_clear(progress_bar *b)
{
    int columns, rows;
    term_size(STDERR_FILENO, &columns, &rows);
    if (b->drawn > 0)
        fprintf(stderr, "\r%*s\r", columns - 1, "");
    b->drawn = 0;
}
