/* The second operand of a step, which its key `with` names: another field, a number, or a geometric shape whose heights
 * go from 0 to 1. */

#ifndef SCREE_STEP_SUPPORT_OPERAND_H
#define SCREE_STEP_SUPPORT_OPERAND_H

#include "core/scene.h"
#include "step/support/shape.h"

typedef struct scree_operand_options {
    const char *with;
    scree_reals centre;
    double radius;
} scree_operand_options;

/* The table entries for an options struct whose scree_operand_options member is called `operand`. */
// clang-format off
#define SCREE_OPERAND_KEYS(options) \
    {SCREE_KEY("with", options, operand.with), .initial = "cone", \
     .help = "a layer, a number, or a shape: cone, dome, bell, pyramid, disc, square, ring or ramp"}, \
    {SCREE_KEY("centre", options, operand.centre), .initial = "middle", .words = "middle", .min = -1e6, .max = 1e6, \
     .least = 2, .most = 3, .help = "of a shape, in world units east, south and deep"}, \
    {SCREE_KEY("radius", options, operand.radius), .initial = "auto", .words = "auto", .min = 1e-6, .max = 1e6, \
     .help = "of a shape, in world units; auto is half the shortest side"}
// clang-format on

typedef struct scree_operand {
    enum { SCREE_OPERAND_FIELD, SCREE_OPERAND_NUMBER, SCREE_OPERAND_SHAPE } kind;
    const scree_port *port;
    scree_shape shape;
    scree_range range; /* for a number, both ends are that number */
} scree_operand;

/* Works out what `with` names, and links to it if it is a field. A layer takes precedence over a shape of the same
 * name. */
bool scree_operand_prepare(scree_operand *operand, const scree_operand_options *options, scree_node *node,
                           scree_builder *builder);

/* Combines a row of samples, in place, with the same row of the operand. */
typedef void scree_row_combiner(const void *data, float *restrict samples, const float *restrict others, int64_t count);

/* Reads the node's input into the patch, and combines the operand with it. Returns false only when memory is short. */
bool scree_operand_combine(const scree_operand *operand, const scree_node *node, const scree_scene *scene,
                           scree_patch patch, scree_row_combiner *combine, const void *data);

#endif
