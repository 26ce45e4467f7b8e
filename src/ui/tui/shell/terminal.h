/* Takes over the terminal with ncurses, and gives it back. */

#ifndef TUI_SHELL_TERMINAL_H
#define TUI_SHELL_TERMINAL_H

#include "term/mode.h"

#include <curses.h>

typedef struct terminal {
    SCREEN *screen;
    term_mode mode;         /* the colour mode in use, which may be poorer than the one asked for */
    term_mode richest_mode; /* the best that ncurses can draw, whether or not the terminal can show it */
} terminal;

/* ncurses installs handlers for signals that have none, so the caller must install its own first. No other thread may
 * be running, since this changes the environment for a moment. Call terminal_close even if it fails. */
bool terminal_open(terminal *t, term_mode mode, scree_error *error);
void terminal_close(terminal *t);

/* Lends the terminal to the shell or another program. */
void terminal_release(void);

/* Takes the terminal back, to be repainted at its new size. Returns false while this process is in the background. With
 * `from_shell`, terminal settings that were changed meanwhile are kept for the next release; changes that another
 * program made are dropped. */
bool terminal_reclaim(bool from_shell);

/* Tells ncurses the terminal's present size. */
void terminal_resize(void);

/* The next key as getch gives it, or ERR if none is waiting. */
int terminal_key(void);

#endif
