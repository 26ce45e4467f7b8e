#include "tui/shell/terminal.h"

#include "tui/shell/terminfo.h"

#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <unistd.h>

/* How long to wait after Esc for the rest of a key's sequence. It can be short, since the bytes of a key travel
 * together, even through SSH. */
enum { ESCAPE_MILLISECONDS = 25 };

/* Left, middle, right, wheel up and wheel down. */
enum { MOUSE_BUTTONS = 5 };

/* Terminals that all call themselves xterm send different sequences for these keys, so every form is accepted. */
static const struct {
    const char *sequence;
    int key;
} EXTRA_KEYS[] = {
    {"\033[1~", KEY_HOME}, {"\033[7~", KEY_HOME}, {"\033[H", KEY_HOME},   {"\033[4~", KEY_END},
    {"\033[8~", KEY_END},  {"\033[F", KEY_END},   {"\033[11~", KEY_F(1)}, {"\033[A", KEY_UP},
    {"\033[B", KEY_DOWN},  {"\033[C", KEY_RIGHT}, {"\033[D", KEY_LEFT},
};

/* Loads TERM's terminfo entry, or else a fallback, and returns the name that worked, or NULL. A server seldom has
 * entries for recent terminals, but those all behave like xterm. */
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

/* The colour mode that the loaded entry supports as it stands. */
static term_mode native_mode(void)
{
    int colours = tigetnum("colors");
    if (colours == 256)
        return TERM_256;
    return colours == 16 ? TERM_16 : TERM_ASCII;
}

/* Starts ncurses with one environment variable set, and then restores it, since child programs must not inherit it. */
static SCREEN *newterm_with_variable(const char *name, const char *variable, const char *value)
{
    const char *found = getenv(variable);
    char *before = found ? strdup(found) : NULL;
    if (found && !before)
        return NULL;
    SCREEN *screen = setenv(variable, value, 1) == 0 ? newterm(name, stdout, stdin) : NULL;
    if (before)
        setenv(variable, before, 1);
    else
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

/* Prefers a copy of the terminal's entry that has been given 24-bit colour, and falls back on the entry as it is. */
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
    else if (tigetflag("RGB") > 0) /* some builds of ncurses ignore TERMINFO */
        t->richest_mode = TERM_TRUECOLOR;
    return t->screen || scree_fail(error, "cannot start ncurses with TERM=%.80s", name);
}

/* After a mouse event that is outside the mask, getch blocks in spite of nodelay, so the mask has every event that a
 * terminal can send. Clicks are left out, or ncurses would merge a press and its release into one. */
static mmask_t mouse_events(void)
{
    mmask_t mask = REPORT_MOUSE_POSITION;
    for (int button = 1; button <= MOUSE_BUTTONS; button++)
        mask |= (mmask_t)NCURSES_MOUSE_MASK(button, NCURSES_BUTTON_PRESSED | NCURSES_BUTTON_RELEASED);
    return mask;
}

bool terminal_open(terminal *t, term_mode mode, scree_error *error)
{
    /* Use the terminal's own size, and not the variables LINES and COLUMNS, which are stale after the first resize. */
    use_env(FALSE);
    use_tioctl(TRUE);
    if (!start_curses(t, mode, error))
        return false;
    if (t->richest_mode == TERM_ASCII || start_color() == ERR || use_default_colors() == ERR)
        t->richest_mode = TERM_ASCII;
    t->mode = mode > t->richest_mode ? mode : t->richest_mode; /* the poorer of the two */
    cbreak();
    noecho();
    nonl();
    keypad(stdscr, TRUE);
    nodelay(stdscr, TRUE);
    noqiflush(); /* else a Ctrl-C that does not quit would discard output that is half sent */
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

/* Call it after reading Esc. If a control sequence follows, discards it and returns true. */
static bool skip_sequence(void)
{
    int key = getch();
    if (key != '[' && key != 'O') {
        if (key != ERR)
            ungetch(key);
        return false;
    }
    do
        key = getch();
    while (key >= ' ' && key < '@'); /* parameter and intermediate bytes; the next one is the final byte */
    return true;
}

/* Sequences that ncurses does not know are skipped, or each of their bytes would be taken for a command. */
int terminal_key(void)
{
    int key = getch();
    while (key == '\033' && skip_sequence())
        key = getch();
    return key;
}

/* Terminals differ in what they keep of the old screen after a resize, so all of it is repainted. */
void terminal_resize(void)
{
    int width, height;
    term_size(STDOUT_FILENO, &width, &height);
    resizeterm(height, width);
    clearok(curscr, TRUE);
}
