/* Raises each value's distance from `about` to a power, and keeps its side. Distances are measured in that of the
 * range's farther end, which therefore stays where it is. */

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

/* The series of core/maths.c, cut to a float's precision and free of branches, so that a loop of them is vector code.
 */
static inline float log2_of(float x)
{
    const uint32_t root_half = 0x3F3504F3, one = 0x3F800000, fraction = 0x7FFFFF;
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits += one - root_half;
    int32_t exponent = (int32_t)(bits >> 23) - 127;
    bits = (bits & fraction) + root_half;
    memcpy(&x, &bits, sizeof x);
    float s = (x - 1) / (x + 1), q = s * s;
    return (float)exponent + 2.88539008F * s * (1 + q * (1 / 3.0F + q * (1 / 5.0F + q * (1 / 7.0F))));
}

/* 0 from -127 down. */
static inline float exp2_of(float x)
{
    x = scree_clampf(x, -127, 127);
    int32_t biased = (int32_t)(x + 127.5F), bits = biased << 23;
    float y = (x - (float)(biased - 127)) * 0.693147181F, whole;
    memcpy(&whole, &bits, sizeof whole);
    return whole *
           (1 + y * (1 + y * (1 / 2.0F + y * (1 / 6.0F + y * (1 / 24.0F + y * (1 / 120.0F + y * (1 / 720.0F)))))));
}

static void empower(const void *data, float *samples, int64_t count)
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
    scree_range *range = &node->ports[0].range;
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
    return scree_fill_pointwise(node, scene, patch, empower);
}

const scree_op scree_power_step = {
    .name = "power",
    .help = "raises the values to a power",
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
