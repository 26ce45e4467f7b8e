#include "core/resample.h"

#include "core/maths.h"
#include "core/scene.h"

#include <stdlib.h>
#include <string.h>

enum { TAPS_PER_PART = 1 << 18 };

/* The filter along one axis: for each new sample, the indices and weights of `count` old ones. */
typedef struct {
    int64_t count;
    int32_t *indices;
    float *weights;
} taps;

typedef struct {
    const scree_resampling *r;
    taps x, y;
} resampler;

/* The triangle filter, or the Catmull-Rom cubic. */
static double filter_weight(scree_filter filter, double distance)
{
    double d = fabs(distance);
    if (filter == SCREE_LINEAR_FILTER)
        return fmax(1 - d, 0);
    if (d < 1)
        return (1.5 * d - 2.5) * d * d + 1;
    if (d < 2)
        return ((2.5 - 0.5 * d) * d - 4) * d + 2;
    return 0;
}

static taps make_taps(const scree_resampling *r, int64_t from, int64_t to, double step, bool wraps, scree_arena *arena)
{
    double width = fmax(step, 1), radius = (r->filter == SCREE_CUBIC_FILTER ? 2 : 1) * width;
    taps t = {r->filter == SCREE_NEAREST_FILTER ? 1 : 2 * (int64_t)ceil(radius)};
    t.indices = scree_arena_raw(arena, to * t.count, sizeof *t.indices);
    t.weights = scree_arena_raw(arena, to * t.count, sizeof *t.weights);
    for (int64_t i = 0; !arena->failed && i < to; i++) {
        double at = (double)i * step, sum = 0;
        int64_t first = t.count == 1 ? (int64_t)floor(at + 0.5) : (int64_t)floor(at) + 1 - t.count / 2;
        for (int64_t k = 0; k < t.count; k++)
            sum += filter_weight(r->filter, ((double)(first + k) - at) / width);
        for (int64_t k = 0; k < t.count; k++) {
            t.indices[i * t.count + k] = (int32_t)scree_fold_index(first + k, from, wraps);
            t.weights[i * t.count + k] =
                t.count == 1 ? 1 : (float)(filter_weight(r->filter, ((double)(first + k) - at) / width) / sum);
        }
    }
    return t;
}

/* Filters down the columns, then along the row. `known` sums the weights of the samples that are not voids. */
static bool resample_rows(void *data, int64_t first, int64_t last)
{
    const resampler *s = data;
    const scree_patch from = s->r->from, to = s->r->to;
    float *sums = scree_alloc(2 * from.width, sizeof *sums);
    if (!sums)
        return false;
    float *known = sums + from.width;
    for (int64_t y = first; y < last; y++) {
        memset(sums, 0, 2 * (size_t)from.width * sizeof *sums);
        for (int64_t k = y * s->y.count; k < (y + 1) * s->y.count; k++) {
            const float *row = scree_patch_row(from, s->y.indices[k]), weight = s->y.weights[k];
            for (int64_t x = 0; x < from.width; x++) {
                sums[x] += isnan(row[x]) ? 0 : weight * row[x];
                known[x] += isnan(row[x]) ? 0 : weight;
            }
        }
        for (int64_t x = 0; x < to.width; x++) {
            float sum = 0, weight = 0;
            for (int64_t k = x * s->x.count; k < (x + 1) * s->x.count; k++) {
                sum += s->x.weights[k] * sums[s->x.indices[k]];
                weight += s->x.weights[k] * known[s->x.indices[k]];
            }
            scree_patch_row(to, y)[x] = weight > 0.5F ? sum / weight : NAN;
        }
    }
    free(sums);
    return true;
}

bool scree_resample(const scree_resampling *r, const scree_host *host, scree_error *error)
{
    scree_arena arena = {0};
    resampler s = {.r = r};
    s.x = make_taps(r, r->from.width, r->to.width, r->x_step, r->wraps & SCREE_WRAPS_X, &arena);
    s.y = make_taps(r, r->from.height, r->to.height, r->y_step, r->wraps & SCREE_WRAPS_Y, &arena);
    const int64_t rows = scree_max(1, TAPS_PER_PART / (r->from.width * s.y.count + r->to.width * s.x.count));
    bool done = !arena.failed || scree_no_memory(error);
    done = done && scree_parallel(host, r->to.height, rows, resample_rows, &s, error);
    scree_arena_free(&arena);
    return done;
}
