/* Computes a + b, a - b and so on, sample by sample, where a is the input and b is `with` times `factor`. The result's
 * range follows from theirs by interval arithmetic. */

#include "core/maths.h"
#include "step/support/operand.h"

typedef enum { ADD, SUBTRACT, MULTIPLY, DIVIDE, MIN, MAX, DIFFERENCE } operation;

typedef struct {
    operation kind;
    scree_operand_options operand;
    double factor;
} options;

static const scree_param params[] = {
    {SCREE_PARAM(options, kind), .initial = "add", .words = "add subtract multiply divide min max difference",
     .help = "the operation; difference has no sign"},
    SCREE_OPERAND_KEYS(options),
    {SCREE_PARAM(options, factor), .initial = "1", .min = -1e9, .max = 1e9,
     .help = "multiplies `with` first; a shape is 1 tall"},
    {0},
};

static scree_range product_range(scree_range a, scree_range b)
{
    double p = a.low * b.low, q = a.low * b.high, r = a.high * b.low, s = a.high * b.high;
    return (scree_range){fmin(fmin(p, q), fmin(r, s)), fmax(fmax(p, q), fmax(r, s))};
}

static scree_range result_range(operation kind, scree_range a, scree_range b)
{
    switch (kind) {
    case ADD:
        return (scree_range){a.low + b.low, a.high + b.high};
    case SUBTRACT:
        return (scree_range){a.low - b.high, a.high - b.low};
    case MULTIPLY:
        return product_range(a, b);
    case DIVIDE:
        return product_range(a, (scree_range){1 / b.high, 1 / b.low});
    case MIN:
        return (scree_range){fmin(a.low, b.low), fmin(a.high, b.high)};
    case MAX:
        return (scree_range){fmax(a.low, b.low), fmax(a.high, b.high)};
    default:
        return (scree_range){fmax(0, fmax(a.low - b.high, b.low - a.high)), fmax(a.high - b.low, b.high - a.low)};
    }
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    scree_operand *operand = scree_node_state(node, builder, sizeof *operand);
    if (!operand || !scree_operand_prepare(operand, &o->operand, node, builder))
        return false;
    scree_range b = product_range(operand->range, (scree_range){o->factor, o->factor});
    if (o->kind == DIVIDE && b.low <= 0 && b.high >= 0)
        return scree_node_refuse(node, builder, "with",
                                 "a divisor from %g to %g may be 0; use one whose range is all on one side", b.low,
                                 b.high);
    node->ports[0].description.range = result_range(o->kind, node->input->description.range, b);
    return true;
}

/* A void in either field makes a void, and so does a divisor of 0. */
static void operate(const void *data, float *restrict a, const float *restrict b, int64_t count)
{
    const options *o = data;
    const float factor = (float)o->factor;
    switch (o->kind) {
    case ADD:
        for (int64_t i = 0; i < count; i++)
            a[i] += factor * b[i];
        break;
    case SUBTRACT:
        for (int64_t i = 0; i < count; i++)
            a[i] -= factor * b[i];
        break;
    case MULTIPLY:
        for (int64_t i = 0; i < count; i++)
            a[i] *= factor * b[i];
        break;
    case DIVIDE:
        for (int64_t i = 0; i < count; i++)
            a[i] = factor * b[i] == 0 ? NAN : a[i] / (factor * b[i]);
        break;
    case MIN:
        for (int64_t i = 0; i < count; i++)
            a[i] = isnan(a[i]) ? a[i] : scree_minf(a[i], factor * b[i]);
        break;
    case MAX:
        for (int64_t i = 0; i < count; i++)
            a[i] = isnan(a[i]) ? a[i] : scree_maxf(a[i], factor * b[i]);
        break;
    case DIFFERENCE:
        for (int64_t i = 0; i < count; i++)
            a[i] = fabsf(a[i] - factor * b[i]);
        break;
    }
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    return scree_operand_combine(node->state, node, scene, patch, operate, node->options);
}

const scree_op scree_arithmetic_step = {
    .name = "arithmetic",
    .help = "adds, multiplies or compares with another field, a shape or a number",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
