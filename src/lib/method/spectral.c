/* Fourier synthesis: white noise in which a wave of frequency f is scaled by f^-(H + 1). The waves fit the field a
 * whole number of times, so it tiles. Frequencies here are in cycles along the longer side. */

#include "core/maths.h"
#include "method/fourier/noise.h"
#include "method/support/common_keys.h"

#include <string.h>

enum {
    STEP_BITS = 8, /* the leading bits of a float's fraction that index the table of powers */
    STEPS = 1 << STEP_BITS,
    OCTAVES = 42, /* enough for f² on the longest side that a field may have */
};

typedef struct {
    double hurst, amplitude;
} options;

/* A table for x^p, where x is at least 1, good to 2e-5. The result is the power of the float's exponent part, times
 * the power of its fraction part, which is interpolated between steps. */
typedef struct {
    float octaves[OCTAVES], steps[STEPS + 1];
} power_table;

typedef struct {
    double hurst;
    double aspect;     /* the longer side over the shorter */
    float east, south; /* the frequencies of waves (1, 0) and (0, 1) */
    int64_t width;
    double scale;
    power_table falloff;
} state;

static const scree_param params[] = {SCREE_HURST_KEY(options), SCREE_AMPLITUDE_KEY(options), {0}};

static void tabulate(power_table *table, double exponent)
{
    for (int i = 0; i < OCTAVES; i++)
        table->octaves[i] = (float)scree_exp2(exponent * i);
    for (int i = 0; i <= STEPS; i++)
        table->steps[i] = (float)scree_pow(1 + (double)i / STEPS, exponent);
}

static float power_of(const power_table *table, float x)
{
    enum { FRACTION_BITS = 23, EXPONENT_BIAS = 127 }; /* of a float */
    enum { REST_BITS = FRACTION_BITS - STEP_BITS, REST = 1 << REST_BITS };
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    const float *step = &table->steps[bits >> REST_BITS & (STEPS - 1)];
    return table->octaves[(bits >> FRACTION_BITS) - EXPONENT_BIAS] *
           scree_mix(step[0], step[1], (float)(bits & (REST - 1)) / REST);
}

/* The integral of (1 + t²)^-(H + 1) over all t, to 2%. */
static double cross_integral(double hurst)
{
    return sqrt(SCREE_TAU / 2 / (hurst + 0.32));
}

/* Each wave represents a cell of the frequency plane, which is `aspect` wide. In a long thin field, the power of a
 * long wave that runs lengthwise falls away within that cell, so only this share of the cell counts. The correction
 * gives even a single row the H that was asked for. */
static double share_of_cell(const state *s, double frequency)
{
    return fmin(1, cross_integral(s->hurst) * frequency / s->aspect);
}

/* The power of all waves, however short, so that a larger size only adds detail and does not change the scale.
 * Beyond SUMMED_CYCLES cycles the sum is replaced by an integral. */
static double total_power(const state *s)
{
    enum { SUMMED_CYCLES = 8, SUMMED_ACROSS = 32 };
    double sum = cross_integral(s->hurst) / s->hurst * scree_pow(SUMMED_CYCLES + 0.5, -2 * s->hurst) / s->aspect;
    for (int along = 0; along <= SUMMED_CYCLES; along++)
        for (int across = !along; across <= SUMMED_ACROSS; across++) {
            double power = scree_pow(along * along + across * across * s->aspect * s->aspect, -s->hurst - 1);
            sum += (along ? 2 : 1) * (across ? 2 : share_of_cell(s, along)) * power;
        }
    return sum;
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    if (!scree_need_surface(node, builder))
        return false;
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    const double width = (double)node->grid.width, height = (double)node->grid.height, longer = fmax(width, height);
    *s = (state){.hurst = o->hurst,
                 .aspect = longer / fmin(width, height),
                 .east = (float)(longer / width),
                 .south = (float)(longer / height),
                 .width = node->grid.width};
    s->scale = SCREE_DEVIATION * o->amplitude / sqrt(total_power(s));
    tabulate(&s->falloff, -(o->hurst + 1) / 2);
    scree_set_amplitude(node, o->amplitude);
    node->ports[0].description.wraps = SCREE_PERIODIC;
    node->memory = scree_fourier_memory(node->grid.width, node->grid.height);
    return true;
}

static void wave_amplitudes(const void *data, int64_t u, int64_t first, int64_t count, float *amplitudes)
{
    const state *s = data;
    const float scale = (float)(s->scale * sqrt(scree_fourier_copies(u, s->width))), east = (float)u * s->east;
    for (int64_t i = 0; i < count; i++) {
        float south = (float)(first + i) * s->south;
        amplitudes[i] = scale * power_of(&s->falloff, scree_maxf(east * east + south * south, 1));
    }
    /* Correct the waves that run along the longer side. */
    if (first == 0 && s->south > s->east)
        amplitudes[0] *= (float)sqrt(share_of_cell(s, (double)u));
    if (u == 0 && s->east > s->south)
        for (int64_t i = 0; i < count; i++)
            amplitudes[i] *= (float)sqrt(share_of_cell(s, (double)(first + i)));
    if (u == 0 && first == 0)
        amplitudes[0] = 0; /* the mean */
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    const scree_fourier fourier = {
        .width = node->grid.width, .height = node->grid.height, .host = scene->host, .scene = scene, .to = 1};
    return scree_filter_noise(&fourier, node->seed, wave_amplitudes, node->state,
                              scree_patch_of(store->window, 0, store->ports[0]), error);
}

const scree_op scree_spectral = {
    .name = "spectral",
    .help = "white noise, filtered by a Fourier transform; it tiles",
    .role = SCREE_METHOD,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .prepare = prepare,
    .compute = compute,
};
