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
    MAX_GROUP_COLUMNS =
        16, /* the most columns that are copied out and back together, so that each cache line is used whole */
    MAX_GROUP_SIZE = 1 << 18, /* the most coefficients in such a group of columns */
    PART_SAMPLES = 1 << 15,   /* about how many samples one parallel part transforms */
    ROUND_PARTS = 1 << 9,     /* parts between reports of progress */
};

typedef enum { FORWARD, BACKWARD, COMPLEX_TO_REAL, REAL_TO_COMPLEX, EVEN } line_kind;

typedef struct {
    const scree_fourier *fourier;
    int passes_done;

    /* The current pass. */
    fftwf_plan plan;
    fftw_plan even_plan;
    scree_span *span;
    int64_t first; /* the line at which the current round of parts starts */

    scree_coefficients coefficients;
    scree_column_maker *make; /* for synthesis, with its `data` and its result, `to` */
    const void *data;
    scree_patch to;
    const float *from; /* for analysis */
    double *quarter;   /* for an even transform */
} transform;

static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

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
    return (double)padded(scree_fourier_columns(width)) * (double)rows * sizeof(scree_complex);
}

static fftwf_complex *complex_of(scree_complex *coefficients)
{
    return (fftwf_complex *)coefficients;
}

/* FFTW_ESTIMATE looks at the arrays' alignment, and at whether the input is also the output, but never at their
 * contents. So temporary arrays will do for planning. */
static bool plan_line(transform *t, line_kind kind, int length)
{
    scree_complex *in = scree_alloc(2 * padded(length), sizeof *in);
    if (!in)
        return false;
    scree_complex *out = in + padded(length);
    pthread_mutex_lock(&planner_lock);
    if (kind == EVEN)
        t->even_plan = fftw_plan_r2r_1d(length, (double *)in, (double *)in, FFTW_REDFT00, FFTW_ESTIMATE);
    else if (kind == COMPLEX_TO_REAL)
        t->plan = fftwf_plan_dft_c2r_1d(length, complex_of(in), (float *)out, FFTW_ESTIMATE);
    else if (kind == REAL_TO_COMPLEX)
        t->plan = fftwf_plan_dft_r2c_1d(length, (float *)in, complex_of(out), FFTW_ESTIMATE);
    else
        t->plan = fftwf_plan_dft_1d(length, complex_of(in), complex_of(out),
                                    kind == FORWARD ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner_lock);
    free(in);
    return t->plan || t->even_plan;
}

static void destroy_plan(transform *t)
{
    pthread_mutex_lock(&planner_lock);
    if (t->plan)
        fftwf_destroy_plan(t->plan);
    if (t->even_plan)
        fftw_destroy_plan(t->even_plan);
    pthread_mutex_unlock(&planner_lock);
    t->plan = NULL;
    t->even_plan = NULL;
}

static int64_t group_columns(int64_t length)
{
    return scree_clamp_int(MAX_GROUP_SIZE / length, 1, MAX_GROUP_COLUMNS);
}

static bool run_span(void *data, int64_t first, int64_t last)
{
    transform *t = data;
    return t->span(t, t->first + first, t->first + last);
}

/* Transforms `lines` lines of one length. A whole transform is two such passes. */
static bool run_pass(transform *t, line_kind kind, int64_t length, int64_t lines, scree_span *span, scree_error *error)
{
    const scree_fourier *f = t->fourier;
    const int64_t grain = group_columns(length) * scree_ceil_div(PART_SAMPLES, group_columns(length) * length);
    bool done = plan_line(t, kind, (int)length) || scree_no_memory(error);
    t->span = span;
    for (t->first = 0; done && t->first < lines; t->first += ROUND_PARTS * grain) {
        int64_t count = scree_min(ROUND_PARTS * grain, lines - t->first);
        done = scree_parallel(f->host, count, grain, run_span, t, error);
        double share = (t->passes_done + (double)(t->first + count) / (double)lines) / 2;
        if (done && f->scene)
            scree_scene_progress(f->scene, f->from + (f->to - f->from) * share);
    }
    t->passes_done++;
    destroy_plan(t);
    return done;
}

static void gather(const transform *t, int64_t u, int64_t count, scree_complex *lines, int64_t pitch)
{
    for (int64_t y = 0; y < t->fourier->height; y++)
        for (int64_t i = 0; i < count; i++)
            lines[i * pitch + y] = t->coefficients.at[y * t->coefficients.stride + u + i];
}

static void scatter(const transform *t, int64_t u, int64_t count, const scree_complex *lines, int64_t pitch)
{
    for (int64_t y = 0; y < t->to.height; y++)
        for (int64_t i = 0; i < count; i++)
            t->coefficients.at[y * t->coefficients.stride + u + i] = lines[i * pitch + y];
}

/* Columns are made or gathered into lines 1 and up, and each is transformed into the line before it. The pitch is
 * padded so that the lines do not compete for the same cache sets. */
static bool transform_columns(void *data, int64_t first, int64_t last)
{
    const transform *t = data;
    const int64_t group = group_columns(t->fourier->height), pitch = padded(t->fourier->height) + ALIGNED;
    scree_complex *lines = scree_alloc((group + 1) * pitch, sizeof *lines);
    if (!lines)
        return false;
    for (int64_t u = first; u < last; u += group) {
        int64_t count = scree_min(group, last - u);
        if (!t->make)
            gather(t, u, count, lines + pitch, pitch);
        for (int64_t i = 0; i < count; i++) {
            if (t->make)
                t->make(t->data, u + i, lines + (i + 1) * pitch);
            fftwf_execute_dft(t->plan, complex_of(lines + (i + 1) * pitch), complex_of(lines + i * pitch));
        }
        scatter(t, u, count, lines, pitch);
    }
    free(lines);
    return true;
}

/* FFTW adds each coefficient's conjugate, which gives twice the real part. Columns 0 and width / 2 have no separate
 * conjugate, so they are doubled here, and then the whole row is halved. */
static bool synthesise_rows(void *data, int64_t first, int64_t last)
{
    const transform *t = data;
    const int64_t width = t->fourier->width;
    float *line = scree_alloc(width, sizeof *line);
    if (!line)
        return false;
    for (int64_t y = first; y < last; y++) {
        scree_complex *coefficients = t->coefficients.at + y * t->coefficients.stride;
        coefficients[0] = (scree_complex){2 * coefficients[0].real, 0};
        if (width % 2 == 0)
            coefficients[width / 2] = (scree_complex){2 * coefficients[width / 2].real, 0};
        fftwf_execute_dft_c2r(t->plan, complex_of(coefficients), line);
        float *row = scree_patch_row(t->to, y);
        for (int64_t x = 0; x < t->to.width; x++)
            row[x] = line[x] / 2;
    }
    free(line);
    return true;
}

static bool analyse_rows(void *data, int64_t first, int64_t last)
{
    const transform *t = data;
    const int64_t width = t->fourier->width;
    float *line = scree_alloc(width, sizeof *line);
    if (!line)
        return false;
    for (int64_t y = first; y < last; y++) {
        memcpy(line, t->from + y * width, (size_t)width * sizeof *line);
        fftwf_execute_dft_r2c(t->plan, line, complex_of(t->coefficients.at + y * t->coefficients.stride));
    }
    free(line);
    return true;
}

static bool allocate_coefficients(transform *t, scree_error *error)
{
    t->coefficients.stride = padded(scree_fourier_columns(t->fourier->width));
    t->coefficients.at = scree_alloc(t->coefficients.stride * t->to.height, sizeof(scree_complex));
    return t->coefficients.at || scree_no_memory(error);
}

bool scree_fourier_synthesise(const scree_fourier *fourier, scree_column_maker *make, const void *data, scree_patch to,
                              scree_error *error)
{
    transform t = {fourier, .make = make, .data = data, .to = to};
    if (!allocate_coefficients(&t, error))
        return false;
    const int64_t columns = scree_fourier_columns(fourier->width);
    bool done = run_pass(&t, BACKWARD, fourier->height, columns, transform_columns, error) &&
                run_pass(&t, COMPLEX_TO_REAL, fourier->width, to.height, synthesise_rows, error);
    free(t.coefficients.at);
    return done;
}

bool scree_fourier_analyse(const scree_fourier *fourier, const float *samples, scree_coefficients *coefficients,
                           scree_error *error)
{
    transform t = {fourier, .from = samples, .to.height = fourier->height};
    const bool allocated = allocate_coefficients(&t, error);
    *coefficients = t.coefficients;
    if (!allocated)
        return false;
    const int64_t columns = scree_fourier_columns(fourier->width);
    return run_pass(&t, REAL_TO_COMPLEX, fourier->width, fourier->height, analyse_rows, error) &&
           run_pass(&t, FORWARD, fourier->height, columns, transform_columns, error);
}

/* Transforms lines [first, last) of `quarter`. Lines start `across` apart, and each has `length` values, `along` apart.
 */
static bool transform_even(const transform *t, int64_t first, int64_t last, int64_t across, int64_t length,
                           int64_t along)
{
    double *line = scree_alloc(length, sizeof *line);
    if (!line)
        return false;
    for (int64_t i = first; i < last; i++) {
        double *values = t->quarter + i * across;
        for (int64_t k = 0; k < length; k++)
            line[k] = values[k * along];
        fftw_execute_r2r(t->even_plan, line, line);
        for (int64_t k = 0; k < length; k++)
            values[k * along] = line[k];
    }
    free(line);
    return true;
}

static bool even_rows(void *data, int64_t first, int64_t last)
{
    const transform *t = data;
    int64_t columns = scree_fourier_columns(t->fourier->width);
    return transform_even(t, first, last, columns, columns, 1);
}

static bool even_columns(void *data, int64_t first, int64_t last)
{
    const transform *t = data;
    return transform_even(t, first, last, 1, scree_fourier_columns(t->fourier->height),
                          scree_fourier_columns(t->fourier->width));
}

bool scree_fourier_even(const scree_fourier *fourier, double *quarter, scree_error *error)
{
    transform t = {fourier};
    t.quarter = quarter;
    int64_t columns = scree_fourier_columns(fourier->width), rows = scree_fourier_columns(fourier->height);
    return (columns == 1 || run_pass(&t, EVEN, columns, rows, even_rows, error)) &&
           (rows == 1 || run_pass(&t, EVEN, rows, columns, even_columns, error));
}
