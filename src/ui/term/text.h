/* Text from files and users, made safe and measured for a terminal.
 *
 * Text is UTF-8. What would control the terminal, is not valid, or cannot be shown in the locale is spelled out as C
 * would: \n, \x1b, \u202e. Making text safe twice changes nothing more. */

#ifndef TERM_TEXT_H
#define TERM_TEXT_H

#include "core/buffer.h"

/* Appends the safe form. */
void term_safe(const char *text, scree_buffer *escaped);

/* The columns that the safe form takes. */
int term_width(const char *text);

/* Appends the safe form, with an ellipsis for what goes beyond `columns`. Returns the columns that it takes. */
int term_fit(const char *text, int columns, scree_buffer *escaped);

/* The same, but keeps the end, which is what matters in a path. */
int term_fit_end(const char *text, int columns, scree_buffer *escaped);

/* Appends the safe form of a paragraph's first line, broken at a newline, or at a space if there is one, and returns
 * the rest. It takes at least one character, even if that is wider than `columns`. */
const char *term_wrap(const char *text, int columns, scree_buffer *escaped);

#endif
