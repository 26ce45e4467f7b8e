/* Colonna's superposition of n-dimensional meshes (method/mesh/meshes.h), with all four of its degrees of freedom: the
 * meshes' geometry, the interpolation, the random generator and the mapping. */

#include "method/mesh/mapping.h"

static const scree_param params[] = {
    SCREE_MESH_SIZE_KEYS,
    {SCREE_PARAM(scree_mesh_options, lattice), .initial = "square", .words = "square triangular",
     .help = "how the vertices are laid out"},
    {SCREE_PARAM(scree_mesh_options, interpolation), .initial = "cubic", .words = "cubic pseudo-cubic linear bspline",
     .help = "between vertices; linear leaves creases"},
    {SCREE_PARAM(scree_mesh_options, random), .initial = "uniform", .words = "uniform gaussian heavy",
     .help = "distribution of the vertices' values; heavy makes rare tall peaks"},
    {SCREE_PARAM(scree_mesh_options, weights), .initial = "hurst", .words = "hurst volume", .min = 0, .max = 1e9,
     .least = 1, .most = SCREE_MAX_MESHES, .help = "of the meshes: cell^hurst, cell^dimensions, or one for each"},
    SCREE_MESH_MAPPING_KEYS,
    {0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    return scree_mapping_prepare(node, builder, node->options);
}

const scree_op scree_superposition = {
    .name = "superposition",
    .help = "Colonna's sum of independent meshes, in up to six dimensions",
    .role = SCREE_METHOD,
    .table = {params, sizeof(scree_mesh_options)},
    .prepare = prepare,
    .fill = scree_mapping_fill,
};
