/* The event loop. Keys, signals and finished tasks change the workstation's state, and the display is drawn once, just
 * before the loop sleeps. So keys that pile up on a slow link cost one redraw, and an idle screen costs nothing. */

#include "tui/shell/main_loop.h"

#include "host/thread_pool.h"
#include "term/text.h"
#include "tui/compare/screen.h"
#include "tui/profiles/screen.h"
#include "tui/queue/client.h"
#include "tui/queue/screen.h"
#include "tui/runs/screen.h"
#include "tui/shell/dialog.h"
#include "tui/shell/dispatch.h"
#include "tui/shell/layout.h"
#include "tui/shell/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* In the order of their tabs. */
static const screen *const SCREENS[SCREEN_COUNT] = {&profiles_screen, &queue_screen, &runs_screen, &compare_screen};

static const int SIGNALS[] = {SIGWINCH, SIGTSTP, SIGCONT, SIGINT, SIGTERM, SIGHUP, SIGQUIT};

/* A shell's `fg` sends no signal to a process that is already running in the background, so such a process must poll to
 * learn that it has the terminal again. */
enum { RESUME_POLL_MILLISECONDS = 200 };

/* Threads for tasks, besides those for a picture's parallel loops: one for the newest picture, one for a stale picture
 * that is being cancelled, and one for the queue. */
enum { TASK_THREADS = 3 };

/* The length of ncurses' own queue of mouse events. */
enum { MAX_MOUSE_EVENTS = 8 };

/* What most terminals send for Backspace. */
enum { ASCII_DELETE = 0x7F };

typedef struct {
    workstation workstation;
    terminal tty;
    uv_loop_t loop;
    int keyboard; /* a descriptor of /dev/tty, or -1 */
    uv_poll_t keys;
    uv_signal_t signals[SCREE_COUNT(SIGNALS)];
    uv_prepare_t before_sleep;
    uv_timer_t resume_timer;
    bool suspended;   /* the shell has the terminal */
    int fatal_signal; /* the signal that ended the loop, or 0 */
} session;

static void deliver_mouse(workstation *w)
{
    static const mmask_t MASKS[] = {[MOUSE_PRESS] = BUTTON1_PRESSED,
                                    [MOUSE_RELEASE] = BUTTON1_RELEASED,
                                    [MOUSE_WHEEL_UP] = BUTTON4_PRESSED,
                                    [MOUSE_WHEEL_DOWN] = BUTTON5_PRESSED};
    /* ncurses reports events that arrive together as one KEY_MOUSE, and getmouse returns the newest first. */
    MEVENT events[MAX_MOUSE_EVENTS];
    size_t count = 0;
    while (count < SCREE_COUNT(events) && getmouse(&events[count]) == OK)
        count++;
    while (count--)
        for (size_t kind = 0; kind < SCREE_COUNT(MASKS); kind++)
            if (events[count].bstate & MASKS[kind])
                dispatch_mouse(w, (mouse_event){(mouse_kind)kind, events[count].x, events[count].y});
}

static void deliver_key(workstation *w, int key)
{
    if (key == KEY_MOUSE)
        deliver_mouse(w);
    else if (key == KEY_ENTER || key == '\n')
        dispatch_key(w, ENTER);
    else if (key == CONTROL('H') || key == ASCII_DELETE)
        dispatch_key(w, KEY_BACKSPACE);
    else if (key != KEY_RESIZE && !link_pacing_take_reply(&w->link, key))
        dispatch_key(w, key);
}

static void on_keys(uv_poll_t *poll, int status, int events)
{
    session *s = poll->loop->data;
    if (status < 0 || events & UV_DISCONNECT)
        s->workstation.quitting = true; /* the terminal has hung up */
    while (!s->workstation.quitting) {
        int key = terminal_key();
        if (key == ERR)
            break;
        deliver_key(&s->workstation, key);
    }
}

/* Takes the terminal back if this process is in the foreground, and otherwise tries again later. */
static void try_to_resume(uv_timer_t *timer)
{
    session *s = timer->loop->data;
    s->suspended = !terminal_reclaim(s->suspended);
    s->workstation.needs_redraw = true;
    if (s->suspended) {
        uv_poll_stop(&s->keys);
        uv_timer_start(timer, try_to_resume, RESUME_POLL_MILLISECONDS, 0);
    } else {
        uv_poll_start(&s->keys, UV_READABLE | UV_DISCONNECT, on_keys);
        uv_timer_stop(timer);
    }
}

/* Ctrl-Z. The process stops by SIGTSTP's default action, so that the shell reports it in the usual way. */
static void suspend(session *s)
{
    struct sigaction default_action = {.sa_handler = SIG_DFL}, saved;
    link_pacing_drain(&s->workstation.link);
    terminal_release();
    s->suspended = true;
    sigaction(SIGTSTP, &default_action, &saved);
    raise(SIGTSTP);
    sigaction(SIGTSTP, &saved, NULL);
    try_to_resume(&s->resume_timer);
}

static void on_signal(uv_signal_t *handle, int number)
{
    session *s = handle->loop->data;
    if (number == SIGWINCH) {
        terminal_resize();
        s->workstation.needs_redraw = true;
    } else if (number == SIGTSTP) {
        suspend(s);
    } else if (number == SIGCONT) {
        try_to_resume(&s->resume_timer);
    } else if (number == SIGINT) {
        dispatch_interrupt(&s->workstation);
    } else {
        s->fatal_signal = number;
        s->workstation.quitting = true;
    }
}

static void before_sleep(uv_prepare_t *handle)
{
    session *s = handle->loop->data;
    if (s->workstation.quitting)
        uv_stop(handle->loop);
    else if (s->workstation.needs_redraw && !s->suspended)
        layout_draw(&s->workstation);
    link_pacing_send_query(&s->workstation.link);
}

/* libuv makes a descriptor non-blocking when it polls it, and that affects all who share the open file. Standard input
 * shares one with standard output and the shell, so the terminal is opened afresh. */
static bool listen_to_terminal(session *s, scree_error *error)
{
    s->keyboard = open("/dev/tty", O_RDONLY | O_CLOEXEC);
    if (s->keyboard < 0)
        return scree_refuse(error, "the workstation needs a terminal: /dev/tty: %s", strerror(errno));
    int status = uv_poll_init(&s->loop, &s->keys, s->keyboard);
    for (size_t i = 0; status == 0 && i < SCREE_COUNT(SIGNALS); i++) {
        status = uv_signal_init(&s->loop, &s->signals[i]);
        if (status == 0)
            status = uv_signal_start(&s->signals[i], on_signal, SIGNALS[i]);
    }
    if (status != 0)
        return scree_fail(error, "cannot watch the terminal: %s", uv_strerror(status));
    uv_poll_start(&s->keys, UV_READABLE | UV_DISCONNECT, on_keys);
    uv_timer_init(&s->loop, &s->resume_timer);
    uv_prepare_init(&s->loop, &s->before_sleep);
    uv_prepare_start(&s->before_sleep, before_sleep);
    return true;
}

/* Even if this fails, the caller must call stop_screens and then close_screens. */
static bool open_screens(workstation *w, scree_error *error)
{
    w->front = w->tabs;
    w->needs_redraw = true;
    w->queue = queue_client_new(w);
    if (!w->queue)
        return scree_no_memory(error);
    for (int i = 0; i < SCREEN_COUNT; i++) {
        w->tabs[i] = (tab){.screen = SCREENS[i], .state = SCREENS[i]->open(w, error)};
        if (!w->tabs[i].state)
            return false;
    }
    w->front->screen->show(w->front->state, true);
    return true;
}

static void stop_screens(workstation *w)
{
    queue_client_stop(w->queue);
    for (int i = 0; i < SCREEN_COUNT; i++)
        if (w->tabs[i].state)
            w->tabs[i].screen->stop(w->tabs[i].state);
}

/* The tasks must be done, and the event loop's handles closed. */
static void close_screens(workstation *w)
{
    dialog_close(w);
    for (int i = SCREEN_COUNT - 1; i >= 0; i--)
        if (w->tabs[i].state)
            w->tabs[i].screen->close(w->tabs[i].state);
    queue_client_free(w->queue);
    scree_buffer_free(&w->message);
    scree_buffer_free(&w->alert);
}

static bool start(session *s, term_mode mode, scree_error *error)
{
    workstation *w = &s->workstation;
    if (!open_screens(w, error) || !listen_to_terminal(s, error) || !terminal_open(&s->tty, mode, error))
        return false;
    w->canvas = (canvas){.mode = s->tty.mode, .pairs = colour_pairs_new(), .richest_mode = s->tty.richest_mode};
    link_pacing_start(&w->link, w->loop, &w->needs_redraw);
    return w->canvas.pairs || scree_no_memory(error);
}

/* The last message is printed again after the screen has gone, since it often says where the files are. */
static void print_message(const workstation *w)
{
    scree_buffer safe = {0};
    term_escape(scree_buffer_text(&w->message), &safe);
    if (safe.size)
        fprintf(stderr, "%s\n", scree_buffer_text(&safe));
    scree_buffer_free(&safe);
}

static void ignore_signal(uv_signal_t *handle, int number)
{
    (void)handle;
    (void)number;
}

/* Stops a handle from calling back, and from keeping the loop alive. Signals are still caught, but ignored. */
static void quiet_handle(uv_handle_t *handle, void *unused)
{
    (void)unused;
    if (handle->type == UV_SIGNAL)
        uv_signal_start((uv_signal_t *)handle, ignore_signal, ((uv_signal_t *)handle)->signum);
    else if (handle->type == UV_POLL || handle->type == UV_PREPARE || handle->type == UV_FS_EVENT)
        uv_close(handle, NULL);
    else if (handle->type == UV_TIMER)
        uv_timer_stop((uv_timer_t *)handle);
    uv_unref(handle);
}

static void close_handle(uv_handle_t *handle, void *unused)
{
    (void)unused;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

/* Gives the terminal back at once, and then waits for the tasks. Signals stay caught until those have ended, so that
 * the signal which follows a hang-up cannot cut short a run's clean-up. */
static void finish(session *s)
{
    stop_screens(&s->workstation);
    link_pacing_drain(&s->workstation.link);
    terminal_close(&s->tty);
    uv_walk(&s->loop, quiet_handle, NULL);
    uv_run(&s->loop, UV_RUN_DEFAULT);
    uv_walk(&s->loop, close_handle, NULL);
    uv_run(&s->loop, UV_RUN_DEFAULT);
    uv_loop_close(&s->loop);
    print_message(&s->workstation);
    colour_pairs_free(s->workstation.canvas.pairs);
    close_screens(&s->workstation);
    if (s->keyboard >= 0)
        close(s->keyboard);
}

bool tui_run(const char *directory, scree_error *error)
{
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return scree_refuse(error, "the workstation needs a terminal; without one, try \"scree run mountain\" or "
                                   "\"scree help\"");
    if (access(directory, R_OK | X_OK) != 0)
        return scree_refuse(error, "%s: %s", directory, strerror(errno));
    term_mode mode = TERM_AUTO;
    if (!term_mode_choose(&mode, error))
        return false;
    pool_prepare(pool_threads(), -TASK_THREADS);
    session s = {.workstation = {.loop = &s.loop, .directory = directory}, .keyboard = -1};
    int status = uv_loop_init(&s.loop);
    if (status != 0)
        return scree_fail(error, "cannot start an event loop: %s", uv_strerror(status));
    s.loop.data = &s;
    bool ok = start(&s, mode, error);
    if (ok)
        uv_run(&s.loop, UV_RUN_DEFAULT);
    finish(&s);
    if (s.fatal_signal)
        raise(s.fatal_signal);
    return ok;
}
