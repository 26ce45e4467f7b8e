/* Raises each value's distance from `about` to a power, and keeps it on the same side of `about`. The unit of distance
 * is that to the farther end of the range, which therefore stays where it is. */

#include "core/maths.h"
#include "step/support/pointwise.h"

#include <string.h>

typedef struct {
    double exponent, about;
} options;

typedef struct {
    float exponent, about, unit;
} state;

static const scree_param params[] = {
    {SCREE_PARAM(options, exponent), .initial = "2", .min = 0.05, .max = 20,
     .help = "above 1 widens valleys and sharpens peaks; below 1 makes plateaus"},
    {SCREE_PARAM(options, about), .initial = "low", .words = "low", .min = -1e30, .max = 1e30,
     .help = "the value that distances are measured from; low is the range's low end"},
    {0},
};

enum { FRACTION_BITS = 23, EXPONENT_BIAS = 127 }; /* of a float */

/* These two use the series of core/maths.c, cut to a float's precision and free of branches, so that a loop over them
 * is vectorised. Here x is split into 2^exponent times a mantissa within a factor of sqrt(2) of 1. */
static inline float log2_of(float x)
{
    const uint32_t root_half = 0x3F3504F3, one = 0x3F800000; /* the bits of sqrt(1/2) and of 1 */
    const uint32_t fraction_mask = (1U << FRACTION_BITS) - 1;
    const float two_over_ln2 = 2.88539008F;
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits += one - root_half;
    int32_t exponent = (int32_t)(bits >> FRACTION_BITS) - EXPONENT_BIAS;
    bits = (bits & fraction_mask) + root_half;
    memcpy(&x, &bits, sizeof x);
    float s = (x - 1) / (x + 1), q = s * s;
    return (float)exponent + two_over_ln2 * s * (1 + q * (1 / 3.0F + q * (1 / 5.0F + q * (1 / 7.0F))));
}

/* The result is 0 for x of -127 or less. */
static inline float exp2_of(float x)
{
    const float ln2 = 0.693147181F;
    x = scree_clampf(x, -EXPONENT_BIAS, EXPONENT_BIAS);
    int32_t biased = (int32_t)(x + (EXPONENT_BIAS + 0.5F)), bits = biased << FRACTION_BITS;
    float y = (x - (float)(biased - EXPONENT_BIAS)) * ln2, whole;
    memcpy(&whole, &bits, sizeof whole);
    return whole *
           (1 + y * (1 + y * (1 / 2.0F + y * (1 / 6.0F + y * (1 / 24.0F + y * (1 / 120.0F + y * (1 / 720.0F)))))));
}

static void raise_row(const void *data, float *samples, int64_t count)
{
    const state s = *(const state *)data;
    for (int64_t i = 0; i < count; i++) {
        float distance = (samples[i] - s.about) / s.unit, size = fabsf(distance);
        float raised = copysignf(exp2_of(s.exponent * log2_of(size)), distance);
        samples[i] = s.about + s.unit * (size > 0 ? raised : distance);
    }
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    scree_range *range = &node->ports[0].description.range;
    double about = isnan(o->about) ? range->low : o->about;
    if (about < range->low || about > range->high)
        return scree_node_refuse(node, builder, "about", "`about` must lie in the range, from %g to %g", range->low,
                                 range->high);
    double below = about - range->low, above = range->high - about, unit = fmax(below, above);
    *s = (state){(float)o->exponent, (float)about, (float)unit};
    *range = (scree_range){about - unit * scree_pow(below / unit, o->exponent),
                           about + unit * scree_pow(above / unit, o->exponent)};
    return true;
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    return scree_fill_pointwise(node, scene, patch, raise_row);
}

const scree_op scree_power_step = {
    .name = "power",
    .help = "raises the values to a power",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
