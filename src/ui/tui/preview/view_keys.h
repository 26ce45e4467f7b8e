/* Reads the profile's keys that the preview pane can change, which are the view's and the seed, and works out their
 * next values. */

#ifndef TUI_PREVIEW_VIEW_KEYS_H
#define TUI_PREVIEW_VIEW_KEYS_H

#include "profile/profile.h"

/* The view's name as the profile gives it, even if there is no such view. */
const char *view_name(const profile *p);

/* The name of the view after it in the registry, wrapping around. */
const char *view_next_name(const profile *p);

bool view_has_key(const profile *p, const char *key);

/* Where the top of the picture points, in degrees clockwise from north. */
double view_heading(const profile *p);

/* The next choice for a key that the view has, wrapping around. */
scree_short_text view_next_word(const profile *p, const char *key);

/* The value of a numeric key that the view has, plus `by`. A key whose range spans 360 or more is taken for an angle
 * and wraps around. Any other stops at its limits. */
scree_short_text view_nudged(const profile *p, const char *key, double by);

/* The path of the seed from which the main field is made, "seed" or "field.seed", and that seed's value. */
const char *field_seed_path(const profile *p);
uint64_t field_seed(const profile *p);

#endif
