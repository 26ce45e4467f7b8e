/* Taking the terminal with ncurses, and giving it back. */

#ifndef TUI_SHELL_TERMINAL_H
#define TUI_SHELL_TERMINAL_H

#include "term/mode.h"

#include <curses.h>

typedef struct terminal {
    SCREEN *screen;
    term_mode mode;         /* the one in use, which may be poorer than the one asked for */
    term_mode richest_mode; /* that ncurses can draw, whether or not the terminal can show it */
} terminal;

/* ncurses handles the signals that nobody handles yet, so the caller takes its own first. No other thread is running,
 * since this changes the environment for a moment. Either way the terminal is to be closed. */
bool terminal_open(terminal *t, term_mode mode, scree_error *error);
void terminal_close(terminal *t);

/* Lends the terminal to the shell or another program. */
void terminal_release(void);

/* Takes it back, to be painted afresh at its new size. False while this process is in the background. Settings that
 * were changed in the shell are kept for it; another program's are not. */
bool terminal_reclaim(bool from_shell);

void terminal_resize(void);

/* The next key as getch gives it, or ERR if none is waiting. */
int terminal_key(void);

#endif
