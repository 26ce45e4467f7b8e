/* True fractional Brownian motion: two samples a distance r apart differ by a Gaussian of variance ∝ r^2H, exactly,
 * from one sample to the whole field. It is a stationary field (method/fourier/embedding.h) plus a random plane
 * whose slopes have the variance 2 c2, which brings the variance of the difference to 2 r^2H. Only differences are
 * defined, so the field's mean is subtracted. */

#include "core/hash.h"
#include "core/maths.h"
#include "kernel/kernel.h"
#include "method/fourier/embedding_cache.h"
#include "method/fourier/noise.h"
#include "method/support/common_keys.h"

#include <string.h>

static const double EMBEDDING_SHARE = 0.5; /* the share of the time that the embedding takes, unless it is cached */

typedef struct {
    double hurst, amplitude;
} options;

static const scree_param params[] = {SCREE_HURST_KEY(options), SCREE_AMPLITUDE_KEY(options), {0}};

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    if (o->hurst >= 1)
        return scree_node_refuse(node, builder, "hurst",
                                 "exact needs a hurst below 1: no fractional Brownian motion is smoother");
    if (!scree_need_surface(node, builder))
        return false;
    scree_embedding *e = scree_node_state(node, builder, sizeof *e);
    if (!e)
        return false;
    *e = scree_embedding_of(node->grid.width, node->grid.height, o->hurst);
    scree_set_amplitude(node, o->amplitude);
    node->memory = fmax(scree_embedding_peak_memory(e),
                        scree_embedding_memory(e) + scree_fourier_memory(e->width, node->grid.height));
    return true;
}

/* The expected variance about the field's own mean. It is the mean of r^2H over all pairs of positions, integrated
 * by the midpoint rule. Along one axis, pairs that are a share t of the side apart have the density 2 (1 - t). */
static double expected_variance(const scree_embedding *e, scree_grid grid)
{
    enum { STEPS = 24 };
    const double width = grid.width > 1 ? (double)grid.width * e->step : 0;
    const double height = grid.height > 1 || grid.width == 1 ? (double)grid.height * e->step : 0;
    double sum = 0;
    for (int i = 0; i < STEPS; i++)
        for (int k = 0; k < STEPS; k++) {
            double s = (i + 0.5) / STEPS, t = (k + 0.5) / STEPS;
            sum += 4 * (1 - s) * (1 - t) * scree_pow(s * s * width * width + t * t * height * height, e->hurst);
        }
    return sum / (STEPS * STEPS);
}

typedef struct {
    const float *amplitudes;
    int64_t rows;
} amplitude_table;

static void wave_amplitudes(const void *data, int64_t u, int64_t first, int64_t count, float *amplitudes)
{
    const amplitude_table *t = data;
    memcpy(amplitudes, t->amplitudes + u * t->rows + first, (size_t)count * sizeof *amplitudes);
}

static bool make_stationary(const scree_node *node, const scree_scene *scene, scree_patch field, scree_error *error)
{
    const scree_embedding *e = node->state;
    const amplitude_table t = {scree_embedding_acquire(e, scene, EMBEDDING_SHARE, error),
                               scree_fourier_columns(e->height)};
    if (!t.amplitudes)
        return false;
    const scree_fourier fourier = {
        .width = e->width, .height = e->height, .host = scene->host, .scene = scene, .from = EMBEDDING_SHARE, .to = 1};
    bool made = scree_filter_noise(&fourier, node->seed, wave_amplitudes, &t, field, error);
    scree_embedding_release(t.amplitudes);
    return made;
}

/* The plane that is added to the stationary field, with slopes per sample, and the scale of their sum. */
typedef struct {
    scree_patch field;
    double offset, east, south, scale;
} trend;

static bool add_trend(void *data, int64_t first, int64_t last)
{
    const trend f = *(const trend *)data;
    for (int64_t y = first; y < last; y++) {
        float *row = scree_patch_row(f.field, y);
        for (int x = 0; x < (int)f.field.width; x++)
            row[x] = (float)(((double)row[x] + f.offset + f.south * (double)y + f.east * x) * f.scale);
    }
    return true;
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    const options *o = node->options;
    const scree_embedding *e = node->state;
    const scree_patch field = scree_patch_of(store->window, 0, store->ports[0]);
    if (!make_stationary(node, scene, field, error))
        return false;

    /* The plane's two slopes are Gaussians, drawn by the Box-Muller transform. */
    const uint64_t key = scree_hash_keys_of(node->seed, 0).layout;
    const double slope = e->step * sqrt(2 * e->c2 * -2 * M_LN2 * scree_log2(1 - scree_hash_unit(key, 0)));
    const double angle = scree_hash_unit(key, 1);
    trend f = {.field = field,
               .east = slope * scree_cos(angle),
               .south = slope * scree_sin(angle),
               .scale = SCREE_DEVIATION * o->amplitude / sqrt(expected_variance(e, node->grid))};
    f.offset = -scree_kernels_get()->statistics(field.samples, scree_grid_area(node->grid), (scree_range){0}).mean -
               (f.east * (double)(field.width - 1) + f.south * (double)(field.height - 1)) / 2;
    return scree_parallel(scene->host, field.height, scree_band_rows(field.width), add_trend, &f, error);
}

const scree_op scree_exact = {
    .name = "exact",
    .help = "true fractional Brownian motion, the yardstick; hurst must be below 1",
    .role = SCREE_METHOD,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .prepare = prepare,
    .compute = compute,
};
