/* Divides a patch among the root cells, and draws the displacement of a single point. */

#include "method/subdivide/levels.h"

#include "kernel/kernel.h"

static scree_root_place place_of(int64_t sample, int64_t width)
{
    return (scree_root_place){scree_floor_div(SCREE_ROOT_CELLS * sample, width),
                              scree_mod(SCREE_ROOT_CELLS * sample, width)};
}

/* How many samples there are from this one to the end of its root cell. */
static int64_t samples_left(scree_root_place place, int64_t width)
{
    return scree_ceil_div(width - place.part, SCREE_ROOT_CELLS);
}

void scree_fill_roots(const scree_node *node, scree_patch patch, scree_root_fill *fill)
{
    int64_t width = node->grid.width;
    scree_patch part = patch;
    for (int64_t top = 0; top < patch.height; top += part.height)
        for (int64_t left = 0; left < patch.width; left += part.width) {
            scree_root_place x = place_of(patch.x + left, width), y = place_of(patch.y + top, width);
            part =
                scree_patch_columns(scree_patch_rows(patch, top, samples_left(y, width)), left, samples_left(x, width));
            fill(node, x, y, part);
        }
}

float scree_deviate(scree_keys keys, int64_t i, int64_t j)
{
    uint32_t column = scree_column_key(keys.columns, i);
    float deviate;
    scree_kernels_get()->vertices(&column, scree_row_key_of(keys.rows, j), SCREE_GAUSSIAN, 1, &deviate);
    return deviate;
}
