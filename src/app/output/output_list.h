/* A profile's `outputs` key. Each item is a format's name, alone or with its keys:
 *
 *     outputs: [png, raw, {png16: {layer: "field:flow"}}] */

#ifndef OUTPUT_OUTPUT_LIST_H
#define OUTPUT_OUTPUT_LIST_H

#include "output/output.h"

/* Checks the key, which may be NULL, against a plan, and adds its standard spelling to `resolved`. A format that
 * combines pictures brings `png` with it. The list lives in the arena. */
output *outputs_read(const scree_spec *given, const scree_plan *plan, scree_arena *arena, scree_spec *resolved,
                     size_t *count, scree_error *error);

#endif
