#include "tui/terminal.h"

#include "tui/terminfo.h"

#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <unistd.h>

/* How long an Esc waits to become an arrow key. The bytes of a key travel together, even through SSH. */
enum { ESCAPE_MILLISECONDS = 25 };

/* Loads TERM's entry. A server seldom knows a recent terminal, and those all follow xterm. */
static const char *load_entry(void)
{
    const char *names[] = {getenv("TERM"), "xterm-256color", "xterm", "vt100"};
    for (size_t i = 0; i < SCREE_COUNT(names); i++) {
        int status;
        if (names[i] && *names[i] && setupterm(names[i], STDOUT_FILENO, &status) == OK)
            return names[i];
    }
    return NULL;
}

/* The mode that the loaded entry gives as it is. */
static term_mode native_mode(void)
{
    int colours = tigetnum("colors");
    return colours == 256 ? TERM_256 : colours == 16 ? TERM_16 : TERM_ASCII;
}

/* Starts ncurses with one variable set, which child programs must not inherit. */
static SCREEN *start_with(const char *name, const char *variable, const char *value)
{
    const char *found = getenv(variable);
    char *before = found ? strdup(found) : NULL;
    SCREEN *screen = (before || !found) && setenv(variable, value, 1) == 0 ? newterm(name, stdout, stdin) : NULL;
    if (before)
        setenv(variable, before, 1);
    else if (!found)
        unsetenv(variable);
    free(before);
    return screen;
}

static bool start_unaided(terminal *t, term_mode mode, scree_error *error)
{
    char *entry = terminfo_basic();
    t->screen = entry ? start_with(TERMINFO_BASIC, "TERMINFO", entry) : NULL;
    t->richest = mode == TERM_ASCII ? TERM_ASCII : TERM_TRUECOLOR;
    free(entry);
    return t->screen || scree_fail(error, "no description of this terminal is installed; install ncurses-base");
}

static bool start(terminal *t, term_mode mode, scree_error *error)
{
    const char *name = load_entry();
    if (!name)
        return start_unaided(t, mode, error);
    bool addressable = tigetstr("cup") != NULL;
    t->richest = mode == TERM_ASCII ? TERM_ASCII : native_mode();
    char *entry = mode != TERM_ASCII && tigetstr("setaf") ? terminfo_with_colours() : NULL;
    del_curterm(cur_term);
    if (entry && addressable)
        t->screen = start_with(name, "TERMINFO", entry);
    free(entry);
    if (!addressable)
        return scree_refuse(error, "the workstation cannot move the cursor with TERM=%.80s; try \"scree show\"", name);
    if (t->screen)
        t->richest = TERM_TRUECOLOR;
    else
        t->screen = newterm(name, stdout, stdin);
    return t->screen || scree_fail(error, "cannot start ncurses with TERM=%.80s", name);
}

bool terminal_open(terminal *t, term_mode mode, scree_error *error)
{
    /* The terminal's own size counts before LINES and COLUMNS, which are stale after the first resize. */
    use_env(FALSE);
    use_tioctl(TRUE);
    if (!start(t, mode, error))
        return false;
    if (t->richest != TERM_ASCII && start_color() == OK)
        use_default_colors();
    else
        t->richest = TERM_ASCII;
    t->mode = mode > t->richest ? mode : t->richest;
    cbreak();
    noecho();
    nonl();
    keypad(stdscr, TRUE);
    nodelay(stdscr, TRUE);
    set_escdelay(ESCAPE_MILLISECONDS);
    mousemask(BUTTON1_PRESSED | BUTTON1_RELEASED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    mouseinterval(0);
    typeahead(-1);
    curs_set(0);
    terminal_resize();
    return true;
}

void terminal_close(terminal *t)
{
    if (!t->screen)
        return;
    terminal_leave();
    delscreen(t->screen);
    t->screen = NULL;
}

void terminal_leave(void)
{
    if (!isendwin())
        endwin();
}

bool terminal_return(void)
{
    if (tcgetpgrp(STDIN_FILENO) != getpgrp())
        return false;
    reset_prog_mode();
    keypad(stdscr, TRUE);
    terminal_resize();
    return true;
}

/* Terminals differ in what they keep of the old screen, so none of it is trusted. */
void terminal_resize(void)
{
    int width, height;
    term_size(STDOUT_FILENO, &width, &height);
    resizeterm(height, width);
    clearok(curscr, TRUE);
}
