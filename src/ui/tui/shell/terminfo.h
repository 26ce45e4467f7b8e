/* A terminfo entry with other colours. ncurses draws only those that the entry admits to, and few entries admit to 24
 * bits: those that do are often not installed, and use a syntax that mosh ignores. */

#ifndef TUI_SHELL_TERMINFO_H
#define TUI_SHELL_TERMINFO_H

/* The entry that setupterm has loaded for `name`, as a value for the variable TERMINFO, with the colours of every mode:
 * those below 256 are indices, and the rest 0xRRGGBB. The caller frees it; NULL when memory is short. */
char *terminfo_with_colours(const char *name);

/* The same for a terminal of this name that follows xterm, on a machine that has no terminfo files. */
#define TERMINFO_BASIC "scree"
char *terminfo_basic(void);

#endif
