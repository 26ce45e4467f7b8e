/* A profile's `compare` key. A comparison is a sweep over its entries and some seeds:
 *
 *     compare: {methods: [subdivision, {label: linear meshes, interpolation: linear}], seeds: 16}
 *
 * An entry is one item of `methods`. Its field has the entry's keys, plus those keys of the profile's own field that
 * the entry's method accepts. */

#ifndef PROFILE_COMPARISON_H
#define PROFILE_COMPARISON_H

#include "core/param.h"

enum { COMPARISON_MAX_METHODS = 32 };

typedef struct comparison {
    int64_t seeds, first_seed;
    const scree_spec *methods; /* as written, or the default list */
    scree_spec *entries;       /* a list of maps of field keys; NULL if the profile is no comparison */
    scree_spec *labels;        /* a list with a unique label for each entry */
} comparison;

extern const scree_param comparison_keys[];

/* Reads the profile's `compare` key, if it has one. Method names and key names are checked, but values are not, because
 * a method that cannot do what is asked should not stop the others. The comparison is allocated in the arena and points
 * into `profile`. */
bool comparison_read(comparison *c, const scree_spec *profile, scree_arena *arena, scree_error *error);

/* Rewrites `profile`, the caller's copy, so that its field is that of entry `index`. A negative index keeps the
 * profile's own method, and only removes the keys that belong to the entries' methods. In both cases `outputs` defaults
 * to none and `frame` to 0. */
bool comparison_apply(const comparison *c, int64_t index, scree_spec *profile, scree_error *error);

/* Returns the `compare` key with its defaults filled in, or NULL when out of memory. The caller frees it. */
scree_spec *comparison_resolved(const comparison *c);

#endif
