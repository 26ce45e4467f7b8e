#include "tui/shell/workstation.h"

#include "host/thread_pool.h"

void workstation_show_tab(workstation *w, tab *t)
{
    if (t == w->front)
        return;
    tab *before = w->front;
    w->front = t;
    w->needs_redraw = true;
    before->screen->show(before->state, false);
    t->screen->show(t->state, true);
}

void workstation_show_screen(workstation *w, const screen *s)
{
    for (int i = 0; i < SCREEN_COUNT; i++)
        if (w->tabs[i].screen == s)
            workstation_show_tab(w, &w->tabs[i]);
}

void *workstation_screen_state(const workstation *w, const screen *s)
{
    for (int i = 0; i < SCREEN_COUNT; i++)
        if (w->tabs[i].screen == s)
            return w->tabs[i].state;
    return NULL;
}

static void on_due(uv_timer_t *timer)
{
    ((workstation *)timer->data)->needs_redraw = true;
}

/* A timer counts from the loop's cached time, which stands still during drawing, so that is updated first. The delay is
 * rounded up to a millisecond, so that the timer is never early. */
bool workstation_is_due(workstation *w, uv_timer_t *timer, double when)
{
    double left = when - monotonic_seconds();
    if (left <= 0)
        return true;
    timer->data = w;
    uv_update_time(w->loop);
    uv_timer_start(timer, on_due, (uint64_t)(1000 * left) + 1, 0);
    return false;
}

void workstation_message(workstation *w, style s, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_free(&w->message);
    scree_buffer_vprintf(&w->message, format, arguments);
    va_end(arguments);
    w->message_style = s;
    w->needs_redraw = true;
}

void workstation_alert(workstation *w, const char *text)
{
    scree_buffer_free(&w->alert);
    scree_buffer_puts(&w->alert, text);
    w->needs_redraw = true;
}
