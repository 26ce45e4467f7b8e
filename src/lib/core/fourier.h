/* Fourier transforms of planes, through FFTW. Each is a pass over columns and a pass over rows, in short parts on the
 * host's threads, and gives the same bits however many there are. None is normalised. */

#ifndef SCREE_CORE_FOURIER_H
#define SCREE_CORE_FOURIER_H

#include "core/scene.h"

/* A Fourier coefficient: the cosine and sine parts of one wave. */
typedef struct scree_complex {
    float real, imaginary;
} scree_complex;

/* A transform's size, and where it runs. Coefficient (u, v) is for the wave that makes u cycles in `width` samples and
 * v in `height`. A real plane needs only u from 0 to width / 2. */
typedef struct scree_fourier {
    int64_t width, height;
    const scree_host *host;
    const scree_scene *scene; /* if set, its progress goes from `from` to `to` */
    double from, to;
} scree_fourier;

static inline int64_t scree_fourier_columns(int64_t width)
{
    return width / 2 + 1;
}

/* The frequency, in cycles, of item i of `count`. Those past the middle are negative. */
static inline int64_t scree_fourier_cycles(int64_t i, int64_t count)
{
    return 2 * i < count ? i : i - count;
}

/* How many columns of the full spectrum column u stands for: both u and -u, unless those are the same. */
static inline int scree_fourier_copies(int64_t u, int64_t width)
{
    return u == 0 || 2 * u == width ? 1 : 2;
}

/* The least even length from `least` up that transforms quickly. */
int64_t scree_fourier_length(int64_t least);

/* The bytes that synthesis or analysis needs for this many rows. */
double scree_fourier_memory(int64_t width, int64_t rows);

/* Makes the `height` coefficients of column u. It may be called on any thread. */
typedef void scree_column_maker(const void *data, int64_t u, scree_complex *column);

/* Fills `to` with the real part of Σ coefficient(u, v) exp(2πi (u x / width + v y / height)). It may be smaller than
 * the period, and its position is not used. */
bool scree_fourier_synthesise(const scree_fourier *fourier, scree_column_maker *make, const void *data, scree_patch to,
                              scree_error *error);

/* Coefficient (u, v) is at[v * stride + u]. */
typedef struct scree_coefficients {
    scree_complex *at;
    int64_t stride;
} scree_coefficients;

/* Computes Σ sample(x, y) exp(-2πi (u x / width + v y / height)) over one period. The caller frees `coefficients->at`,
 * even after a failure. */
bool scree_fourier_analyse(const scree_fourier *fourier, const float *samples, scree_coefficients *coefficients,
                           scree_error *error);

/* The transform of a plane that is even in x and y, in place and in double precision. Each side is 1 or even, and
 * `quarter` has height / 2 + 1 rows of width / 2 + 1 values. */
bool scree_fourier_even(const scree_fourier *fourier, double *quarter, scree_error *error);

#endif
