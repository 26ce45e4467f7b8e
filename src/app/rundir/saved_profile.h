/* Reads back the profile that made a past run, or one of its points. */

#ifndef RUNDIR_SAVED_PROFILE_H
#define RUNDIR_SAVED_PROFILE_H

#include "core/buffer.h"

#include <jansson.h>

/* Appends a profile that reproduces point `index`, or the whole run if `index` is negative. Defaults are left out. */
bool saved_profile_text(const char *run, int64_t index, scree_buffer *text, scree_error *error);

/* Returns an object that maps each dotted path to its value as text. The caller releases it. */
json_t *saved_profile_keys(const char *run, int64_t index, scree_error *error);

/* Compares two results of saved_profile_keys. Returns an array of [path, first's value, second's value] for the keys
 * that differ, with "" for a missing key, or NULL when out of memory. The caller releases it. */
json_t *saved_profile_differences(json_t *first, json_t *second);

#endif
