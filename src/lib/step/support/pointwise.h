/* Steps in which a sample's new value depends on its old one alone. */

#ifndef SCREE_STEP_SUPPORT_POINTWISE_H
#define SCREE_STEP_SUPPORT_POINTWISE_H

#include "core/scene.h"

/* The `fill` of such a step. It reads the input, then calls `change` on each row with the node's state. */
static inline bool scree_fill_pointwise(const scree_node *node, const scree_scene *scene, scree_patch patch,
                                        void (*change)(const void *state, float *samples, int64_t count))
{
    bool read = scree_read(node->input, scene, patch);
    for (int64_t row = 0; read && row < patch.height; row++)
        change(node->state, scree_patch_row(patch, row), patch.width);
    return read;
}

#endif
