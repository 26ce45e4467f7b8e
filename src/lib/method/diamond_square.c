/* Diamond-square. Each level sets the squares' centres, then the diamonds', to the mean of four neighbours plus noise.
 * Neighbours are sqrt(2) closer at each half-step, so the noise shrinks by 2^(-H/2).
 *
 * The improved variant splits right triangles: a new point is the mean of the hypotenuse that it halves, plus the same
 * noise. A square's hypotenuse is the diagonal through its parent's centre, so diagonals alternate as on a chessboard.
 */

#include "method/subdivide/lattice.h"

static const scree_param params[] = {
    SCREE_LEVEL_KEYS(scree_lattice_options),
    {SCREE_PARAM(scree_lattice_options, variant), .initial = "standard", .words = "standard improved",
     .help = "improved takes the mean of a hypotenuse's two ends, not of four neighbours"},
    {0},
};

/* The integral, in cells, of the square of what one displacement spreads into. It has no closed form; this is the sum
 * after eight levels. Each half-step's new points are half of all its points. */
#define SPREAD 0.3281

static const scree_lattice_rule RULES[] = {
    [SCREE_STANDARD] = {{0.25F, 0.25F}, .diamonds = true, .half_steps = true, SPREAD, SPREAD / 2, SPREAD / 2},
    /* Every triangle has one new corner, and a barycentric coordinate has the mean square 1/6. */
    [SCREE_IMPROVED] = {{0.5F, 0}, .half_steps = true, 1 / 2.0, 1 / 6.0, 1 / 6.0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    const scree_lattice_options *o = node->options;
    return scree_lattice_prepare(node, builder, &RULES[o->variant]);
}

const scree_op scree_diamond_square = {
    .name = "diamond-square",
    .help = "displaces the centres of squares and of diamonds in turn; leaves pinched points",
    .table = {params, sizeof(scree_lattice_options)},
    .prepare = prepare,
    .fill = scree_lattice_fill,
};
