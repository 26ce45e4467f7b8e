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

/* One displacement of 1 spreads into a bump as later levels interpolate it. This is the integral of the bump's
 * square, in cells. It has no closed form, so it was summed over eight levels. Each half-step adds as many points as
 * there were, so its new points account for half of it. */
#define BUMP_INTEGRAL 0.3281

static const scree_lattice_rule RULES[] = {
    [SCREE_STANDARD] = {.diagonal = {0.25F, 0.25F},
                        .diamonds = true,
                        .half_steps = true,
                        .corners = BUMP_INTEGRAL,
                        .centres = BUMP_INTEGRAL / 2,
                        .sides = BUMP_INTEGRAL / 2},
    /* Every triangle has one new corner, and a barycentric coordinate has the mean square 1/6. */
    [SCREE_IMPROVED] =
        {.diagonal = {0.5F, 0}, .half_steps = true, .corners = 1 / 2.0, .centres = 1 / 6.0, .sides = 1 / 6.0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    const scree_lattice_options *o = node->options;
    return scree_lattice_prepare(node, builder, &RULES[o->variant]);
}

const scree_op scree_diamond_square = {
    .name = "diamond-square",
    .help = "displaces the centres of squares and of diamonds in turn; leaves pinched points",
    .role = SCREE_METHOD,
    .table = {params, sizeof(scree_lattice_options)},
    .prepare = prepare,
    .fill = scree_lattice_fill,
};
