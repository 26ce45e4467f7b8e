/* The keys that made a past run, or one of its points. */

#ifndef RUNDIR_SAVED_PROFILE_H
#define RUNDIR_SAVED_PROFILE_H

#include "core/buffer.h"

#include <jansson.h>

/* Appends a profile that makes it again. `index` is a point's, or negative for the whole run. */
bool saved_profile_text(const char *run, int64_t index, scree_buffer *text, scree_error *error);

/* Every value as text, by its dotted path. The caller releases the object. */
json_t *saved_profile_keys(const char *run, int64_t index, scree_error *error);

/* An array of [path, first's value, second's value] for the keys that differ, with "" where one has no such key. The
 * caller releases it; NULL when memory is short. */
json_t *saved_profile_differences(json_t *first, json_t *second);

#endif
