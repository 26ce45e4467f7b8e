/* The keys of a profile that the preview pane changes, and what each becomes at a press. */

#ifndef TUI_STAGING_H
#define TUI_STAGING_H

#include "profile/profile.h"

/* The view's name, even if there is no such view. */
const char *staging_view(const profile *p);
const char *staging_next_view(const profile *p);

bool staging_has(const profile *p, const char *key);

/* Where the top of the picture points, in degrees clockwise from north. */
double staging_heading(const profile *p);

/* For a key that the view has: its next word, and its number with `by` added. An angle that may go all the
 * way round does, and any other number stops at its limits. */
scree_label staging_next_word(const profile *p, const char *key);
scree_label staging_nudged(const profile *p, const char *key, double by);

/* The seed that makes the main field: "seed" or "field.seed", and its value. */
const char *staging_seed_path(const profile *p);
uint64_t staging_seed(const profile *p);

#endif
