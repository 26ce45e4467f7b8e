/* Waves on deep water. `sine` adds up a few sinusoids, which the keys call trains. `gerstner` also moves the water
 * in circles, which sharpens the crests and widens the troughs. `ocean` does that for a whole spectrum
 * (method/wave/ocean.c). */

#include "method/wave/waves.h"

#include "method/support/common_keys.h"
#include "method/wave/sinusoids.h"

/* The range's height in wavelengths. The highest third of the waves then stand 1 in 14, as in a young sea. */
static const double STEEPNESS = 0.14;

static const double SINUSOID_HURST = 1.3; /* a sinusoid's amplitude is proportional to its wavelength to this power */

typedef scree_waves_options options;

typedef struct {
    scree_sinusoids sinusoids;
    float displacement; /* horizontal displacement, in samples for each unit of height */
    float mean_offset;  /* added to the heights, since wide troughs lower their mean */
} state;

static const scree_param params[] = {
    {SCREE_PARAM(options, kind), .initial = "ocean", .words = "ocean gerstner sine",
     .help = "a whole spectrum that tiles, a few sharp trains, or a few round ones"},
    {SCREE_PARAM(options, wavelength), .initial = "0.15", .min = 1e-4, .max = 100,
     .help = "from crest to crest of the chief waves, in world units"},
    {SCREE_PARAM(options, direction), .initial = "120", .min = -360, .max = 360,
     .help = "where the waves go, in degrees clockwise from north"},
    {SCREE_PARAM(options, spread), .initial = "35", .min = 0, .max = 180,
     .help = "how far they stray to either side of that, in degrees"},
    {SCREE_PARAM(options, octaves), .initial = "4", .min = 0, .max = 16,
     .help = "how many times the wavelength halves, down to the finest ripples"},
    {SCREE_PARAM(options, count), .initial = "24", .min = 1, .max = SCREE_MAX_SINUSOIDS,
     .help = "how many trains sine and gerstner add"},
    {SCREE_PARAM(options, choppiness), .initial = "0.6", .min = 0, .max = 1,
     .help = "sharpens the crests of gerstner and ocean"},
    {SCREE_PARAM(options, speed), .initial = "auto", .words = "auto", .min = 0, .max = 1000,
     .help = "world units that the chief crests travel over the frames; auto is two wavelengths"},
    {SCREE_PARAM(options, loop), .initial = "false",
     .help = "makes frame N equal frame 0, by rounding each wave's travel to whole wavelengths"},
    SCREE_AMPLITUDE_KEY(options),
    {0},
};

/* A single sinusoid comes to a cusp when it displaces the water by its wavelength / 2π, which is a choppiness of 1.
 * Several sinusoids share that limit, as a root of the sum of their squared slopes. */
static void set_displacement(state *s, const options *o, int64_t width)
{
    double squared_slopes = 0, mean_drop = 0;
    for (const scree_sinusoid *t = s->sinusoids.at; t < s->sinusoids.at + s->sinusoids.count; t++) {
        double amplitude = (double)t->full_amplitude, slope = amplitude * t->relative_frequency;
        squared_slopes += slope * slope;
        mean_drop += slope * amplitude / 2;
    }
    s->displacement = (float)(o->choppiness / sqrt(squared_slopes) * o->wavelength * (double)width / SCREE_TAU);
    s->mean_offset = (float)(o->choppiness / sqrt(squared_slopes) * mean_drop);
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    if (!scree_need_surface(node, builder))
        return false;
    scree_set_amplitude(node, o->amplitude);
    node->ports[0].description.rise = STEEPNESS * o->wavelength;
    node->moves = scree_waves_cycles(o, 1) > 0;
    if (o->kind == SCREE_OCEAN)
        return scree_ocean_prepare(node, builder);

    node->reach = SCREE_POINT;
    const scree_sinusoid_recipe recipe = {.count = o->count,
                                          .wavelength = o->wavelength,
                                          .octaves = o->octaves,
                                          .direction = o->direction,
                                          .spread = o->spread,
                                          .hurst = SINUSOID_HURST,
                                          .deviation = SCREE_DEVIATION * o->amplitude};
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s || !scree_sinusoids_make(&s->sinusoids, recipe, node, builder))
        return false;
    for (scree_sinusoid *t = s->sinusoids.at; t < s->sinusoids.at + s->sinusoids.count; t++)
        t->cycles = scree_waves_cycles(o, t->relative_frequency);
    if (o->kind == SCREE_GERSTNER)
        set_displacement(s, o, node->grid.width);
    return true;
}

/* The rest position of the water at each sample, in samples from the start of the span. */
typedef struct {
    float x[SCREE_SPAN_WIDTH], y[SCREE_SPAN_WIDTH];
} rest_positions;

/* One iteration of the search for the rest positions (method/wave/waves.h). */
static rest_positions refine_rest_positions(const state *s, scree_row_span span, rest_positions from)
{
    rest_positions to;
    for (int i = 0; i < SCREE_SPAN_WIDTH; i++) {
        to.x[i] = scree_mix(from.x[i], (float)i, SCREE_CHOP_DAMPING);
        to.y[i] = scree_mix(from.y[i], 0, SCREE_CHOP_DAMPING);
    }
    for (const scree_sinusoid *t = s->sinusoids.at; t < s->sinusoids.at + s->sinusoids.count && t->amplitude > 0; t++) {
        const float phase = scree_sinusoid_phase(t, span) - 0.25F, east = (float)t->east, south = (float)t->south;
        const float scale = SCREE_CHOP_DAMPING * s->displacement * t->amplitude / sqrtf(east * east + south * south);
        for (int i = 0; i < SCREE_SPAN_WIDTH; i++) {
            float displacement = scale * scree_quick_cos(phase + east * from.x[i] + south * from.y[i]);
            to.x[i] += displacement * east;
            to.y[i] += displacement * south;
        }
    }
    return to;
}

static void fill_sine_span(const scree_node *node, scree_row_span span, float samples[SCREE_SPAN_WIDTH])
{
    scree_sinusoids_sum(&((const state *)node->state)->sinusoids, span, 0, samples);
}

static void fill_gerstner_span(const scree_node *node, scree_row_span span, float samples[SCREE_SPAN_WIDTH])
{
    const state *s = node->state;
    rest_positions from = {0};
    for (int i = 0; i < SCREE_SPAN_WIDTH; i++) {
        from.x[i] = (float)i;
        samples[i] = s->mean_offset;
    }
    for (int iteration = 0; iteration < SCREE_CHOP_ITERATIONS; iteration++)
        from = refine_rest_positions(s, span, from);
    for (const scree_sinusoid *t = s->sinusoids.at; t < s->sinusoids.at + s->sinusoids.count && t->amplitude > 0; t++) {
        const float phase = scree_sinusoid_phase(t, span), east = (float)t->east, south = (float)t->south;
        const float amplitude = t->amplitude;
        for (int i = 0; i < SCREE_SPAN_WIDTH; i++)
            samples[i] += amplitude * scree_quick_cos(phase + east * from.x[i] + south * from.y[i]);
    }
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    const options *o = node->options;
    const bool choppy = ((const state *)node->state)->displacement > 0;
    const double time = scree_scene_time(scene, node->grid, o->loop);
    if (choppy)
        return scree_fill_spans(node, patch, time, fill_gerstner_span);
    return scree_fill_spans(node, patch, time, fill_sine_span);
}

const scree_op scree_waves_method = {
    .name = "waves",
    .help = "moving water: an ocean, Gerstner waves or sine waves",
    .role = SCREE_METHOD,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .prepare = prepare,
    .compute = scree_ocean_compute,
    .fill = fill,
};
