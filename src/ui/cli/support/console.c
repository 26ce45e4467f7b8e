#include "cli/support/console.h"

#include "format/support/file_writer.h"
#include "term/mode.h"
#include "term/text.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static atomic_int caught_signal;

static void on_signal(int number)
{
    caught_signal = number;
}

/* A signal that is ignored, as under nohup, stays so. */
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
    term_safe(scree_buffer_text(&text), &escaped);
    fprintf(stderr, "%s\n", text.failed || escaped.failed ? "out of memory" : scree_buffer_text(&escaped));
    scree_buffer_free(&text);
    scree_buffer_free(&escaped);
}

bool console_flush(scree_error *error)
{
    static int cause;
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

/* A job in the background leaves the terminal to the shell. */
static bool owns_terminal(void)
{
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return isatty(STDERR_FILENO) && (foreground == getpgrp() || foreground < 0);
}

void bar_draw(bar *b, const run_progress *progress)
{
    enum { LENGTH = 20, LABEL = 20 };
    if (progress->seconds < b->drawn + 0.1 || !owns_terminal())
        return;
    b->drawn = progress->seconds;
    int columns, rows;
    term_size(STDERR_FILENO, &columns, &rows);

    scree_buffer text = {0}, line = {0};
    term_fit(b->label, LABEL, &text);
    scree_buffer_puts(&text, " ");
    for (int i = 0; columns >= 72 && i < LENGTH; i++) {
        bool full = i < (int)(progress->share * LENGTH);
        scree_buffer_puts(&text, term_is_utf8() ? (full ? "█" : "░") : (full ? "#" : "-"));
    }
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

void bar_draw_share(bar *b, double share, double seconds, double samples)
{
    if (share > 0)
        bar_draw(b, &(run_progress){share, seconds, seconds * (1 - share) / share, share * samples / seconds});
}

void bar_clear(bar *b)
{
    int columns, rows;
    term_size(STDERR_FILENO, &columns, &rows);
    if (b->drawn > 0)
        fprintf(stderr, "\r%*s\r", columns - 1, "");
    b->drawn = 0;
}
