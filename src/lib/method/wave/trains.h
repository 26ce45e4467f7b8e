/* Sums of straight, endless trains of waves: Σ size cos 2π(f · x + phase - cycles t). */

#ifndef SCREE_METHOD_WAVE_TRAINS_H
#define SCREE_METHOD_WAVE_TRAINS_H

#include "core/maths.h"
#include "method/support/row_spans.h"

enum { SCREE_MOST_TRAINS = 256 };

typedef struct scree_train {
    double east, south; /* f, in cycles a sample */
    double phase, cycles;
    double shortness; /* the first train's wavelength over this one's */
    float size;       /* which fades out between four samples to a wave and two, so that nothing aliases */
    float full_size;
    float cosines[SCREE_RUN], sines[SCREE_RUN]; /* times the size, along a run that starts on a crest */
} scree_train;

typedef struct scree_trains {
    scree_train *at;
    int64_t count;
} scree_trains;

/* The first train has this wavelength and direction. The rest are shorter, by up to so many octaves. */
typedef struct scree_train_recipe {
    int64_t count;
    double wavelength, octaves;
    double direction, spread; /* degrees: clockwise from north, and the most to either side */
    double hurst, deviation;  /* a train's size goes as its wavelength^hurst, and the sum has this deviation */
    int64_t rank;             /* tells apart the sums of one node */
} scree_train_recipe;

/* Makes trains that stand still, in the plan's arena. */
bool scree_trains_make(scree_trains *trains, scree_train_recipe recipe, const scree_node *node, scree_builder *builder);

/* The sum along a run, with every wave `lag` cycles behind: a quarter makes sines of the cosines. */
void scree_trains_sum(const scree_trains *trains, scree_row_run run, double lag, float sums[SCREE_RUN]);

/* At the run's first sample, from 0 to 1. */
static inline float scree_train_phase(const scree_train *train, scree_row_run run)
{
    double phase = train->east * run.x + train->south * run.y + (train->phase - train->cycles * run.time);
    return (float)(phase - floor(phase));
}

/* To 4e-6, for under 2^22 turns, in a form that vectorises. Adding 1.5 * 2^23 rounds a float to a whole number. */
static inline float scree_quick_cos(float turns)
{
    float whole = (turns + 0x1.8p23F) - 0x1.8p23F;
    float x = (0.25F - fabsf(turns - whole)) * (float)SCREE_TAU, s = x * x;
    return x * (1 + s * (-1.0F / 6 + s * (1.0F / 120 + s * (-1.0F / 5040 + s * (1.0F / 362880)))));
}

#endif
