#include "tui/shell/terminal.h"

#include "tui/shell/terminfo.h"

#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <unistd.h>

/* How long an Esc waits to become an arrow key. The bytes of a key travel together, even through SSH. */
enum { ESCAPE_MILLISECONDS = 25 };

/* Terminals that call themselves xterm differ in these. */
static const struct {
    const char *sequence;
    int key;
} EXTRA_KEYS[] = {
    {"\033[1~", KEY_HOME}, {"\033[7~", KEY_HOME}, {"\033[H", KEY_HOME},   {"\033[4~", KEY_END},
    {"\033[8~", KEY_END},  {"\033[F", KEY_END},   {"\033[11~", KEY_F(1)}, {"\033[A", KEY_UP},
    {"\033[B", KEY_DOWN},  {"\033[C", KEY_RIGHT}, {"\033[D", KEY_LEFT},
};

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
static SCREEN *newterm_with_variable(const char *name, const char *variable, const char *value)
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

static bool start_without_terminfo(terminal *t, term_mode mode, scree_error *error)
{
    char *entry = terminfo_basic();
    t->screen = entry ? newterm_with_variable(TERMINFO_BASIC, "TERMINFO", entry) : NULL;
    t->richest_mode = mode == TERM_ASCII ? TERM_ASCII : TERM_TRUECOLOR;
    free(entry);
    return t->screen || scree_fail(error, "no description of this terminal is installed; install ncurses-base");
}

static bool start_curses(terminal *t, term_mode mode, scree_error *error)
{
    const char *name = load_entry();
    if (!name)
        return start_without_terminfo(t, mode, error);
    bool addressable = tigetstr("cup") != NULL;
    t->richest_mode = mode == TERM_ASCII ? TERM_ASCII : native_mode();
    char *entry = mode != TERM_ASCII && tigetstr("setaf") ? terminfo_with_colours(name) : NULL;
    del_curterm(cur_term);
    if (entry && addressable)
        t->screen = newterm_with_variable(name, "TERMINFO", entry);
    free(entry);
    if (!addressable)
        return scree_refuse(error, "the workstation cannot move the cursor with TERM=%.80s; try \"scree show\"", name);
    if (!t->screen)
        t->screen = newterm(name, stdout, stdin);
    else if (tigetflag("RGB") > 0) /* some builds of ncurses pass over TERMINFO */
        t->richest_mode = TERM_TRUECOLOR;
    return t->screen || scree_fail(error, "cannot start ncurses with TERM=%.80s", name);
}

/* After an event outside the mask, getch blocks in spite of nodelay; so it has all that a terminal can send. Clicks are
 * left out, or a press would be merged into one. */
static mmask_t mouse_events(void)
{
    mmask_t mask = REPORT_MOUSE_POSITION;
    for (int button = 1; button <= 5; button++)
        mask |= (mmask_t)NCURSES_MOUSE_MASK(button, NCURSES_BUTTON_PRESSED | NCURSES_BUTTON_RELEASED);
    return mask;
}

bool terminal_open(terminal *t, term_mode mode, scree_error *error)
{
    /* The terminal's own size counts before LINES and COLUMNS, which are stale after the first resize. */
    use_env(FALSE);
    use_tioctl(TRUE);
    if (!start_curses(t, mode, error))
        return false;
    if (t->richest_mode == TERM_ASCII || start_color() == ERR || use_default_colors() == ERR)
        t->richest_mode = TERM_ASCII;
    t->mode = mode > t->richest_mode ? mode : t->richest_mode;
    cbreak();
    noecho();
    nonl();
    keypad(stdscr, TRUE);
    nodelay(stdscr, TRUE);
    noqiflush(); /* or a Ctrl-C that does not quit would drop a part of a frame */
    if (!getenv("ESCDELAY"))
        set_escdelay(ESCAPE_MILLISECONDS);
    for (size_t i = 0; i < SCREE_COUNT(EXTRA_KEYS); i++)
        if (!key_defined(EXTRA_KEYS[i].sequence))
            define_key(EXTRA_KEYS[i].sequence, EXTRA_KEYS[i].key);
    mousemask(mouse_events(), NULL);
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
    terminal_release();
    delscreen(t->screen);
    t->screen = NULL;
}

void terminal_release(void)
{
    if (!isendwin())
        endwin();
}

bool terminal_reclaim(bool from_shell)
{
    if (tcgetpgrp(STDIN_FILENO) != getpgrp())
        return false;
    if (from_shell)
        def_shell_mode();
    reset_prog_mode();
    keypad(stdscr, TRUE);
    terminal_resize();
    return true;
}

/* Takes the rest of a control sequence whose Esc has been read, if it is one. */
static bool skip_sequence(void)
{
    int key = getch();
    if (key != '[' && key != 'O') {
        if (key != ERR)
            ungetch(key);
        return false;
    }
    while ((key = getch()) >= ' ' && key < '@') /* up to the final byte */
        continue;
    return true;
}

/* The bytes of a key that ncurses does not know would each be taken for a command. */
int terminal_key(void)
{
    int key;
    while ((key = getch()) == '\033' && skip_sequence())
        continue;
    return key;
}

/* Terminals differ in what they keep of the old screen, so none of it is trusted. */
void terminal_resize(void)
{
    int width, height;
    term_size(STDOUT_FILENO, &width, &height);
    resizeterm(height, width);
    clearok(curscr, TRUE);
}
