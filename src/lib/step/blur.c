/* A Gaussian blur, along each axis in turn.
 *
 * A wide blur first sums the samples into square bins, at most a quarter of its standard deviation across, and
 * convolves those. So the number of taps stays under 70 at any radius. Bins lie at absolute positions, and each sum is
 * taken in one order, so windows agree bit for bit. Near a void, the weights of the known samples are scaled to add up
 * to 1. */

#include "core/maths.h"
#include "core/scene.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_MARGIN = 8192, KERNEL_BLOCK_ROWS = 64, BINS_PER_DEVIATION = 4 };
static const double DEVIATIONS = 4;                   /* where the Gaussian is cut off, at 0.03% of its height */
static const double HALF_LOG2_E = 0.7213475204444817; /* exp(-x / 2) = 2^(-HALF_LOG2_E x) */
static const double LEAST_VARIANCE = 1e-30;           /* so that a radius of 0 does not divide by 0 */

typedef struct {
    double radius;
} options;

/* A Gaussian along one axis, over bins of `bin` samples. The sample at offset `phase` in bin b is the sum over k of
 * weights[phase * taps + k] times bin b + k - taps / 2. */
typedef struct {
    int64_t bin, taps;
    float *weights;
} bell;

typedef struct {
    bell across; /* for x and y */
    bell deep;   /* for z */
    int64_t strip_rows;
} state;

/* What is blurred: the values with 0 for a void, or 1 for each known sample, or 1 for each void. */
typedef enum { VALUES, KNOWN, VOIDS } channel;

static const scree_param params[] = {
    {SCREE_PARAM(options, radius), .initial = "0.01", .min = 0, .max = 1,
     .help = "the standard deviation of the blur, in world units"},
    {0},
};

/* Summing into bins is itself a blur, of variance (bin² - 1) / 12, so the Gaussian's variance is reduced by that. */
static bell bell_of(double deviation, int64_t bin, scree_arena *arena)
{
    const double side = (double)bin, variance = fmax(deviation * deviation - (side * side - 1) / 12, LEAST_VARIANCE);
    const int64_t reach = (int64_t)ceil(DEVIATIONS * deviation / side);
    bell b = {bin, 2 * reach + 1, scree_arena_raw(arena, bin * (2 * reach + 1), sizeof(float))};
    for (int64_t phase = 0; b.weights && phase < bin; phase++) {
        float *weights = b.weights + phase * b.taps;
        double sum = 0;
        for (int64_t k = 0; k < b.taps; k++) {
            double distance = (double)((k - reach) * bin - phase) + (side - 1) / 2;
            weights[k] = (float)scree_exp2(-HALF_LOG2_E * distance * distance / variance);
            sum += (double)weights[k];
        }
        for (int64_t k = 0; k < b.taps; k++)
            weights[k] = (float)((double)weights[k] / (sum * side));
    }
    return b;
}

/* The input is read in strips of rows. A strip should be short enough to stay in the cache, but each one recomputes the
 * margins of the steps before, so it is made at least four times as tall as those margins. */
static int64_t strip_rows_of(const scree_node *input)
{
    int64_t tallest = KERNEL_BLOCK_ROWS;
    for (size_t i = 0; input->reach < SCREE_WHOLE && i < input->link_count; i++)
        tallest = scree_max(tallest, strip_rows_of(input->links[i]->node));
    return tallest + KERNEL_BLOCK_ROWS * scree_ceil_div(input->margin, KERNEL_BLOCK_ROWS / 4);
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const double deviation = ((const options *)node->options)->radius * (double)node->grid.width;
    if (DEVIATIONS * deviation > MOST_MARGIN)
        return scree_node_refuse(node, builder, "radius",
                                 "a blur spans at most %g samples, a radius of %.3g at this size",
                                 MOST_MARGIN / DEVIATIONS, MOST_MARGIN / DEVIATIONS / (double)node->grid.width);
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    s->across = bell_of(deviation, scree_max(1, (int64_t)(deviation / BINS_PER_DEVIATION)), builder->arena);
    s->deep = bell_of(node->grid.depth > 1 ? deviation : 0, 1, builder->arena);
    node->margin = (s->across.taps / 2 + 1) * s->across.bin - 1;
    s->strip_rows = strip_rows_of(node->input->node);
    node->passes = s->deep.taps;
    return !builder->arena->failed || scree_no_memory(builder->error);
}

/* Adds `weight` times one channel of a row to `sums`. Returns whether the row has a void. */
static bool add_channel(channel which, const float *restrict row, float weight, int64_t count, float *restrict sums)
{
    const float of_void = which == VOIDS ? weight : 0, of_known = which == KNOWN ? weight : 0;
    const float of_value = which == VALUES ? weight : 0;
    int voids = 0;
    for (int64_t i = 0; i < count; i++) {
        voids |= isnan(row[i]) ? 1 : 0;
        sums[i] += isnan(row[i]) ? of_void : of_known + of_value * row[i];
    }
    return voids;
}

static void add_weighted(const float *restrict row, float weight, int64_t count, float *restrict sums)
{
    for (int64_t i = 0; i < count; i++)
        sums[i] += weight * row[i];
}

/* sums[i] = Σ weights[k] from[i + k step] */
static void convolve(const float *from, int64_t step, const bell *b, int64_t phase, int64_t count, float *restrict sums)
{
    enum { RUN = 32 }; /* sums that stay in registers */
    const float *weights = b->weights + phase * b->taps;
    int64_t i = 0;
    for (; i + RUN <= count; i += RUN) {
        float run[RUN] = {0};
        for (int64_t k = 0; k < b->taps; k++)
            add_weighted(from + i + k * step, weights[k], RUN, run);
        memcpy(sums + i, run, sizeof run);
    }
    memset(sums + i, 0, (size_t)(count - i) * sizeof *sums);
    for (int64_t k = 0; k < b->taps; k++)
        add_weighted(from + i + k * step, weights[k], count - i, sums + i);
}

/* The working state for one patch. */
typedef struct {
    const scree_node *node;
    const scree_scene *scene;
    scree_window bins;    /* the bins that the patch needs */
    scree_window samples; /* the samples in those bins */
    float *strip;         /* some rows of those samples */
    float *columns;       /* for each row of bins, the sums down its columns of samples */
    float *line, *spare;  /* one row of bins, before and after it is convolved */
    bool voids;           /* the input had a void */
} job;

/* Reads the input, blurs it in depth, and sums each row of bins down its columns. */
static bool gather(job *j, channel which, int64_t z)
{
    const state *s = j->node->state;
    const scree_window all = j->samples;
    memset(j->columns, 0, (size_t)(j->bins.height * all.width) * sizeof(float));
    for (int64_t k = 0; k < s->deep.taps; k++) {
        scree_patch strip = scree_patch_of(all, z + k - s->deep.taps / 2, j->strip);
        for (; strip.y < all.y + all.height; strip.y += strip.height) {
            strip.height = scree_min(s->strip_rows - scree_mod(strip.y, s->strip_rows), all.y + all.height - strip.y);
            if (!scree_read(j->node->input, j->scene, strip))
                return false;
            for (int64_t row = 0; row < strip.height; row++)
                j->voids |= add_channel(which, scree_patch_row(strip, row), s->deep.weights[k], all.width,
                                        j->columns + (strip.y + row - all.y) / s->across.bin * all.width);
        }
    }
    return true;
}

/* Blurs one row of `columns` in place. The result starts at the first bin that the patch touches. */
static void blur_across(const job *j, const bell *b, float *row)
{
    for (int64_t i = 0; i < j->bins.width; i++)
        j->line[i] = row[i * b->bin];
    for (int64_t phase = 1; phase < b->bin; phase++)
        for (int64_t i = 0; i < j->bins.width; i++)
            j->line[i] += row[i * b->bin + phase];

    const int64_t count = j->bins.width - b->taps + 1;
    for (int64_t phase = 0; phase < b->bin; phase++) {
        convolve(j->line, 1, b, phase, count, j->spare);
        for (int64_t i = 0; i < count; i++)
            row[i * b->bin + phase] = j->spare[i];
    }
}

static bool blur(job *j, channel which, scree_patch patch)
{
    const bell *b = &((const state *)j->node->state)->across;
    const int64_t pitch = j->samples.width;
    if (!patch.samples || !gather(j, which, patch.z))
        return false;
    for (int64_t row = 0; row < j->bins.height; row++)
        blur_across(j, b, j->columns + row * pitch);
    for (int64_t row = 0; row < patch.height; row++) {
        int64_t y = scree_mod(patch.y, b->bin) + row;
        convolve(j->columns + y / b->bin * pitch + scree_mod(patch.x, b->bin), pitch, b, y % b->bin, patch.width,
                 scree_patch_row(patch, row));
    }
    return true;
}

/* Divides each sample near a void by the total weight of its known neighbours, and restores the voids. A sample with no
 * void within the blur's radius is left alone, so that its bits do not depend on the rest of the patch. */
static bool allow_for_voids(job *j, scree_patch patch)
{
    scree_patch known = scree_patch_around(patch, 0), voids = scree_patch_around(patch, 0);
    scree_patch before = scree_patch_around(patch, 0);
    bool done = before.samples && blur(j, KNOWN, known) && blur(j, VOIDS, voids) &&
                scree_read(j->node->input, j->scene, before);
    for (int64_t row = 0; done && row < patch.height; row++) {
        float *samples = scree_patch_row(patch, row);
        for (int64_t i = 0; i < patch.width; i++) {
            const int64_t k = row * patch.width + i;
            const float total_weight = voids.samples[k] > 0 ? known.samples[k] : 1;
            samples[i] = isnan(before.samples[k]) ? NAN : samples[i] / total_weight;
        }
    }
    free(known.samples);
    free(voids.samples);
    free(before.samples);
    return done;
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    const state *s = node->state;
    const bell *b = &s->across;
    scree_window bins = {scree_floor_div(patch.x, b->bin) - b->taps / 2, scree_floor_div(patch.y, b->bin) - b->taps / 2,
                         scree_ceil_div(scree_mod(patch.x, b->bin) + patch.width, b->bin) + b->taps - 1,
                         scree_ceil_div(scree_mod(patch.y, b->bin) + patch.height, b->bin) + b->taps - 1};
    scree_window samples = {bins.x * b->bin, bins.y * b->bin, bins.width * b->bin, bins.height * b->bin};
    scree_arena arena = {0};
    job j = {node, scene, bins, samples};
    j.strip = scree_arena_raw(&arena, samples.width * scree_min(samples.height, s->strip_rows), sizeof(float));
    j.columns = scree_arena_raw(&arena, samples.width * bins.height, sizeof(float));
    j.line = scree_arena_raw(&arena, bins.width, sizeof(float));
    j.spare = scree_arena_raw(&arena, bins.width, sizeof(float));
    bool done = !arena.failed && blur(&j, VALUES, patch) && (!j.voids || allow_for_voids(&j, patch));
    scree_arena_free(&arena);
    return done;
}

const scree_op scree_blur_step = {
    .name = "blur",
    .help = "smooths the field with a Gaussian bell",
    .table = {params, sizeof(options)},
    .reach = SCREE_MARGIN,
    .prepare = prepare,
    .fill = fill,
};
