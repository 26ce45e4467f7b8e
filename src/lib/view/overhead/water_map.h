/* Lakes and rivers in the views from above. */

#ifndef SCREE_VIEW_OVERHEAD_WATER_MAP_H
#define SCREE_VIEW_OVERHEAD_WATER_MAP_H

#include "view/support/palette.h"

/* Paints the field's `water`, if it has any, over rows [first, last) of a picture of land. Returns false only when
 * memory is short. */
bool scree_water_map_paint(const scree_node *node, const scree_scene *scene, scree_palette_name name,
                           const scree_palette *palette, int64_t first, int64_t last, uint32_t *pixels);

#endif
