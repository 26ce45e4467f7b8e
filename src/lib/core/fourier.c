/* FFTW is given only single rows and columns, called lines here. Its planner is not thread-safe, so it is locked. Its
 * plans are, so all the threads of a pass share one. Only FFTW_ESTIMATE chooses the same plan, and so gives the same
 * bits, every time. */

#include "core/fourier.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALIGNED = 8, /* coefficients in a cache line; an FFTW plan needs every line aligned like the first */
    BUNDLE = 16, /* the most columns that are copied out and back together, so that each cache line is used whole */
    LARGEST = 1 << 18, /* the most coefficients in such a group of columns */
    PART = 1 << 15,    /* about how many samples one parallel part transforms */
    ROUND = 1 << 9,    /* parts between reports of progress */
};

typedef enum { TO_WAVES, FROM_WAVES, TO_SAMPLES, FROM_SAMPLES, EVEN } line_kind;

typedef struct {
    const scree_fourier *fourier;
    int passes_done;

    /* The current pass. */
    fftwf_plan plan;
    fftw_plan even_plan;
    scree_span *span;
    int64_t first; /* the line at which the current round of parts starts */

    scree_waves waves;
    scree_wave_maker *make; /* for synthesis, with its `data` and its result, `to` */
    const void *data;
    scree_patch to;
    const float *from; /* for analysis */
    double *quarter;   /* for an even transform */
} job;

static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

/* The candidates are 2^a 3^b 5^c, with a at least 1, and b and c at most 2. */
int64_t scree_fourier_length(int64_t least)
{
    int64_t best = INT64_MAX;
    for (int64_t fives = 1; fives <= 25; fives *= 5)
        for (int64_t threes = 1; threes <= 9; threes *= 3) {
            int64_t length = 2 * fives * threes;
            while (length < least)
                length *= 2;
            best = scree_min(best, length);
        }
    return best;
}

static int64_t padded(int64_t count)
{
    return scree_ceil_div(count, ALIGNED) * ALIGNED;
}

double scree_fourier_memory(int64_t width, int64_t rows)
{
    return (double)padded(scree_fourier_columns(width)) * (double)rows * sizeof(scree_wave);
}

static fftwf_complex *complex_of(scree_wave *waves)
{
    return (fftwf_complex *)waves;
}

/* FFTW_ESTIMATE looks at the arrays' alignment, and at whether the input is also the output, but never at their
 * contents. So temporary arrays will do for planning. */
static bool plan_line(job *j, line_kind kind, int length)
{
    scree_wave *in = scree_alloc(2 * padded(length), sizeof *in);
    if (!in)
        return false;
    scree_wave *out = in + padded(length);
    pthread_mutex_lock(&planner);
    if (kind == EVEN)
        j->even_plan = fftw_plan_r2r_1d(length, (double *)in, (double *)in, FFTW_REDFT00, FFTW_ESTIMATE);
    else if (kind == TO_SAMPLES)
        j->plan = fftwf_plan_dft_c2r_1d(length, complex_of(in), (float *)out, FFTW_ESTIMATE);
    else if (kind == FROM_SAMPLES)
        j->plan = fftwf_plan_dft_r2c_1d(length, (float *)in, complex_of(out), FFTW_ESTIMATE);
    else
        j->plan = fftwf_plan_dft_1d(length, complex_of(in), complex_of(out),
                                    kind == TO_WAVES ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner);
    free(in);
    return j->plan || j->even_plan;
}

static void forget_plan(job *j)
{
    pthread_mutex_lock(&planner);
    if (j->plan)
        fftwf_destroy_plan(j->plan);
    if (j->even_plan)
        fftw_destroy_plan(j->even_plan);
    pthread_mutex_unlock(&planner);
    j->plan = NULL;
    j->even_plan = NULL;
}

static int64_t bundle_of(int64_t length)
{
    return scree_clamp_int(LARGEST / length, 1, BUNDLE);
}

static bool run_span(void *data, int64_t first, int64_t last)
{
    job *j = data;
    return j->span(j, j->first + first, j->first + last);
}

/* Transforms `lines` lines of one length. A whole transform is two such passes. */
static bool pass(job *j, line_kind kind, int64_t length, int64_t lines, scree_span *span, scree_error *error)
{
    const scree_fourier *f = j->fourier;
    const int64_t grain = bundle_of(length) * scree_ceil_div(PART, bundle_of(length) * length);
    bool done = plan_line(j, kind, (int)length) || scree_no_memory(error);
    j->span = span;
    for (j->first = 0; done && j->first < lines; j->first += ROUND * grain) {
        int64_t count = scree_min(ROUND * grain, lines - j->first);
        done = scree_parallel(f->host, count, grain, run_span, j, error);
        double share = (j->passes_done + (double)(j->first + count) / (double)lines) / 2;
        if (done && f->scene)
            scree_scene_progress(f->scene, f->from + (f->to - f->from) * share);
    }
    j->passes_done++;
    forget_plan(j);
    return done;
}

static void gather(const job *j, int64_t u, int64_t count, scree_wave *lines, int64_t pitch)
{
    for (int64_t y = 0; y < j->fourier->height; y++)
        for (int64_t i = 0; i < count; i++)
            lines[i * pitch + y] = j->waves.at[y * j->waves.stride + u + i];
}

static void scatter(const job *j, int64_t u, int64_t count, const scree_wave *lines, int64_t pitch)
{
    for (int64_t y = 0; y < j->to.height; y++)
        for (int64_t i = 0; i < count; i++)
            j->waves.at[y * j->waves.stride + u + i] = lines[i * pitch + y];
}

/* Columns are made or gathered into lines 1 and up, and each is transformed into the line before it. The pitch is
 * padded so that the lines do not compete for the same cache sets. */
static bool transform_columns(void *data, int64_t first, int64_t last)
{
    const job *j = data;
    const int64_t bundle = bundle_of(j->fourier->height), pitch = padded(j->fourier->height) + ALIGNED;
    scree_wave *lines = scree_alloc((bundle + 1) * pitch, sizeof *lines);
    if (!lines)
        return false;
    for (int64_t u = first; u < last; u += bundle) {
        int64_t count = scree_min(bundle, last - u);
        if (!j->make)
            gather(j, u, count, lines + pitch, pitch);
        for (int64_t i = 0; i < count; i++) {
            if (j->make)
                j->make(j->data, u + i, lines + (i + 1) * pitch);
            fftwf_execute_dft(j->plan, complex_of(lines + (i + 1) * pitch), complex_of(lines + i * pitch));
        }
        scatter(j, u, count, lines, pitch);
    }
    free(lines);
    return true;
}

/* FFTW adds each coefficient's conjugate, which gives twice the real part. Columns 0 and width / 2 have no separate
 * conjugate, so they are doubled here, and then the whole row is halved. */
static bool synthesise_rows(void *data, int64_t first, int64_t last)
{
    const job *j = data;
    const int64_t width = j->fourier->width;
    float *line = scree_alloc(width, sizeof *line);
    if (!line)
        return false;
    for (int64_t y = first; y < last; y++) {
        scree_wave *waves = j->waves.at + y * j->waves.stride;
        waves[0] = (scree_wave){2 * waves[0].real, 0};
        if (width % 2 == 0)
            waves[width / 2] = (scree_wave){2 * waves[width / 2].real, 0};
        fftwf_execute_dft_c2r(j->plan, complex_of(waves), line);
        float *row = scree_patch_row(j->to, y);
        for (int64_t x = 0; x < j->to.width; x++)
            row[x] = line[x] / 2;
    }
    free(line);
    return true;
}

static bool analyse_rows(void *data, int64_t first, int64_t last)
{
    const job *j = data;
    const int64_t width = j->fourier->width;
    float *line = scree_alloc(width, sizeof *line);
    if (!line)
        return false;
    for (int64_t y = first; y < last; y++) {
        memcpy(line, j->from + y * width, (size_t)width * sizeof *line);
        fftwf_execute_dft_r2c(j->plan, line, complex_of(j->waves.at + y * j->waves.stride));
    }
    free(line);
    return true;
}

static bool make_room(job *j, scree_error *error)
{
    j->waves.stride = padded(scree_fourier_columns(j->fourier->width));
    j->waves.at = scree_alloc(j->waves.stride * j->to.height, sizeof(scree_wave));
    return j->waves.at || scree_no_memory(error);
}

bool scree_fourier_synthesise(const scree_fourier *fourier, scree_wave_maker *make, const void *data, scree_patch to,
                              scree_error *error)
{
    job j = {fourier, .make = make, .data = data, .to = to};
    if (!make_room(&j, error))
        return false;
    const int64_t columns = scree_fourier_columns(fourier->width);
    bool done = pass(&j, FROM_WAVES, fourier->height, columns, transform_columns, error) &&
                pass(&j, TO_SAMPLES, fourier->width, to.height, synthesise_rows, error);
    free(j.waves.at);
    return done;
}

bool scree_fourier_analyse(const scree_fourier *fourier, const float *samples, scree_waves *waves, scree_error *error)
{
    job j = {fourier, .from = samples, .to.height = fourier->height};
    const bool allocated = make_room(&j, error);
    *waves = j.waves;
    if (!allocated)
        return false;
    const int64_t columns = scree_fourier_columns(fourier->width);
    return pass(&j, FROM_SAMPLES, fourier->width, fourier->height, analyse_rows, error) &&
           pass(&j, TO_WAVES, fourier->height, columns, transform_columns, error);
}

/* Transforms lines [first, last) of `quarter`. Lines start `across` apart, and each has `length` values, `along` apart.
 */
static bool transform_even(const job *j, int64_t first, int64_t last, int64_t across, int64_t length, int64_t along)
{
    double *line = scree_alloc(length, sizeof *line);
    if (!line)
        return false;
    for (int64_t i = first; i < last; i++) {
        double *values = j->quarter + i * across;
        for (int64_t k = 0; k < length; k++)
            line[k] = values[k * along];
        fftw_execute_r2r(j->even_plan, line, line);
        for (int64_t k = 0; k < length; k++)
            values[k * along] = line[k];
    }
    free(line);
    return true;
}

static bool even_rows(void *data, int64_t first, int64_t last)
{
    const job *j = data;
    int64_t columns = scree_fourier_columns(j->fourier->width);
    return transform_even(j, first, last, columns, columns, 1);
}

static bool even_columns(void *data, int64_t first, int64_t last)
{
    const job *j = data;
    return transform_even(j, first, last, 1, scree_fourier_columns(j->fourier->height),
                          scree_fourier_columns(j->fourier->width));
}

bool scree_fourier_even(const scree_fourier *fourier, double *quarter, scree_error *error)
{
    job j = {fourier};
    j.quarter = quarter;
    int64_t columns = scree_fourier_columns(fourier->width), rows = scree_fourier_columns(fourier->height);
    return (columns == 1 || pass(&j, EVEN, columns, rows, even_rows, error)) &&
           (rows == 1 || pass(&j, EVEN, rows, columns, even_columns, error));
}
