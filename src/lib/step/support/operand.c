#include "step/support/operand.h"

#include "core/words.h"

#include <math.h>
#include <stdlib.h>

static const double LARGEST_NUMBER = 1e37; /* the limit of a usable range */

/* Converts a shape's centre and radius from world units to samples. A ramp does not tile, so the node no longer wraps.
 */
static bool place_shape(scree_shape *shape, const scree_operand_options *o, scree_node *node, scree_builder *builder)
{
    const scree_grid grid = node->grid;
    const double width = (double)grid.width, sides[] = {width, (double)grid.height, (double)grid.depth};
    const int axes = grid.depth > 1 ? 3 : 2;
    if (o->centre.count > axes)
        return scree_node_refuse(node, builder, "centre", "on a surface the centre is [x, y]");

    shape->radius = isnan(o->radius) ? fmin(fmin(sides[0], sides[1]), sides[axes - 1]) / 2 : o->radius * width;
    if (shape->kind == SCREE_RAMP_SHAPE)
        scree_description_limit_wraps(&node->ports[0].description, 0);
    for (int axis = 0; axis < axes; axis++) {
        shape->centre[axis] = axis < o->centre.count ? o->centre.at[axis] * width : sides[axis] / 2;
        shape->period[axis] = scree_node_wraps(node) >> axis & 1 ? sides[axis] : 0;
    }
    return true;
}

bool scree_operand_prepare(scree_operand *operand, const scree_operand_options *options, scree_node *node,
                           scree_builder *builder)
{
    const char *name = options->with;
    double number;
    if (scree_parse_real(name, &number)) {
        *operand = (scree_operand){SCREE_OPERAND_NUMBER, .range = {number, number}};
        return fabs(number) <= LARGEST_NUMBER ||
               scree_node_refuse(node, builder, "with", "a number here must be within 1e37");
    }
    if (!builder->has_layer(builder, name)) {
        int kind = scree_word_find(SCREE_SHAPE_NAMES, name);
        if (kind >= 0) {
            *operand = (scree_operand){SCREE_OPERAND_SHAPE, .shape.kind = (scree_shape_kind)kind, .range = {0, 1}};
            return place_shape(&operand->shape, options, node, builder);
        }
        if (scree_word_nearest(SCREE_SHAPE_NAMES, name) >= 0) {
            scree_spec_unknown(scree_node_key(node, "with"), "shape", name, SCREE_SHAPE_NAMES, builder->error);
            return false;
        }
    }
    const scree_port *port = builder->link(builder, node, "with", name, (scree_shift){0});
    if (port)
        *operand = (scree_operand){SCREE_OPERAND_FIELD, .port = port, .range = port->description.range};
    return port != NULL;
}

static bool read_operand(const scree_operand *operand, const scree_scene *scene, scree_patch patch)
{
    if (operand->kind == SCREE_OPERAND_FIELD)
        return scree_read(operand->port, scene, patch);
    if (operand->kind == SCREE_OPERAND_SHAPE)
        return scree_shape_fill(&operand->shape, patch);
    const float number = (float)operand->range.low;
    for (int64_t i = 0; i < patch.width * patch.height; i++)
        patch.samples[i] = number;
    return true;
}

bool scree_operand_combine(const scree_operand *operand, const scree_node *node, const scree_scene *scene,
                           scree_patch patch, scree_row_combiner *combine, const void *data)
{
    if (!scree_read(node->input, scene, patch))
        return false;
    scree_patch others = scree_patch_around(patch, 0);
    bool read = others.samples && read_operand(operand, scene, others);
    for (int64_t row = 0; read && row < patch.height; row++)
        combine(data, scree_patch_row(patch, row), scree_patch_row(others, row), patch.width);
    free(others.samples);
    return read;
}
