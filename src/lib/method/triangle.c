/* Fournier, Fussell and Carpenter's subdivision. The middles of each triangle's three sides are displaced, and four
 * triangles result. Every cell of the lattice is two triangles, so its centre is the middle of their shared side. */

#include "method/subdivide/lattice.h"

static const scree_param params[] = {
    SCREE_LEVEL_KEYS(scree_lattice_options),
    {0},
};

/* A displacement spreads as a six-sided pyramid, whose square has the integral 1/2 of a cell. */
static const scree_lattice_rule RULE = {
    .diagonal = {0.5F, 0.5F}, .corners = 1 / 2.0, .centres = 1 / 8.0, .sides = 1 / 4.0};

static bool prepare(scree_node *node, scree_builder *builder)
{
    return scree_lattice_prepare(node, builder, &RULE);
}

const scree_op scree_triangle = {
    .name = "triangle",
    .help = "Fournier's subdivision of triangles at the middles of their sides",
    .role = SCREE_METHOD,
    .table = {params, sizeof(scree_lattice_options)},
    .prepare = prepare,
    .fill = scree_lattice_fill,
};
