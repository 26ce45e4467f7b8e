/* Sand dunes. A narrow beam of waves, summed as complex numbers, has a phase that climbs steadily downwind, and a
 * strength that falls to 0 wherever a crest forks or ends. The phase says where on a dune a sample lies, and the
 * strength how tall that dune is. Sand rises in a gentle curve, and is cut off by a slip face at the angle of repose,
 * so a lower dune has a shorter face, not a flatter one. Small dunes ride on the backs of the large. */

#include "method/support/common_keys.h"
#include "method/wave/trains.h"

static const double REPOSE = 0.65; /* tan 33° */
static const float FACE = 0.24F;   /* the share of a wavelength that the tallest slip face takes */
static const float TALL = 1.1F;    /* the tallest dune, of a range of 2 */
static const float RIDER = 0.22F;  /* a small dune's size, against a large one's */

typedef struct {
    double wavelength, direction, spread, sinuosity, riders, amplitude;
} options;

typedef struct {
    scree_trains beam, bends;
} dune_field;

typedef struct {
    dune_field large, small;
    scree_trains ground;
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

static bool lay_out(dune_field *dunes, double wavelength, int64_t rank, const scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    const scree_train_recipe beam = {12, 1.25 * wavelength, 0.65, o->direction, o->spread, 0, sqrt(0.5), rank};
    const scree_train_recipe bends = {12, 2 * wavelength, 1.8, o->direction + 90, 40, 1, 0.2 * o->sinuosity, rank + 1};
    return scree_trains_make(&dunes->beam, beam, node, builder) &&
           scree_trains_make(&dunes->bends, bends, node, builder);
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    const scree_train_recipe ground = {8, 7 * o->wavelength, 1.5, 0, 90, 1, 0.12, .rank = 4};
    scree_set_amplitude(node, o->amplitude);
    node->ports[0].rise = REPOSE * (double)(FACE * 2 / TALL) * o->wavelength;
    state *s = scree_need_surface(node, builder) ? scree_node_state(node, builder, sizeof *s) : NULL;
    return s && lay_out(&s->large, o->wavelength, 0, node, builder) &&
           lay_out(&s->small, (double)RIDER * o->wavelength, 2, node, builder) &&
           scree_trains_make(&s->ground, ground, node, builder);
}

/* The angle of (x, y) in turns, to 2e-6: a series for the arctangent about the middle of the quadrant. */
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
    float heights[SCREE_RUN]; /* from 0 to 1 */
    float exposed[SCREE_RUN]; /* 1 in the wind, and 0 in the lee */
} section;

static section section_of(const dune_field *dunes, scree_row_run run)
{
    float cosines[SCREE_RUN], sines[SCREE_RUN], bends[SCREE_RUN];
    scree_trains_sum(&dunes->beam, run, 0, cosines);
    scree_trains_sum(&dunes->beam, run, 0.25, sines);
    scree_trains_sum(&dunes->bends, run, 0, bends);
    section s;
    for (int i = 0; i < SCREE_RUN; i++) {
        /* Low parts of a crest run ahead of the high, as a barchan's horns do. */
        const float power = (cosines[i] * cosines[i] + sines[i] * sines[i]) * scree_maxf(1 + 4 * bends[i], 0.2F);
        const float strength = power / (power + 0.3F);
        const float turns = angle_of(cosines[i], sines[i]) + bends[i] + 8;
        const float along = turns - (float)(int)turns, left = 1 - along;
        const float back = strength * (1 - scree_quick_cos(0.53F * along)) / 2;
        const float face = (sqrtf(left * left + 0.0009F) - 0.03F) / FACE; /* with an apron at its foot */
        s.heights[i] = soft_min(back, face, 0.03F * back + 4 * back * scree_maxf(0.3F - strength, 0));
        s.exposed[i] = scree_smoothstep(0, 0.3F, along) * scree_smoothstep(0, 1.5F, face - back);
    }
    return s;
}

static void make_run(const scree_node *node, scree_row_run run, float samples[SCREE_RUN])
{
    const options *o = node->options;
    const state *s = node->state;
    const float amplitude = (float)o->amplitude, riders = RIDER * (float)o->riders;
    const section large = section_of(&s->large, run), small = section_of(&s->small, run);
    scree_trains_sum(&s->ground, run, 0, samples);
    for (int i = 0; i < SCREE_RUN; i++) {
        const float height = large.heights[i] + riders * large.exposed[i] * (small.heights[i] - 0.3F);
        samples[i] = amplitude * (samples[i] + TALL * (height - 0.3F));
    }
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    (void)scene;
    return scree_fill_runs(node, patch, 0, make_run);
}

const scree_op scree_dunes = {
    .name = "dunes",
    .help = "sand dunes, with gentle backs and steep slip faces",
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
