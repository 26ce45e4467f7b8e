/* Sand dunes. Sinusoids of similar length and direction are summed as complex numbers. The phase of that sum climbs
 * steadily downwind, and its magnitude falls to 0 wherever a crest forks or ends. The phase says where on a dune a
 * sample lies, and the magnitude how tall that dune is.
 *
 * The windward side rises in a gentle curve, and is cut off by a slip face at the angle of repose, so a lower dune
 * has a shorter face, not a flatter one. Small dunes ride on the windward sides of the large ones. */

#include "method/support/common_keys.h"
#include "method/wave/sinusoids.h"

static const double REPOSE = 0.65;           /* tan 33°, the angle of repose of sand */
static const float SLIP_FACE_SHARE = 0.24F;  /* the share of a wavelength that the tallest slip face takes */
static const float TALLEST = 1.1F;           /* the height of the tallest dune, where the range is 2 high */
static const float SMALL_DUNE_SCALE = 0.22F; /* a small dune's size as a share of a large one's */

/* Each sum of sinusoids has a rank of its own, for its random numbers. A dune field takes two. */
enum { LARGE_RANK = 0, SMALL_RANK = 2, GROUND_RANK = 4 };

typedef struct {
    double wavelength, direction, spread, sinuosity, riders, amplitude;
} options;

typedef struct {
    scree_sinusoids carrier; /* the sum whose phase and magnitude shape the dunes */
    scree_sinusoids bends;   /* shifts that phase, in turns, which bends the crests */
} dune_field;

typedef struct {
    dune_field large, small;
    scree_sinusoids ground; /* the gentle swell under the dunes */
} state;

static const scree_param params[] = {
    {SCREE_PARAM(options, wavelength), .initial = "0.14", .min = 1e-4, .max = 100,
     .help = "from crest to crest, in world units"},
    {SCREE_PARAM(options, direction), .initial = "120", .min = -360, .max = 360,
     .help = "where the wind blows to, in degrees clockwise from north"},
    {SCREE_PARAM(options, spread), .initial = "25", .min = 0, .max = 90,
     .help = "how far the wind veers, in degrees; more makes crests fork and end sooner"},
    {SCREE_PARAM(options, sinuosity), .initial = "0.5", .min = 0, .max = 1, .help = "bends the crests into crescents"},
    {SCREE_PARAM(options, riders), .initial = "0.4", .min = 0, .max = 1,
     .help = "the height of the small dunes on the backs of the large"},
    SCREE_AMPLITUDE_KEY(options),
    {0},
};

static bool make_dune_field(dune_field *dunes, double wavelength, int64_t rank, const scree_node *node,
                            scree_builder *builder)
{
    const options *o = node->options;
    const scree_sinusoid_recipe carrier = {.count = 12,
                                           .wavelength = 1.25 * wavelength,
                                           .octaves = 0.65,
                                           .direction = o->direction,
                                           .spread = o->spread,
                                           .hurst = 0,
                                           .deviation = sqrt(0.5),
                                           .rank = rank};
    const scree_sinusoid_recipe bends = {.count = 12,
                                         .wavelength = 2 * wavelength,
                                         .octaves = 1.8,
                                         .direction = o->direction + 90,
                                         .spread = 40,
                                         .hurst = 1,
                                         .deviation = 0.2 * o->sinuosity,
                                         .rank = rank + 1};
    return scree_sinusoids_make(&dunes->carrier, carrier, node, builder) &&
           scree_sinusoids_make(&dunes->bends, bends, node, builder);
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    const scree_sinusoid_recipe ground = {.count = 8,
                                          .wavelength = 7 * o->wavelength,
                                          .octaves = 1.5,
                                          .spread = 90,
                                          .hurst = 1,
                                          .deviation = 0.12,
                                          .rank = GROUND_RANK};
    scree_set_amplitude(node, o->amplitude);
    node->ports[0].description.rise = REPOSE * (double)(SLIP_FACE_SHARE * 2 / TALLEST) * o->wavelength;
    if (!scree_need_surface(node, builder))
        return false;
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    return make_dune_field(&s->large, o->wavelength, LARGE_RANK, node, builder) &&
           make_dune_field(&s->small, (double)SMALL_DUNE_SCALE * o->wavelength, SMALL_RANK, node, builder) &&
           scree_sinusoids_make(&s->ground, ground, node, builder);
}

/* The angle of (x, y) in turns, to within 2e-6. It uses the series for the arctangent of half the angle from the
 * middle of the quadrant. */
static inline float angle_of(float x, float y)
{
    const float t = (fabsf(y) - fabsf(x)) / (fabsf(y) + fabsf(x) + 1e-30F);
    const float half = t / (1 + sqrtf(1 + t * t)), s = half * half;
    const float series = 1 + s * (-1.0F / 3 + s * (1.0F / 5 + s * (-1.0F / 7 + s * (1.0F / 9 - s / 11))));
    const float angle = 0.125F + half * series * (float)(2 / SCREE_TAU);
    return copysignf(x < 0 ? 0.5F - angle : angle, y);
}

/* The lesser of two, with the corner rounded where they are within `width`. */
static inline float soft_min(float a, float b, float width)
{
    const float near = scree_maxf(width - fabsf(a - b), 0);
    return scree_minf(a, b) - near * near / (4 * width + 1e-30F);
}

typedef struct {
    float heights[SCREE_SPAN_WIDTH]; /* from 0 to 1 */
    float exposed[SCREE_SPAN_WIDTH]; /* 1 in the wind, and 0 in the lee */
} dune_shape;

/* The shape of one dune field along a span. */
static dune_shape shape_of(const dune_field *dunes, scree_row_span span)
{
    float cosines[SCREE_SPAN_WIDTH], sines[SCREE_SPAN_WIDTH], bends[SCREE_SPAN_WIDTH];
    scree_sinusoids_sum(&dunes->carrier, span, 0, cosines);
    scree_sinusoids_sum(&dunes->carrier, span, 0.25, sines);
    scree_sinusoids_sum(&dunes->bends, span, 0, bends);
    dune_shape s;
    for (int i = 0; i < SCREE_SPAN_WIDTH; i++) {
        /* Low parts of a crest run ahead of the high, as a barchan's horns do. */
        const float power = (cosines[i] * cosines[i] + sines[i] * sines[i]) * scree_maxf(1 + 4 * bends[i], 0.2F);
        const float strength = power / (power + 0.3F);
        /* Adding whole turns makes this positive, so that the cast below rounds down. */
        const float turns = angle_of(cosines[i], sines[i]) + bends[i] + 8;
        /* `along` runs from 0 at the windward foot of a dune to 1 at the foot of its slip face. */
        const float along = turns - (float)(int)turns, left = 1 - along;
        const float windward = strength * (1 - scree_quick_cos(0.53F * along)) / 2;
        /* The square root rounds off the foot of the slip face. */
        const float slip_face = (sqrtf(left * left + 0.0009F) - 0.03F) / SLIP_FACE_SHARE;
        s.heights[i] = soft_min(windward, slip_face, 0.03F * windward + 4 * windward * scree_maxf(0.3F - strength, 0));
        s.exposed[i] = scree_smoothstep(0, 0.3F, along) * scree_smoothstep(0, 1.5F, slip_face - windward);
    }
    return s;
}

static void fill_span(const scree_node *node, scree_row_span span, float samples[SCREE_SPAN_WIDTH])
{
    const options *o = node->options;
    const state *s = node->state;
    const float amplitude = (float)o->amplitude, riders = SMALL_DUNE_SCALE * (float)o->riders;
    const float mean_height = 0.3F; /* roughly, of a dune field; subtracting it centres the values on 0 */
    const dune_shape large = shape_of(&s->large, span), small = shape_of(&s->small, span);
    scree_sinusoids_sum(&s->ground, span, 0, samples);
    for (int i = 0; i < SCREE_SPAN_WIDTH; i++) {
        const float height = large.heights[i] + riders * large.exposed[i] * (small.heights[i] - mean_height);
        samples[i] = amplitude * (samples[i] + TALLEST * (height - mean_height));
    }
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    (void)scene;
    return scree_fill_spans(node, patch, 0, fill_span);
}

const scree_op scree_dunes = {
    .name = "dunes",
    .help = "sand dunes, with gentle backs and steep slip faces",
    .role = SCREE_METHOD,
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
