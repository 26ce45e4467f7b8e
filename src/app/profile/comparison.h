/* A profile's `compare` key. A comparison is a sweep over its entries and some seeds:
 *
 *     compare: {methods: [subdivision, {label: linear meshes, interpolation: linear}], seeds: 16}
 *
 * An entry's field has the entry's keys, and those of the profile's field that its method knows. */

#ifndef PROFILE_COMPARISON_H
#define PROFILE_COMPARISON_H

#include "core/param.h"

enum { COMPARISON_MOST = 32 };

typedef struct comparison {
    int64_t seeds, first_seed;
    const scree_spec *methods; /* as written, or the default list */
    scree_spec *entries;       /* a list of maps of field keys; NULL if the profile is no comparison */
    scree_spec *labels;        /* a list, with no two the same */
} comparison;

extern const scree_param comparison_keys[];

/* Checks the names of the methods and their keys, but not the values: a method may be unable to do what is asked. The
 * comparison lives in the arena, and points into `profile`. */
bool comparison_read(comparison *c, const scree_spec *profile, scree_arena *arena, scree_error *error);

/* Gives a copy of the profile one entry's field, or with a negative index only takes away the keys that are there for
 * the entries. It then makes one frame and no files, unless it says otherwise. */
bool comparison_apply(const comparison *c, int64_t index, scree_spec *profile, scree_error *error);

/* The `compare` key with every value spelled out; NULL when memory is short. The caller frees it. */
scree_spec *comparison_spelled(const comparison *c);

#endif
