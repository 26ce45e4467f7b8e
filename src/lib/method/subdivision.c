/* Recursive subdivision, as Colonna recalls it. Each quadrilateral gets a point on each side and one inside, all five
 * are displaced, and four quadrilaterals result. A side's point depends on the side's ends alone. So row 0 is the
 * midpoint displacement of a line, and nothing ever smooths the slope across a side: that is the crease. */

#include "method/subdivide/lattice.h"

static const scree_param params[] = {
    SCREE_LEVEL_KEYS(scree_lattice_options),
    {SCREE_PARAM(scree_lattice_options, jitter), .initial = "0", .min = 0, .max = 1,
     .help = "moves the split points off the middle; 1 is anywhere in a side's middle half"},
    {0},
};

/* A displacement spreads as a bilinear tent, whose square has the integral 4/9 of a cell. Of a level's points, a
 * quarter are centres and half are on sides. */
static const scree_lattice_rule RULE = {
    .diagonal = {0.25F, 0.25F}, .corners = 4 / 9.0, .centres = 1 / 9.0, .sides = 2 / 9.0};

static bool prepare(scree_node *node, scree_builder *builder)
{
    return scree_lattice_prepare(node, builder, &RULE);
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    const scree_lattice_options *o = node->options;
    if (o->jitter == 0)
        return scree_lattice_fill(node, scene, patch);
    scree_fill_roots(node, patch, scree_jitter_fill);
    return true;
}

const scree_op scree_subdivision = {
    .name = "subdivision",
    .help = "splits quadrilaterals in four and displaces the new points; leaves creases",
    .role = SCREE_METHOD,
    .table = {params, sizeof(scree_lattice_options)},
    .prepare = prepare,
    .fill = fill,
};
