/* Escaping, measuring, cutting and wrapping text from files and users, so that it is safe to send to a terminal.
 *
 * Text is UTF-8. Control characters, invalid bytes and characters that the locale cannot show are escaped as in C: \n,
 * \x1b, \u202e. Escaping text a second time changes nothing. */

#ifndef TERM_TEXT_H
#define TERM_TEXT_H

#include "core/buffer.h"

/* Appends the escaped text. */
void term_escape(const char *text, scree_buffer *escaped);

/* The width of the escaped text, in columns. */
int term_width(const char *text);

/* Appends the escaped text, cut with an ellipsis if it is wider than `columns`. Returns the width appended. */
int term_fit(const char *text, int columns, scree_buffer *escaped);

/* The same, but keeps the end, which is what matters in a path. */
int term_fit_end(const char *text, int columns, scree_buffer *escaped);

/* Appends the first line of a paragraph, escaped, and returns the rest. The line ends at a newline, or else at the last
 * space that fits, if there is one. It has at least one character, even if that is wider than `columns`. */
const char *term_wrap(const char *text, int columns, scree_buffer *escaped);

#endif
