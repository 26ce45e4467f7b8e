/* Makes terminfo entries that have 24-bit colour. ncurses draws only the colours that the entry declares, and few
 * entries declare 24 bits. Those that do are often not installed, and use a syntax that mosh ignores. */

#ifndef TUI_SHELL_TERMINFO_H
#define TUI_SHELL_TERMINFO_H

/* A copy of the entry that setupterm has loaded for `name`, as a value for the variable TERMINFO. It has the colours of
 * every mode: numbers below 256 are palette indices, and the rest are 0xRRGGBB. The caller frees it. Returns NULL when
 * memory is short. */
char *terminfo_with_colours(const char *name);

/* The same for a generic xterm-like terminal named TERMINFO_BASIC, for a machine that has no terminfo files. */
#define TERMINFO_BASIC "scree"
char *terminfo_basic(void);

#endif
