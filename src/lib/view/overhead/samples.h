/* Reads the samples that an overhead view needs for some rows of its picture. */

#ifndef SCREE_VIEW_OVERHEAD_SAMPLES_H
#define SCREE_VIEW_OVERHEAD_SAMPLES_H

#include "core/scene.h"

#include <stdlib.h>

/* The samples under rows [first, last) of a view that looks straight down, with the view's margin around them. The
 * caller frees them; they are NULL when memory is short. */
static inline scree_patch scree_view_samples(const scree_node *node, const scree_port *port, const scree_scene *scene,
                                             int64_t first, int64_t last)
{
    scree_window rows = {node->window.x, node->window.y + first, node->window.width, last - first};
    scree_patch patch = scree_patch_around(scree_patch_of(rows, node->section, NULL), node->margin);
    if (patch.samples && !scree_read(port, scene, patch)) {
        free(patch.samples);
        patch.samples = NULL;
    }
    return patch;
}

#endif
