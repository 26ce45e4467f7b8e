/* Plants in the views that look straight down. */

#ifndef SCREE_VIEW_OVERHEAD_FOREST_MAP_H
#define SCREE_VIEW_OVERHEAD_FOREST_MAP_H

#include "view/support/palette.h"

/* Paints the field's plants, if it has any, over rows [first, last) of a picture. Nothing is painted unless the
 * palette depicts land, and plants below the view's sea level are left out. */
void scree_forest_map_paint(const scree_node *node, const scree_scene *scene, scree_palette_name name, double sea,
                            int64_t first, int64_t last, uint32_t *pixels);

#endif
