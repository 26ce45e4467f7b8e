/* Fills the reflection map, by tracing and shading the rays that still water would reflect. */

#ifndef SCREE_VIEW_PERSPECTIVE_REFLECTION_H
#define SCREE_VIEW_PERSPECTIVE_REFLECTION_H

#include "view/perspective/scenery.h"

/* Finds which texels are water, and the depths of their reflected rays. The picture's depth buffer must be ready. */
bool scree_reflection_trace(scree_scenery *scenery, const scree_host *host, scree_error *error);

/* Finds the light that each of those rays sees. */
bool scree_reflection_shade(scree_scenery *scenery, const scree_host *host, scree_error *error);

#endif
