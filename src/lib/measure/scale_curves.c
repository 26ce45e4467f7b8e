#include "measure/scale_curves.h"

#include "core/fourier.h"
#include "core/maths.h"
#include "measure/detrend.h"

#include <stdlib.h>

enum { SHORTEST_AXIS = 16 }; /* samples along an axis, for it to count beside a longer one */

/* The Hann window spreads each frequency over two cycles either way, so those below this are mixed with the mean. */
static const double FEWEST_CYCLES = 2.5;

/* The axes along which a surface is measured. One with too few rows is treated as a set of separate rows, and likewise
 * for columns. */
typedef struct {
    bool x, y;
    int64_t side; /* the shortest side among those axes */
} axes;

static axes axes_of(scree_patch surface)
{
    bool x = surface.width >= scree_min(SHORTEST_AXIS, surface.height);
    bool y = surface.height >= scree_min(SHORTEST_AXIS, surface.width);
    return (axes){x, y, x && y ? scree_min(surface.width, surface.height) : scree_max(surface.width, surface.height)};
}

/* Ends the curve before its first point that is not above `floor`. */
static void trim(scree_curve *curve, double floor)
{
    int count = 0;
    while (count < curve->count && curve->y[count] > floor && isfinite(curve->y[count]))
        count++;
    curve->count = count;
}

typedef struct {
    scree_patch surface;
    scree_curve *curve;
} variogram_task;

static bool measure_lag(void *data, int64_t first, int64_t last)
{
    (void)last;
    const variogram_task *task = data;
    const axes a = axes_of(task->surface);
    const int lag = (int)task->curve->x[first];
    double sum =
        (a.x ? scree_mean_square(task->surface, lag, 0) : 0) + (a.y ? scree_mean_square(task->surface, 0, lag) : 0);
    task->curve->y[first] = sum / (a.x + a.y);
    return true;
}

/* The lags are 1, 2, 3, 4, 6, 8, 12 and so on: the powers of two, and the numbers halfway between them. */
static int64_t next_lag(int64_t lag)
{
    const bool power_of_two = (lag & (lag - 1)) == 0;
    return lag + (power_of_two ? (lag + 1) / 2 : lag / 3);
}

bool scree_variogram(scree_patch surface, const scree_host *host, scree_curve *curve, scree_error *error)
{
    *curve = (scree_curve){0};
    const int64_t longest = axes_of(surface).side / 4;
    for (int64_t lag = 1; lag <= longest && curve->count < SCREE_MAX_CURVE_POINTS; lag = next_lag(lag))
        curve->x[curve->count++] = (double)lag;
    if (!scree_parallel(host, curve->count, 1, measure_lag, &(variogram_task){surface, curve}, error))
        return false;
    trim(curve, scree_rounding_floor(surface));
    return true;
}

/* The Hann window, scaled to a mean square of 1. The power that it leaks falls as frequency^-6, which is faster than
 * the spectrum of any H below 2. */
static float hann(int64_t i, int64_t count)
{
    return (float)(sqrt(2.0 / 3) * (1 - scree_cos(((double)i + 0.5) / (double)count)));
}

static bool apply_hann(scree_patch residuals, const scree_host *host, scree_error *error)
{
    const axes a = axes_of(residuals);
    float *across = scree_alloc(residuals.width, sizeof *across);
    if (!across)
        return scree_no_memory(error);
    bool done = true;
    for (int64_t x = 0; x < residuals.width; x++)
        across[x] = a.x ? hann(x, residuals.width) : 1;
    for (int64_t y = 0; done && y < residuals.height; y++) {
        float down = a.y ? hann(y, residuals.height) : 1, *row = scree_patch_row(residuals, y);
        for (int64_t x = 0; x < residuals.width; x++)
            row[x] *= across[x] * down;
        done = scree_check_cancel(host, error);
    }
    free(across);
    return done;
}

/* Sums over rings of the spectrum. Ring i holds the coefficients with frequencies from edges[i] up to edges[i + 1]. All
 * frequencies here are squared, in cycles per width. */
typedef struct {
    int count;
    double edges[SCREE_MAX_CURVE_POINTS + 1];
    double terms[SCREE_MAX_CURVE_POINTS], frequency[SCREE_MAX_CURVE_POINTS], power[SCREE_MAX_CURVE_POINTS];
} rings;

/* There are four rings to an octave, or fewer if that would be too many for a curve. Each is at least one cycle wide,
 * so that none is empty. */
static rings rings_of(scree_patch surface)
{
    const double side = (double)axes_of(surface).side, per_width = (double)surface.width / side;
    const double ratio = fmax(scree_exp2(0.25), scree_pow(side / 2 / FEWEST_CYCLES, 1.0 / SCREE_MAX_CURVE_POINTS));
    rings r = {.count = -1};
    double cycles = FEWEST_CYCLES;
    while (cycles <= side / 2 && r.count < SCREE_MAX_CURVE_POINTS) {
        r.edges[++r.count] = cycles * per_width * cycles * per_width;
        cycles = fmax(cycles + 1, cycles * ratio);
    }
    r.count = (int)scree_max(r.count, 0);
    return r;
}

static void add_to_rings(rings *r, scree_patch surface, int64_t row, const scree_complex *coefficients)
{
    const axes a = axes_of(surface);
    double v = a.y ? (double)(scree_fourier_cycles(row, surface.height) * surface.width) / (double)surface.height : 0;
    int ring = -1;
    for (int64_t u = 0; u < scree_fourier_columns(surface.width); u++) {
        double frequency = v * v + (a.x ? (double)(u * u) : 0), copies = scree_fourier_copies(u, surface.width);
        while (ring < r->count && frequency >= r->edges[ring + 1])
            ring++;
        if (ring < 0 || ring == r->count)
            continue;
        double real = (double)coefficients[u].real, imaginary = (double)coefficients[u].imaginary;
        r->terms[ring] += copies;
        r->frequency[ring] += copies * frequency;
        r->power[ring] += copies * (real * real + imaginary * imaginary);
    }
}

/* Turns the sums into power spectral density: variance per unit area of frequency. For a single axis, the power is
 * spread over the half circle that it would take up in a plane, so that the slope is the same as a surface's. */
static void rings_to_curve(const rings *r, scree_patch surface, double unit, scree_curve *curve)
{
    const axes a = axes_of(surface);
    const double width = (double)surface.width, area = width * (double)surface.height;
    for (curve->count = 0; curve->count < r->count; curve->count++) {
        int i = curve->count;
        curve->x[i] = sqrt(r->frequency[i] / r->terms[i]);
        double density = r->power[i] / r->terms[i] * unit * unit / area / width;
        curve->y[i] = a.x && a.y ? density / width : density / (SCREE_TAU / 2 * curve->x[i]);
    }
    trim(curve, 0);
}

static bool sum_rings(scree_patch residuals, double unit, const scree_host *host, scree_curve *curve,
                      scree_error *error)
{
    rings r = rings_of(residuals);
    scree_coefficients coefficients;
    bool done = scree_fourier_analyse(&(scree_fourier){residuals.width, residuals.height, host}, residuals.samples,
                                      &coefficients, error);
    for (int64_t row = 0; done && row < residuals.height; row++) {
        add_to_rings(&r, residuals, row, coefficients.at + row * coefficients.stride);
        done = scree_check_cancel(host, error);
    }
    if (done)
        rings_to_curve(&r, residuals, unit, curve);
    free(coefficients.at);
    return done;
}

bool scree_spectrum(scree_patch surface, const scree_host *host, scree_curve *curve, scree_error *error)
{
    *curve = (scree_curve){0};
    scree_patch residuals = scree_patch_around(surface, 0);
    if (!residuals.samples)
        return scree_no_memory(error);
    double unit = 0;
    bool done = scree_detrend(surface, host, residuals.samples, &unit, error);
    if (done && unit != 0)
        done = apply_hann(residuals, host, error) && sum_rings(residuals, unit, host, curve, error);
    free(residuals.samples);
    return done;
}

/* Puts the logarithms of the points to fit in `x` and `y`, and returns how many there are. They go from 6 cycles along
 * the shorter side up to a wavelength of 8 samples, or of 4 on a surface so small that 8 would leave too few. */
static int fitted_rings(const scree_curve *curve, scree_patch surface, double *x, double *y)
{
    enum { FEWEST_FITTED_CYCLES = 6, SMALL_SIDE = 128 };
    const double width = (double)surface.width, side = (double)axes_of(surface).side;
    const double low = FEWEST_FITTED_CYCLES * width / side, high = width / (side < SMALL_SIDE ? 4 : 8);
    int count = 0;
    for (int i = 0; i < curve->count; i++)
        if (curve->x[i] >= low && curve->x[i] <= high) {
            x[count] = scree_log2(curve->x[i]);
            y[count++] = scree_log2(curve->y[i]);
        }
    return count;
}

bool scree_spectral_slope(scree_patch surface, const scree_host *host, scree_measure *slope, scree_error *error)
{
    enum { MIN_SIDE = 48, MIN_RINGS = 3 };
    *slope = (scree_measure){(double)NAN, SCREE_TOO_SMALL};
    if (axes_of(surface).side < MIN_SIDE)
        return true;
    scree_curve curve;
    if (!scree_spectrum(surface, host, &curve, error))
        return false;
    double x[SCREE_MAX_CURVE_POINTS], y[SCREE_MAX_CURVE_POINTS];
    int count = fitted_rings(&curve, surface, x, y);
    *slope = count >= MIN_RINGS ? (scree_measure){scree_fit_slope(x, y, count)}
                                : (scree_measure){(double)NAN, SCREE_TOO_FLAT};
    return true;
}
