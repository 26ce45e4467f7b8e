/* Plans: fields, their steps and a view, described with the keys of a profile and checked once. */

#ifndef SCREE_PLAN_H
#define SCREE_PLAN_H

#include <scree/field.h>

typedef struct scree_spec scree_spec;
typedef struct scree_plan scree_plan;

/* A spec in which every key has its default. The caller frees it. */
SCREE_API scree_spec *scree_spec_new(scree_error *error);
SCREE_API void scree_spec_free(scree_spec *spec);

/* Sets the key at a dotted path to a word, a number, or a flat list in brackets. Values are checked by scree_plan_new.
 *
 *     scree_spec_set(spec, "field.wind", "[-1, 0]", &error);
 *     scree_spec_set(spec, "field.steps.0", "blur", &error);
 *     scree_spec_set(spec, "field.steps.0.radius", "0.01", &error); */
SCREE_API bool scree_spec_set(scree_spec *spec, const char *path, const char *value, scree_error *error);

/* Copies `spec`, and makes the first pass of each `range: fit` on `host`, keeping up to 256 MB of the results so that
 * they are not computed again. The plan is read-only, so threads may share it; the caller frees it. On failure `error`
 * names the key at fault. */
SCREE_API scree_plan *scree_plan_new(const scree_spec *spec, const scree_host *host, scree_error *error);
SCREE_API void scree_plan_free(scree_plan *plan);

/* One frame of the plan's window, as the main field or through the view. The caller frees the result. */
SCREE_API scree_field *scree_plan_field(const scree_plan *plan, int64_t frame, const scree_host *host,
                                        scree_error *error);
SCREE_API scree_picture *scree_plan_picture(const scree_plan *plan, int64_t frame, const scree_host *host,
                                            scree_error *error);

#endif
