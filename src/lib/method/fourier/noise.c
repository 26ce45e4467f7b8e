/* Draws the spectrum of filtered white noise, a column at a time, for the Fourier transform. */

#include "method/fourier/noise.h"

#include "core/hash.h"
#include "kernel/kernel.h"

#include <stdlib.h>

enum { CHUNK = 512 }; /* how many amplitudes the filter is asked for at once */

typedef struct {
    int64_t height;
    scree_noise_filter *amplitudes;
    const void *data;
    uint64_t key;   /* from which the key of each u is made */
    uint32_t *keys; /* two for each v: for the real part and the imaginary part */
} spectrum_context;

static scree_complex scaled(scree_complex wave, float size)
{
    return (scree_complex){wave.real * size, wave.imaginary * size};
}

static void make_waves(const void *data, int64_t u, scree_complex *column)
{
    const spectrum_context *context = data;
    const int64_t height = context->height, count = scree_fourier_columns(height);
    scree_kernels_get()->vertices(context->keys, scree_row_key_of(context->key, u), SCREE_GAUSSIAN, 2 * height,
                                  (float *)column);
    for (int64_t first = 0; first < count; first += CHUNK) {
        float chunk[CHUNK];
        int64_t last = scree_min(first + CHUNK, count);
        context->amplitudes(context->data, u, first, last - first, chunk);
        for (int64_t v = first; v < last; v++)
            column[v] = scaled(column[v], chunk[v - first]);
        for (int64_t v = scree_max(first, 1); v < scree_min(last, (height + 1) / 2); v++)
            column[height - v] = scaled(column[height - v], chunk[v - first]);
    }
}

bool scree_filter_noise(const scree_fourier *fourier, uint64_t seed, scree_noise_filter *amplitudes, const void *data,
                        scree_patch to, scree_error *error)
{
    const scree_hash_keys keys = scree_hash_keys_of(seed, 0);
    spectrum_context context = {.height = fourier->height,
                                .amplitudes = amplitudes,
                                .data = data,
                                .key = keys.rows,
                                .keys = scree_alloc(2 * fourier->height, sizeof *context.keys)};
    if (!context.keys)
        return scree_no_memory(error);
    for (int64_t i = 0; i < 2 * context.height; i++)
        context.keys[i] = scree_column_key(keys.columns, 2 * scree_fourier_cycles(i / 2, context.height) + i % 2);
    bool done = scree_fourier_synthesise(fourier, make_waves, &context, to, error);
    free(context.keys);
    return done;
}
