/* A terminfo entry with other colours. ncurses draws only those that the entry admits to, and few entries admit to 24
 * bits: those that do are often not installed, and use a syntax that mosh ignores. */

#ifndef TUI_ENTRY_H
#define TUI_ENTRY_H

#include "term/mode.h"

/* The entry that setupterm has loaded, with the colours of `mode`, as a value for the variable TERMINFO. The caller
 * frees it; NULL when memory is short. */
char *entry_with_colours(term_mode mode);

#endif
