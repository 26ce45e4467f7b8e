/* The field from above, a pixel to a sample, coloured by value alone. */

#include "view/overhead/forest_map.h"
#include "view/overhead/samples.h"
#include "view/overhead/water_map.h"
#include "view/support/common_keys.h"

typedef struct {
    scree_palette_name palette;
    scree_reals sea;
} options;

static const scree_param params[] = {
    SCREE_PALETTE_KEY(options),
    SCREE_SEA_KEY(options),
    {0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    scree_palette *palette = scree_node_state(node, builder, sizeof *palette);
    if (palette)
        scree_palette_make(palette, o->palette, node->input->description.range, o->sea);
    node->grey = o->palette == SCREE_GREY;
    node->legend.palette = o->palette;
    node->legend.sea = o->sea;
    return palette != NULL;
}

static bool paint(const scree_node *node, const scree_scene *scene, int64_t first, int64_t last, uint32_t *pixels)
{
    scree_patch patch = scree_view_samples(node, node->input, scene, first, last);
    if (!patch.samples)
        return false;
    scree_palette_apply(node->state, patch.samples, patch.width * patch.height, pixels);
    free(patch.samples);
    const scree_palette_name name = ((const options *)node->options)->palette;
    scree_forest_map_paint(node, scene, name, ((const scree_palette *)node->state)->sea, first, last, pixels);
    return scree_water_map_paint(node, scene, name, node->state, first, last, pixels);
}

const scree_op scree_map = {
    .name = "map",
    .help = "the field from above, coloured by value",
    .role = SCREE_VIEW,
    .table = {params, sizeof(options)},
    .uses = "water plants",
    .prepare = prepare,
    .paint = paint,
};
