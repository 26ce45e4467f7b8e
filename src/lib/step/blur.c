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

enum { MAX_MARGIN = 8192, KERNEL_BLOCK_ROWS = 64, BINS_PER_DEVIATION = 4 };
static const double DEVIATIONS = 4;                   /* where the Gaussian is cut off, at 0.03% of its height */
static const double HALF_LOG2_E = 0.7213475204444817; /* exp(-x / 2) = 2^(-HALF_LOG2_E x) */
static const double MIN_VARIANCE = 1e-30;             /* so that a radius of 0 does not divide by 0 */

typedef struct {
    double radius;
} options;

/* A Gaussian along one axis, over bins of `bin` samples. The sample at offset `phase` in bin b is the sum over k of
 * weights[phase * taps + k] times bin b + k - taps / 2. */
typedef struct {
    int64_t bin, taps;
    float *weights;
} gaussian;

typedef struct {
    gaussian across; /* for x and y */
    gaussian deep;   /* for z */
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
static gaussian make_gaussian(double deviation, int64_t bin, scree_arena *arena)
{
    const double side = (double)bin, variance = fmax(deviation * deviation - (side * side - 1) / 12, MIN_VARIANCE);
    const int64_t half_taps = (int64_t)ceil(DEVIATIONS * deviation / side);
    gaussian g = {bin, 2 * half_taps + 1, scree_arena_raw(arena, bin * (2 * half_taps + 1), sizeof(float))};
    for (int64_t phase = 0; g.weights && phase < bin; phase++) {
        float *weights = g.weights + phase * g.taps;
        double sum = 0;
        for (int64_t k = 0; k < g.taps; k++) {
            double distance = (double)((k - half_taps) * bin - phase) + (side - 1) / 2;
            weights[k] = (float)scree_exp2(-HALF_LOG2_E * distance * distance / variance);
            sum += (double)weights[k];
        }
        for (int64_t k = 0; k < g.taps; k++)
            weights[k] = (float)((double)weights[k] / (sum * side));
    }
    return g;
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
    if (DEVIATIONS * deviation > MAX_MARGIN)
        return scree_node_refuse(node, builder, "radius",
                                 "a blur spans at most %g samples, a radius of %.3g at this size",
                                 MAX_MARGIN / DEVIATIONS, MAX_MARGIN / DEVIATIONS / (double)node->grid.width);
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    s->across = make_gaussian(deviation, scree_max(1, (int64_t)(deviation / BINS_PER_DEVIATION)), builder->arena);
    s->deep = make_gaussian(node->grid.depth > 1 ? deviation : 0, 1, builder->arena);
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
static void convolve(const float *from, int64_t step, const gaussian *g, int64_t phase, int64_t count,
                     float *restrict sums)
{
    enum { CHUNK = 32 }; /* sums that stay in registers */
    const float *weights = g->weights + phase * g->taps;
    int64_t i = 0;
    for (; i + CHUNK <= count; i += CHUNK) {
        float chunk[CHUNK] = {0};
        for (int64_t k = 0; k < g->taps; k++)
            add_weighted(from + i + k * step, weights[k], CHUNK, chunk);
        memcpy(sums + i, chunk, sizeof chunk);
    }
    memset(sums + i, 0, (size_t)(count - i) * sizeof *sums);
    for (int64_t k = 0; k < g->taps; k++)
        add_weighted(from + i + k * step, weights[k], count - i, sums + i);
}

/* The working state for one patch. */
typedef struct {
    const scree_node *node;
    const scree_scene *scene;
    scree_window bins;           /* the bins that the patch needs */
    scree_window samples;        /* the samples in those bins */
    float *strip;                /* some rows of those samples */
    float *columns;              /* for each row of bins, the sums down its columns of samples */
    float *bin_sums, *convolved; /* one row of bins, before and after it is convolved */
    bool voids;                  /* the input had a void */
} workspace;

/* Reads the input, blurs it in depth, and sums each row of bins down its columns. */
static bool sum_columns(workspace *w, channel which, int64_t z)
{
    const state *s = w->node->state;
    const scree_window all = w->samples;
    memset(w->columns, 0, (size_t)(w->bins.height * all.width) * sizeof(float));
    for (int64_t k = 0; k < s->deep.taps; k++) {
        scree_patch strip = scree_patch_of(all, z + k - s->deep.taps / 2, w->strip);
        for (; strip.y < all.y + all.height; strip.y += strip.height) {
            strip.height = scree_min(s->strip_rows - scree_mod(strip.y, s->strip_rows), all.y + all.height - strip.y);
            if (!scree_read(w->node->input, w->scene, strip))
                return false;
            for (int64_t row = 0; row < strip.height; row++)
                w->voids |= add_channel(which, scree_patch_row(strip, row), s->deep.weights[k], all.width,
                                        w->columns + (strip.y + row - all.y) / s->across.bin * all.width);
        }
    }
    return true;
}

/* Blurs one row of `columns` in place. The result starts at the first bin that the patch touches. */
static void blur_across(const workspace *w, const gaussian *g, float *row)
{
    for (int64_t i = 0; i < w->bins.width; i++)
        w->bin_sums[i] = row[i * g->bin];
    for (int64_t phase = 1; phase < g->bin; phase++)
        for (int64_t i = 0; i < w->bins.width; i++)
            w->bin_sums[i] += row[i * g->bin + phase];

    const int64_t count = w->bins.width - g->taps + 1;
    for (int64_t phase = 0; phase < g->bin; phase++) {
        convolve(w->bin_sums, 1, g, phase, count, w->convolved);
        for (int64_t i = 0; i < count; i++)
            row[i * g->bin + phase] = w->convolved[i];
    }
}

static bool blur(workspace *w, channel which, scree_patch patch)
{
    const gaussian *g = &((const state *)w->node->state)->across;
    const int64_t pitch = w->samples.width;
    if (!patch.samples || !sum_columns(w, which, patch.z))
        return false;
    for (int64_t row = 0; row < w->bins.height; row++)
        blur_across(w, g, w->columns + row * pitch);
    for (int64_t row = 0; row < patch.height; row++) {
        int64_t y = scree_mod(patch.y, g->bin) + row;
        convolve(w->columns + y / g->bin * pitch + scree_mod(patch.x, g->bin), pitch, g, y % g->bin, patch.width,
                 scree_patch_row(patch, row));
    }
    return true;
}

/* Divides each sample near a void by the total weight of its known neighbours, and restores the voids. A sample with no
 * void within the blur's radius is left alone, so that its bits do not depend on the rest of the patch. */
static bool renormalise_near_voids(workspace *w, scree_patch patch)
{
    scree_patch known = scree_patch_around(patch, 0), voids = scree_patch_around(patch, 0);
    scree_patch before = scree_patch_around(patch, 0);
    bool done = before.samples && blur(w, KNOWN, known) && blur(w, VOIDS, voids) &&
                scree_read(w->node->input, w->scene, before);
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
    const gaussian *g = &s->across;
    scree_window bins = {scree_floor_div(patch.x, g->bin) - g->taps / 2, scree_floor_div(patch.y, g->bin) - g->taps / 2,
                         scree_ceil_div(scree_mod(patch.x, g->bin) + patch.width, g->bin) + g->taps - 1,
                         scree_ceil_div(scree_mod(patch.y, g->bin) + patch.height, g->bin) + g->taps - 1};
    scree_window samples = {bins.x * g->bin, bins.y * g->bin, bins.width * g->bin, bins.height * g->bin};
    scree_arena arena = {0};
    workspace w = {node, scene, bins, samples};
    w.strip = scree_arena_raw(&arena, samples.width * scree_min(samples.height, s->strip_rows), sizeof(float));
    w.columns = scree_arena_raw(&arena, samples.width * bins.height, sizeof(float));
    w.bin_sums = scree_arena_raw(&arena, bins.width, sizeof(float));
    w.convolved = scree_arena_raw(&arena, bins.width, sizeof(float));
    bool done = !arena.failed && blur(&w, VALUES, patch) && (!w.voids || renormalise_near_voids(&w, patch));
    scree_arena_free(&arena);
    return done;
}

const scree_op scree_blur_step = {
    .name = "blur",
    .help = "smooths the field with a Gaussian bell",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .reach = SCREE_MARGIN,
    .prepare = prepare,
    .fill = fill,
};
