/* Dotted paths into a spec: "field.hurst", "view.clouds.1.cover".
 *
 * A step is written `- blur: {radius: 0.01}`, or `- blur` alone, and its path leaves the name out:
 * "field.steps.0.radius". So is an output. */

#ifndef SCREE_CORE_SPEC_PATH_H
#define SCREE_CORE_SPEC_PATH_H

#include "core/spec.h"

/* The part at `path`, or NULL. */
scree_spec *scree_path_find(const scree_spec *root, const char *path);

/* Puts `value` at `path`, and creates any maps and lists on the way. The index just after a list's last item appends to
 * it. Consumes `value`, which may be NULL after a failed allocation. */
bool scree_path_put(scree_spec *root, const char *path, scree_spec *value, scree_error *error);

/* The length of `start` if `path` is that or lies inside it, and else 0. */
size_t scree_path_prefix(const char *path, const char *start);

/* The part after the last dot. */
const char *scree_path_last(const char *path);

/* The name of a step, or NULL if it is not written as one; `keys` gets what follows the name, or NULL. */
const char *scree_step_name(const scree_spec *step, const scree_spec **keys);

#endif
