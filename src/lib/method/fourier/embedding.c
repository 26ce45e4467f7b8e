/* Works out the torus for a field, and the amplitudes of its waves: the square roots of the covariance's
 * eigenvalues. */

#include "method/fourier/embedding.h"

#include "core/maths.h"

#include <stdlib.h>

/* Stein proves that a cutoff of 1 works up to H = 3/4, and that 2 works above that. A cutoff of 1.35 turns out to be
 * enough there, on a torus of 3/5 the area. As that is not proved, every eigenvalue is checked. */
static const double MAX_ROUGH_HURST = 0.75, SMOOTH_CUTOFF = 1.35;

static const double ROUNDING = 1e-13; /* a variance may be this far below 0 through rounding alone */

/* The torus is so large that no sample is within the cutoff of another's periodic copy. A single row needs no second
 * axis. */
static int64_t torus_side(int64_t side, double cutoff)
{
    return side == 1 ? 1 : scree_fourier_length(side + (int64_t)cutoff);
}

scree_embedding scree_embedding_of(int64_t width, int64_t height, double hurst)
{
    const double diagonal = sqrt((double)width * (double)width + (double)height * (double)height);
    const double power = 2 * hurst, cutoff = hurst <= MAX_ROUGH_HURST ? 1 : SMOOTH_CUTOFF, beyond = cutoff - 1;
    const double tail = beyond > 0 ? power * (2 - power) / (3 * cutoff * (cutoff * cutoff - 1)) : 0;
    const double c2 = (power - tail * beyond * beyond * (cutoff + 2)) / 2;
    return (scree_embedding){.width = torus_side(width, cutoff * diagonal),
                             .height = torus_side(height, cutoff * diagonal),
                             .hurst = hurst,
                             .step = 1 / diagonal,
                             .c0 = tail * beyond * beyond * beyond + 1 - c2,
                             .c2 = c2,
                             .tail = tail,
                             .cutoff = cutoff};
}

double scree_embedding_memory(const scree_embedding *e)
{
    return (double)scree_fourier_columns(e->width) * (double)scree_fourier_columns(e->height) * sizeof(float);
}

double scree_embedding_peak_memory(const scree_embedding *e)
{
    /* The amplitudes as floats, and the covariances as doubles. */
    return (double)(sizeof(float) + sizeof(double)) / sizeof(float) * scree_embedding_memory(e);
}

static double covariance(const scree_embedding *e, int64_t x, int64_t y)
{
    const double square = (double)(x * x + y * y) * e->step * e->step;
    if (square >= e->cutoff * e->cutoff)
        return 0;
    if (square <= 1)
        return e->c0 - scree_pow(square, e->hurst) + e->c2 * square;
    const double r = sqrt(square), rest = e->cutoff - r;
    return e->tail * rest * rest * rest / r;
}

/* The covariance on the torus, where two samples are related both ways round each axis. */
static double torus_covariance(const scree_embedding *e, int64_t x, int64_t y)
{
    double sum = 0;
    for (int i = 0; i <= (e->width > 1); i++)
        for (int k = 0; k <= (e->height > 1); k++)
            sum += covariance(e, x - i * e->width, y - k * e->height);
    return sum;
}

/* The covariance is even in x and y, so only a quarter of the torus is stored. It is stored column by column, which
 * is the order in which the waves are used. The transform turns it into the eigenvalues in place. */
typedef struct {
    const scree_embedding *embedding;
    int64_t rows;
    double *quarter;
    float *amplitudes;
    _Atomic bool negative; /* some eigenvalue is, so the embedding has failed */
} spectrum_context;

static bool fill_covariances(void *data, int64_t first, int64_t last)
{
    const spectrum_context *context = data;
    for (int64_t x = first; x < last; x++)
        for (int64_t y = 0; y < context->rows; y++)
            context->quarter[x * context->rows + y] = torus_covariance(context->embedding, x, y);
    return true;
}

static bool take_roots(void *data, int64_t first, int64_t last)
{
    spectrum_context *context = data;
    const double area = (double)context->embedding->width * (double)context->embedding->height;
    for (int64_t u = first; u < last; u++)
        for (int64_t i = u * context->rows; i < (u + 1) * context->rows; i++) {
            double variance = context->quarter[i] / area * scree_fourier_copies(u, context->embedding->width);
            if (variance < -ROUNDING)
                context->negative = true;
            context->amplitudes[i] = variance > 0 ? (float)sqrt(variance) : 0;
        }
    return true;
}

static bool transform(spectrum_context *context, const scree_scene *scene, double share, scree_error *error)
{
    enum { VALUES_PER_TASK = 1 << 15 };
    const scree_embedding *e = context->embedding;
    const int64_t columns = scree_fourier_columns(e->width), grain = scree_ceil_div(VALUES_PER_TASK, context->rows);
    /* The sides are swapped because the quarter is stored by columns. */
    const scree_fourier fourier = {
        .width = e->height, .height = e->width, .host = scene->host, .scene = scene, .from = share / 2, .to = share};
    if (!scree_parallel(scene->host, columns, grain, fill_covariances, context, error))
        return false;
    if (!scree_fourier_even(&fourier, context->quarter, error))
        return false;
    if (!scree_parallel(scene->host, columns, grain, take_roots, context, error))
        return false;
    if (context->negative)
        return scree_fail(error, "the covariance of H = %g does not fit on its torus", e->hurst);
    return true;
}

float *scree_embedding_amplitudes(const scree_embedding *e, const scree_scene *scene, double share, scree_error *error)
{
    const int64_t rows = scree_fourier_columns(e->height), count = scree_fourier_columns(e->width) * rows;
    spectrum_context context = {.embedding = e,
                                .rows = rows,
                                .quarter = scree_alloc(count, sizeof(double)),
                                .amplitudes = scree_alloc(count, sizeof(float))};
    bool found =
        context.quarter && context.amplitudes ? transform(&context, scene, share, error) : scree_no_memory(error);
    free(context.quarter);
    if (found)
        return context.amplitudes;
    free(context.amplitudes);
    return NULL;
}
