/* Draws the spectrum of filtered white noise, a column at a time, for the Fourier transform. */

#include "method/fourier/noise.h"

#include "core/hash.h"
#include "kernel/kernel.h"

#include <stdlib.h>

enum { RUN = 512 }; /* how many amplitudes the filter is asked for at once */

typedef struct {
    int64_t height;
    scree_wave_sizes *sizes;
    const void *data;
    uint64_t key;   /* from which the key of each u is made */
    uint32_t *keys; /* two for each v: for the real part and the imaginary part */
} job;

static scree_wave scaled(scree_wave wave, float size)
{
    return (scree_wave){wave.real * size, wave.imaginary * size};
}

static void make_waves(const void *data, int64_t u, scree_wave *column)
{
    const job *j = data;
    const int64_t height = j->height, count = scree_fourier_columns(height);
    scree_kernels_get()->vertices(j->keys, scree_row_key_of(j->key, u), SCREE_GAUSSIAN, 2 * height, (float *)column);
    for (int64_t first = 0; first < count; first += RUN) {
        float run[RUN];
        int64_t last = scree_min(first + RUN, count);
        j->sizes(j->data, u, first, last - first, run);
        for (int64_t v = first; v < last; v++)
            column[v] = scaled(column[v], run[v - first]);
        for (int64_t v = scree_max(first, 1); v < scree_min(last, (height + 1) / 2); v++)
            column[height - v] = scaled(column[height - v], run[v - first]);
    }
}

bool scree_filter_noise(const scree_fourier *fourier, uint64_t seed, scree_wave_sizes *sizes, const void *data,
                        scree_patch to, scree_error *error)
{
    const scree_keys keys = scree_keys_of(seed, 0);
    job j = {.height = fourier->height,
             .sizes = sizes,
             .data = data,
             .key = keys.rows,
             .keys = scree_alloc(2 * fourier->height, sizeof *j.keys)};
    if (!j.keys)
        return scree_no_memory(error);
    for (int64_t i = 0; i < 2 * j.height; i++)
        j.keys[i] = scree_column_key(keys.columns, 2 * scree_fourier_cycles(i / 2, j.height) + i % 2);
    bool done = scree_fourier_synthesise(fourier, make_waves, &j, to, error);
    free(j.keys);
    return done;
}
