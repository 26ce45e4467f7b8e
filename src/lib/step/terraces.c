/* Turns slopes into level treads and steep risers. The treads are evenly spaced, with one at each end of the range. */

#include "core/maths.h"
#include "step/support/pointwise.h"

typedef struct {
    int64_t levels;
    double sharpness, strength;
} options;

typedef struct {
    float low, spacing, steepness, strength;
} state;

static const scree_param params[] = {
    {SCREE_PARAM(options, levels), .initial = "12", .min = 2, .max = 65536, .help = "how many treads span the range"},
    {SCREE_PARAM(options, sharpness), .initial = "0.5", .min = 0, .max = 1,
     .help = "the share of a slope that becomes level; 1 leaves sheer cliffs"},
    {SCREE_PARAM(options, strength), .initial = "1", .min = 0, .max = 1,
     .help = "below 1 the treads keep some of their slope"},
    {0},
};

static const double THINNEST_RISER = 1e-30; /* as a share of a terrace; it keeps the steepness finite */

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    const scree_range range = node->input->description.range;
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    *s = (state){
        .low = (float)range.low,
        .spacing = (float)((range.high - range.low) / (double)(o->levels - 1)),
        .steepness = (float)(1 / fmax(1 - o->sharpness, THINNEST_RISER)),
        .strength = (float)o->strength,
    };
    return true;
}

/* This stands in for floorf, which baseline x86-64 cannot vectorise. The clamp keeps x within an int32_t. */
static inline float round_down(float x)
{
    float whole = (float)(int32_t)scree_clampf(x, -0x1p30F, 0x1p30F);
    return whole > x ? whole - 1 : whole;
}

static void terrace(const void *data, float *samples, int64_t count)
{
    const state s = *(const state *)data;
    for (int64_t i = 0; i < count; i++) {
        float level = (samples[i] - s.low) / s.spacing, tread = round_down(level);
        float riser = scree_smoothstep(-0.5F, 0.5F, (level - tread - 0.5F) * s.steepness);
        samples[i] = (1 - s.strength) * samples[i] + s.strength * (s.low + (tread + riser) * s.spacing);
    }
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    return scree_fill_pointwise(node, scene, patch, terrace);
}

const scree_op scree_terraces_step = {
    .name = "terraces",
    .help = "cuts slopes into level steps",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
