/* Divides a patch among the root cells, and draws the displacement of a single point. */

#include "method/subdivide/levels.h"

#include "kernel/kernel.h"

static scree_root_position position_of(int64_t sample, int64_t width)
{
    return (scree_root_position){scree_floor_div(SCREE_ROOT_CELLS * sample, width),
                                 scree_mod(SCREE_ROOT_CELLS * sample, width)};
}

/* How many samples there are from this one to the end of its root cell. */
static int64_t samples_left(scree_root_position position, int64_t width)
{
    return scree_ceil_div(width - position.offset, SCREE_ROOT_CELLS);
}

void scree_fill_roots(const scree_node *node, scree_patch patch, scree_root_fill *fill)
{
    int64_t width = node->grid.width;
    scree_patch piece = patch;
    for (int64_t top = 0; top < patch.height; top += piece.height)
        for (int64_t left = 0; left < patch.width; left += piece.width) {
            scree_root_position x = position_of(patch.x + left, width), y = position_of(patch.y + top, width);
            piece =
                scree_patch_columns(scree_patch_rows(patch, top, samples_left(y, width)), left, samples_left(x, width));
            fill(node, x, y, piece);
        }
}

float scree_normal_deviate(scree_hash_keys keys, int64_t i, int64_t j)
{
    uint32_t column = scree_column_key(keys.columns, i);
    float deviate;
    scree_kernels_get()->vertices(&column, scree_row_key_of(keys.rows, j), SCREE_GAUSSIAN, 1, &deviate);
    return deviate;
}
