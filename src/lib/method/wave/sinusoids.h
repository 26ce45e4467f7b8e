/* Sums of sinusoids, which are straight, endless waves: Σ amplitude cos 2π(f · x + phase - cycles t). */

#ifndef SCREE_METHOD_WAVE_SINUSOIDS_H
#define SCREE_METHOD_WAVE_SINUSOIDS_H

#include "core/maths.h"
#include "method/support/row_spans.h"

enum { SCREE_MAX_SINUSOIDS = 256 };

typedef struct scree_sinusoid {
    double east, south;        /* f, in cycles a sample */
    double phase;              /* in cycles */
    double cycles;             /* how often it rises and falls over the frames */
    double relative_frequency; /* its frequency over that of the first sinusoid */
    float amplitude;           /* fades to 0 as the wavelength falls from four samples to two, against aliasing */
    float full_amplitude;      /* before that fade */
    /* Its cosine and sine, times the amplitude, along a span that starts on a crest. */
    float cosines[SCREE_SPAN_WIDTH], sines[SCREE_SPAN_WIDTH];
} scree_sinusoid;

typedef struct scree_sinusoids {
    scree_sinusoid *at;
    int64_t count;
} scree_sinusoids;

/* Describes a sum. The first sinusoid has this wavelength, in world units, and this direction. The rest are ever
 * shorter, by up to `octaves` octaves. */
typedef struct scree_sinusoid_recipe {
    int64_t count;
    double wavelength, octaves;
    double direction, spread; /* degrees: clockwise from north, and the most to either side */
    double hurst, deviation;  /* amplitudes go as wavelength^hurst, and the sum has this deviation */
    int64_t rank;             /* gives each sum of one node its own random numbers */
} scree_sinusoid_recipe;

/* Makes the sinusoids, in the plan's arena. They stand still until the caller sets their `cycles`. */
bool scree_sinusoids_make(scree_sinusoids *sinusoids, scree_sinusoid_recipe recipe, const scree_node *node,
                          scree_builder *builder);

/* The sum along a span, with every wave `lag` cycles behind. A lag of 1/4 turns the cosines into sines. */
void scree_sinusoids_sum(const scree_sinusoids *sinusoids, scree_row_span span, double lag,
                         float sums[SCREE_SPAN_WIDTH]);

/* The phase at the span's first sample, from 0 to 1. */
static inline float scree_sinusoid_phase(const scree_sinusoid *sinusoid, scree_row_span span)
{
    double phase =
        sinusoid->east * span.x + sinusoid->south * span.y + (sinusoid->phase - sinusoid->cycles * span.time);
    return (float)(phase - floor(phase));
}

/* The cosine of an angle in turns, in a form that vectorises. It is good to 4e-6 for fewer than 2^22 turns. Adding
 * 1.5 * 2^23 rounds a float to a whole number. */
static inline float scree_quick_cos(float turns)
{
    float whole = (turns + 0x1.8p23F) - 0x1.8p23F;
    float x = (0.25F - fabsf(turns - whole)) * (float)SCREE_TAU, s = x * x;
    return x * (1 + s * (-1.0F / 6 + s * (1.0F / 120 + s * (-1.0F / 5040 + s * (1.0F / 362880)))));
}

#endif
