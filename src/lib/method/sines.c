/* Land made of a sum of sines in all directions, each with an amplitude proportional to wavelength^H. With few
 * octaves it is rolling country; with many it is the Weierstrass-Mandelbrot function, a fractal. */

#include "method/support/common_keys.h"
#include "method/wave/sinusoids.h"

typedef struct {
    double hurst, amplitude, wavelength, octaves;
    int64_t count;
} options;

static const scree_param params[] = {
    SCREE_HURST_KEY(options),
    SCREE_AMPLITUDE_KEY(options),
    {SCREE_PARAM(options, wavelength), .initial = "0.6", .min = 1e-4, .max = 100,
     .help = "of the longest sine, in world units"},
    {SCREE_PARAM(options, octaves), .initial = "2.5", .min = 0, .max = 16,
     .help = "how many times the wavelength halves, down to the shortest sine"},
    {SCREE_PARAM(options, count), .initial = "24", .min = 1, .max = SCREE_MAX_SINUSOIDS,
     .help = "how many sines to add; under ten to an octave leave a weave"},
    {0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    const scree_sinusoid_recipe recipe = {.count = o->count,
                                          .wavelength = o->wavelength,
                                          .octaves = o->octaves,
                                          .direction = 90,
                                          .spread = 90,
                                          .hurst = o->hurst,
                                          .deviation = SCREE_DEVIATION * o->amplitude};
    scree_set_amplitude(node, o->amplitude);
    if (!scree_need_surface(node, builder))
        return false;
    scree_sinusoids *sinusoids = scree_node_state(node, builder, sizeof *sinusoids);
    return sinusoids && scree_sinusoids_make(sinusoids, recipe, node, builder);
}

static void fill_span(const scree_node *node, scree_row_span span, float samples[SCREE_SPAN_WIDTH])
{
    scree_sinusoids_sum(node->state, span, 0, samples);
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    (void)scene;
    return scree_fill_spans(node, patch, 0, fill_span);
}

const scree_op scree_sines = {
    .name = "sines",
    .help = "rounded land from a sum of sines",
    .role = SCREE_METHOD,
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
