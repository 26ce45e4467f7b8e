/* What the terminal can do, as far as the environment tells. */

#ifndef TERM_MODE_H
#define TERM_MODE_H

#include "core/base.h"

#define TERM_MODE_NAMES "auto truecolor 256 16 ascii"

/* After TERM_AUTO, from the richest to the poorest. */
typedef enum { TERM_AUTO, TERM_TRUECOLOR, TERM_256, TERM_16, TERM_ASCII } term_mode;

/* Resolves TERM_AUTO from SCREE_COLOR, NO_COLOR, the locale, TERM, STY and COLORTERM, and leaves any other mode alone.
 * Refuses a SCREE_COLOR that names no mode. Call setlocale(LC_CTYPE, "") first. */
bool term_mode_choose(term_mode *mode, scree_error *error);

bool term_is_utf8(void);

/* The size of the terminal on `descriptor`; failing that COLUMNS and LINES, and then 80 by 24. */
void term_size(int descriptor, int *columns, int *rows);

#endif
