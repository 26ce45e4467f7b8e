#include "tui/shell/dispatch.h"

#include "tui/shell/dialog.h"

#include <curses.h>

enum { NEXT_SCREEN = 1, NUMBERED_SCREEN, REDRAW, HELP, QUIT };

/* The global keys, which work on every screen. */
static const binding bindings[] = {
    {NUMBERED_SCREEN, {'1', '2', '3', '4'}, "show that screen"},
    {NEXT_SCREEN, {TAB, KEY_BTAB}, "show the next screen"},
    {REDRAW, {CONTROL('L')}, "read and paint it all again"},
    {HELP, {'?', KEY_F(1)}, "show the keys", "help"},
    {QUIT, {'q'}, "quit", "quit"},
    {0},
};

static bool may_quit(const workstation *w)
{
    for (const tab *t = w->tabs; t < w->tabs + SCREEN_COUNT; t++)
        if (t->screen->may_quit && !t->screen->may_quit(t->state))
            return false;
    return true;
}

void dispatch_interrupt(workstation *w)
{
    w->quitting = w->interrupted || may_quit(w);
    w->interrupted = true;
}

static void redraw(const workstation *w)
{
    clearok(curscr, TRUE);
    w->front->screen->reload(w->front->state);
}

/* Goes to the next tab (1) or the previous one (-1), and wraps around at the ends. */
static void step_tab(workstation *w, int direction)
{
    int64_t index = scree_mod(w->front - w->tabs + direction, SCREEN_COUNT);
    workstation_show_tab(w, &w->tabs[index]);
}

static void run_action(void *state, int action)
{
    workstation *w = state;
    if (action == NUMBERED_SCREEN)
        workstation_show_tab(w, &w->tabs[w->key - '1']);
    else if (action == NEXT_SCREEN)
        step_tab(w, w->key == TAB ? 1 : -1);
    else if (action == REDRAW)
        redraw(w);
    else if (action == HELP)
        w->help_open = true;
    else if (action == QUIT)
        w->quitting = may_quit(w);
}

int active_keymaps(workstation *w, keymap maps[MAX_KEYMAPS])
{
    int count = w->front->screen->keymaps(w->front->state, maps);
    maps[count] = (keymap){"Everywhere", bindings, run_action, w};
    return count + 1;
}

static void send_to_keymaps(workstation *w, int key)
{
    keymap maps[MAX_KEYMAPS];
    int count = active_keymaps(w, maps);
    w->key = key;
    if (!binding_find(bindings, key)) /* only the global keys leave the message in place */
        scree_buffer_cut(&w->message, 0);
    if (w->front->screen->on_key && w->front->screen->on_key(w->front->state, key))
        return;
    for (int i = 0; i < count; i++) {
        int action = binding_find(maps[i].bindings, key);
        if (action) {
            maps[i].run_action(maps[i].state, action);
            return;
        }
    }
}

/* Closes the alert and the help. Returns whether either was open. */
static bool close_pop_up(workstation *w)
{
    bool open = w->alert.size || w->help_open;
    scree_buffer_cut(&w->alert, 0);
    w->help_open = false;
    w->needs_redraw = true;
    return open;
}

/* Space turns to the help's next page. Returns whether it has done so; any other key resets the page. */
static bool turn_help_page(workstation *w, int key)
{
    w->help_page = w->help_open && key == ' ' ? w->help_page + 1 : 0;
    return w->help_page > 0 && w->help_page < w->help_pages;
}

/* Whether a user who presses this key over a pop-up means only to close it. `q` there must not quit. */
static bool only_closes_pop_up(int key)
{
    int action = binding_find(bindings, key);
    return action == QUIT || action == HELP || key == ESCAPE || key == ENTER || key == ' ';
}

/* Any key closes a pop-up, and most keys then also do their usual job. A dialog under the pop-up never gets the key. */
void dispatch_key(workstation *w, int key)
{
    w->interrupted = false;
    w->needs_redraw = true;
    if (turn_help_page(w, key))
        return;
    bool closed = close_pop_up(w);
    if (closed && (w->dialog || only_closes_pop_up(key)))
        return;
    if (w->dialog)
        dialog_key(w, key);
    else
        send_to_keymaps(w, key);
}

void dispatch_mouse(workstation *w, mouse_event m)
{
    w->needs_redraw = true;
    if (w->alert.size || w->help_open) {
        if (m.kind == MOUSE_PRESS)
            close_pop_up(w);
    } else if (w->dialog) {
        dialog_mouse(w, m);
    } else if (m.y == 0 && m.kind == MOUSE_PRESS) {
        for (int i = 0; i < SCREEN_COUNT; i++)
            if (rectangle_contains(w->tabs[i].label, m.x, m.y))
                workstation_show_tab(w, &w->tabs[i]);
    } else {
        w->front->screen->on_mouse(w->front->state, m);
    }
}
