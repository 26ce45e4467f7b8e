/* The next value of a key, for an arrow. */

#ifndef TUI_PROFILES_NUDGE_H
#define TUI_PROFILES_NUDGE_H

#include "core/param.h"

/* The value above (1) or below (-1), within the key's limits. Choices go round, and a key's word lies below its least
 * number. Empty for a value that has no neighbours, such as text or a list. */
scree_short_text nudge(const scree_param *param, const char *value, int by);

#endif
