/* The keys of a profile that the preview pane changes, and what each becomes at a press. */

#ifndef TUI_PREVIEW_VIEW_KEYS_H
#define TUI_PREVIEW_VIEW_KEYS_H

#include "profile/profile.h"

/* The view's name, even if there is no such view. */
const char *view_name(const profile *p);
const char *view_next_name(const profile *p);

bool view_has_key(const profile *p, const char *key);

/* Where the top of the picture points, in degrees clockwise from north. */
double view_heading(const profile *p);

/* For a key that the view has: its next word, and its number with `by` added. An angle that may go all the
 * way round does, and any other number stops at its limits. */
scree_short_text view_next_word(const profile *p, const char *key);
scree_short_text view_nudged(const profile *p, const char *key, double by);

/* The seed that makes the main field: "seed" or "field.seed", and its value. */
const char *field_seed_path(const profile *p);
uint64_t field_seed(const profile *p);

#endif
