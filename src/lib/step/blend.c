/* Computes (1 - weight) a + weight b, where a is the input and b is another field, a number, or a shape that spans a's
 * range. A list of weights is spread evenly over the frames, and interpolated linearly. */

#include "core/maths.h"
#include "step/support/operand.h"

typedef struct {
    scree_operand_options operand;
    scree_reals weight;
    bool loop;
} options;

/* The result is own * a + operand * b + base. */
typedef struct {
    float own, operand, base;
} coefficients;

static const scree_param params[] = {
    SCREE_OPERAND_KEYS(options),
    {SCREE_PARAM(options, weight), .initial = "0.5", .min = 0, .max = 1, .least = 1, .most = 1024,
     .help = "the share of `with`; a list runs from the first frame to the last"},
    {SCREE_PARAM(options, loop), .initial = "false", .help = "brings a list of weights back to its first at frame N"},
    {0},
};

/* Where the scene's frame falls in the list of weights: 1.5 is halfway from item 1 to item 2. */
static double list_position(const scree_node *node, const scree_scene *scene)
{
    const options *o = node->options;
    const int count = o->weight.count;
    if (o->loop) {
        const double time = scree_scene_time(scene, node->grid, true);
        return (time - floor(time)) * count;
    }
    const double last_frame = fmax((double)node->grid.frames - 1, 1);
    return scree_clamp(((double)scene->frame + node->grid.lead) / last_frame, 0, 1) * (count - 1);
}

static double weight_at(const scree_node *node, const scree_scene *scene)
{
    const options *o = node->options;
    const int count = o->weight.count;
    const double at = list_position(node, scene);
    int before = (int)at;
    double from = o->weight.at[before % count], to = o->weight.at[(before + 1) % count];
    return from + (to - from) * (at - before);
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    scree_operand *operand = scree_node_state(node, builder, sizeof *operand);
    if (!operand || !scree_operand_prepare(operand, &o->operand, node, builder))
        return false;
    node->moves |= o->weight.count > 1;
    if (operand->kind == SCREE_OPERAND_SHAPE)
        return true;

    /* The range covers every weight. Where that leaves it empty, as for a number at weight 1, it covers both operands.
     */
    scree_range a = node->input->description.range, b = operand->range, all = {(double)INFINITY, -(double)INFINITY};
    for (const double *w = o->weight.at; w < o->weight.at + o->weight.count; w++)
        all = (scree_range){fmin(all.low, (1 - *w) * a.low + *w * b.low),
                            fmax(all.high, (1 - *w) * a.high + *w * b.high)};
    node->ports[0].description.range =
        all.low < all.high ? all : (scree_range){fmin(a.low, b.low), fmax(a.high, b.high)};
    return true;
}

static void mix(const void *data, float *restrict samples, const float *restrict others, int64_t count)
{
    const coefficients s = *(const coefficients *)data;
    for (int64_t i = 0; i < count; i++)
        samples[i] = s.own * samples[i] + (s.operand * others[i] + s.base);
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    const scree_operand *operand = node->state;
    double weight = weight_at(node, scene);
    scree_range span = operand->kind == SCREE_OPERAND_SHAPE ? node->input->description.range : (scree_range){0, 1};
    coefficients s = {(float)(1 - weight), (float)(weight * (span.high - span.low)), (float)(weight * span.low)};
    return scree_operand_combine(operand, node, scene, patch, mix, &s);
}

const scree_op scree_blend_step = {
    .name = "blend",
    .help = "interpolates towards another field or a geometric shape",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
