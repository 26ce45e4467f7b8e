/* Octaves of Perlin's gradient noise. A vertex holds a random slope in place of a value, and the planes that pass
 * through a cell's vertices are blended by the fade 6u^5 - 15u^4 + 10u^3. An octave is a mesh
 * (method/mesh/terms.c), so it is separable on a grid, and moves, loops and tiles as superposition does. */

#include "method/mesh/mapping.h"

static const scree_param params[] = {
    SCREE_MESH_SIZE_KEYS,
    SCREE_MESH_MAPPING_KEYS,
    {0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    scree_mesh_options octaves = *(const scree_mesh_options *)node->options;
    octaves.interpolation = SCREE_GRADIENT;
    return scree_mapping_prepare(node, builder, &octaves);
}

const scree_op scree_perlin = {
    .name = "perlin",
    .help = "octaves of Perlin's gradient noise",
    .role = SCREE_METHOD,
    .table = {params, sizeof(scree_mesh_options)},
    .prepare = prepare,
    .fill = scree_mapping_fill,
};
