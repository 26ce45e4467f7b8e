#include "tui/workstation.h"

#include "tui/runner.h"

#include <curses.h>

static const screen *const SCREENS[SCREEN_COUNT] = {&profiles_screen};

bool workstation_open(workstation *w, scree_error *error)
{
    w->front = w->tabs;
    w->changed = true;
    for (int i = 0; i < SCREEN_COUNT; i++) {
        w->tabs[i] = (tab){SCREENS[i], SCREENS[i]->open(w, error)};
        if (!w->tabs[i].state)
            return false;
    }
    return true;
}

void workstation_stop(workstation *w)
{
    runner_stop(w);
    for (int i = 0; i < SCREEN_COUNT && w->tabs[i].state; i++)
        w->tabs[i].screen->stop(w->tabs[i].state);
}

void workstation_close(workstation *w)
{
    for (int i = 0; i < SCREEN_COUNT && w->tabs[i].state; i++)
        w->tabs[i].screen->close(w->tabs[i].state);
    scree_buffer_free(&w->message);
    scree_buffer_free(&w->alert);
}

static void act(workstation *w, action a)
{
    switch (a) {
    case ACTION_HELP:
        w->helping = true;
        return;
    case ACTION_BACK:
        scree_buffer_cut(&w->message, 0);
        return;
    case ACTION_REDRAW:
        clearok(curscr, TRUE);
        break;
    case ACTION_STOP:
        runner_stop(w);
        return;
    case ACTION_QUIT:
        w->quitting = true;
        return;
    default:
        for (int i = 0; i < SCREEN_COUNT; i++)
            if (w->tabs[i].screen->opener == a)
                w->front = &w->tabs[i];
    }
    w->front->screen->act(w->front->state, a);
}

/* Any key closes a pop-up, and then does what it says, unless that is to leave: `q` there means the pop-up. */
void workstation_key(workstation *w, int key)
{
    if (key == KEY_RESIZE)
        return;
    action a = binding_find(w->front->screen->bindings, key);
    if (!a)
        a = binding_find(common_bindings, key);
    bool closes = w->alert.size || w->helping;
    scree_buffer_cut(&w->alert, 0);
    w->helping = false;
    w->changed = true;
    if (a && !(closes && (a == ACTION_QUIT || a == ACTION_BACK || a == ACTION_HELP)))
        act(w, a);
}

void workstation_say(workstation *w, style s, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_free(&w->message);
    scree_buffer_vprintf(&w->message, format, arguments);
    va_end(arguments);
    w->message_style = s;
    w->changed = true;
}

void workstation_alert(workstation *w, const char *text)
{
    scree_buffer_free(&w->alert);
    scree_buffer_puts(&w->alert, text);
    w->changed = true;
}
