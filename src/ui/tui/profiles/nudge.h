/* Works out the value that the left or right arrow key gives to a profile's key. */

#ifndef TUI_PROFILES_NUDGE_H
#define TUI_PROFILES_NUDGE_H

#include "core/param.h"

/* The next value up (`by` is 1) or down (-1), within the key's limits. Choices wrap around. If a numeric key also
 * accepts a word, such as `auto`, that word lies below its least number. Returns "" for a value that has no neighbours,
 * such as text or a list. */
scree_short_text nudge(const scree_param *param, const char *value, int by);

#endif
