#include "measure/measure.h"

#include "core/maths.h"
#include "core/parallel.h"
#include "kernel/kernel.h"

#include <stdlib.h>
#include <string.h>

enum {
    SEGMENT = 64, /* samples along a line that the crease score averages */
    CHUNK = 2048, /* samples of the Laplacian that are held at once */
    HURST_LAGS = 4,
    FIRST_HURST_LAG = 4,
    MIN_KURTOSIS_SAMPLES = 4,
    NORMAL_KURTOSIS = 3,
};

typedef struct {
    scree_patch surface;
    double floor; /* a mean square below this is only rounding */
    scree_measure *measures;
} measuring;

const char *scree_measure_word(scree_measure_name name)
{
    static const char *const words[SCREE_MEASURES] = {"hurst", "crease", "anisotropy", "spikes"};
    return words[name];
}

static scree_measure no_measure(const char *reason)
{
    return (scree_measure){(double)NAN, reason};
}

static void second_differences(const float *restrict centre, int64_t step, int64_t count, float *restrict differences)
{
    for (int64_t i = 0; i < count; i++)
        differences[i] = (centre[i + step] - centre[i]) + (centre[i - step] - centre[i]);
}

static scree_statistics statistics_of(const float *values, int64_t count)
{
    return scree_kernels_get()->statistics(values, count, (scree_range){0});
}

static double mean_square_of(scree_statistics statistics)
{
    return statistics.count ? statistics.spread / (double)statistics.count + statistics.mean * statistics.mean
                            : (double)NAN;
}

double scree_mean_square(scree_patch surface, int dx, int dy)
{
    const int64_t width = surface.width - 2 * abs(dx), height = surface.height - 2 * dy;
    if (width <= 0 || height <= 0)
        return (double)NAN;
    const scree_patch centres = scree_patch_columns(scree_patch_rows(surface, dy, height), abs(dx), width);
    return scree_kernels_get()->mean_square_second_difference(centres, dy * surface.stride + dx);
}

scree_statistics scree_surface_statistics(scree_patch surface)
{
    scree_statistics total = {0};
    for (int64_t y = 0; y < surface.height; y++)
        scree_statistics_merge(&total, statistics_of(scree_patch_row(surface, y), surface.width));
    return total;
}

double scree_rounding_floor(scree_patch surface)
{
    scree_statistics total = scree_surface_statistics(surface);
    double rounding = SCREE_ROUNDING * fmax(fabs(total.least), fabs(total.greatest));
    return rounding * rounding;
}

double scree_fit_slope(const double *x, const double *y, int count)
{
    double mean = 0, rise = 0, run = 0;
    for (int i = 0; i < count; i++)
        mean += x[i] / count;
    for (int i = 0; i < count; i++) {
        rise += (x[i] - mean) * y[i];
        run += (x[i] - mean) * (x[i] - mean);
    }
    return rise / run;
}

/* Half the slope of log(mean D(s,0)² + mean D(0,s)²) against log s, for s = 4, 8, 16 and 32. A single row or column
 * has only one of the two. */
static scree_measure hurst(const measuring *m)
{
    const bool has_x = m->surface.width > 1, has_y = m->surface.height > 1 || !has_x;
    double lags[HURST_LAGS], energies[HURST_LAGS];
    for (int i = 0; i < HURST_LAGS; i++) {
        const int lag = FIRST_HURST_LAG << i;
        double energy =
            (has_x ? scree_mean_square(m->surface, lag, 0) : 0) + (has_y ? scree_mean_square(m->surface, 0, lag) : 0);
        if (!(energy > m->floor))
            return no_measure(isnan(energy) ? SCREE_TOO_SMALL : SCREE_TOO_FLAT);
        lags[i] = i;
        energies[i] = scree_log2(energy);
    }
    return (scree_measure){scree_fit_slope(lags, energies, HURST_LAGS) / 2};
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double scree_percentile(double *values, int64_t count, double share)
{
    if (count == 0)
        return (double)NAN;
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    double at = share * (double)(count - 1);
    int64_t below = (int64_t)at;
    return values[below] + (values[scree_min(below + 1, count - 1)] - values[below]) * (at - (double)below);
}

/* The mean of SEGMENT samples down each of `count` neighbouring columns. */
static void average_columns(const float *starts, int64_t count, int64_t stride, double *restrict means)
{
    for (int64_t k = 0; k < SEGMENT; k++)
        for (int64_t column = 0; column < count; column++)
            means[column] += (double)starts[k * stride + column] / SEGMENT;
}

/* The same along each of `count` rows. Several partial sums let the additions be vectorised. */
static void average_rows(const float *starts, int64_t count, int64_t stride, double *restrict means)
{
    enum { PARTIAL_SUMS = 8 };
    for (int64_t row = 0; row < count; row++) {
        double sums[PARTIAL_SUMS] = {0};
        for (const float *at = starts + row * stride, *end = at + SEGMENT; at < end; at += PARTIAL_SUMS)
            for (int k = 0; k < PARTIAL_SUMS; k++)
                sums[k] += (double)at[k];
        for (int k = 0; k < PARTIAL_SUMS; k++)
            means[row] += sums[k] / SEGMENT;
    }
}

/* The crease score of the rows or of the columns. Lines start `across` apart, and each has `length` samples, `along`
 * apart. D is linear, so the mean of D over a segment is D of the segments' means. Returns false only when memory is
 * short. */
static bool crease_of(const measuring *m, int64_t lines, int64_t across, int64_t length, int64_t along,
                      scree_measure *score)
{
    double *means = scree_zalloc(3 * lines, sizeof *means);
    if (!means)
        return false;
    double *energies = means + lines, *segments = energies + lines;
    for (int64_t start = 0; start + SEGMENT <= length; start += SEGMENT) {
        memset(means, 0, (size_t)lines * sizeof *means);
        if (along == 1)
            average_rows(m->surface.samples + start, lines, across, means);
        else
            average_columns(m->surface.samples + start * along, lines, along, means);
        for (int64_t line = 1; line < lines - 1; line++) {
            double difference = means[line + 1] - 2 * means[line] + means[line - 1];
            energies[line] += isnan(difference) ? 0 : difference * difference;
            segments[line] += !isnan(difference);
        }
    }
    int64_t count = 0;
    for (int64_t line = 0; line < lines; line++)
        if (segments[line] > 0)
            energies[count++] = energies[line] / segments[line];
    double median = scree_percentile(energies, count, 0.5);
    if (median > m->floor / SEGMENT)
        *score = (scree_measure){sqrt(scree_percentile(energies, count, 0.99) / median)};
    else
        *score = no_measure(count ? SCREE_TOO_FLAT : SCREE_TOO_SMALL);
    free(means);
    return true;
}

/* Across a crease, D keeps its sign all along the line, so it survives being averaged over segments, whereas roughness
 * cancels. A line's energy is the mean square of those averages. The score is the square root of the 99th percentile of
 * the energies over their median, for columns or rows, whichever is larger. */
static bool crease(const measuring *m, scree_measure *score)
{
    scree_patch s = m->surface;
    scree_measure rows;
    if (!crease_of(m, s.width, 1, s.height, s.stride, score) || !crease_of(m, s.height, s.stride, s.width, 1, &rows))
        return false;
    if (isnan(rows.value) || rows.value > score->value)
        *score = rows;
    return true;
}

/* The greatest over the least RMS of D, for the six steps of length 5. */
static scree_measure anisotropy(const measuring *m)
{
    static const int steps[][2] = {{5, 0}, {4, 3}, {3, 4}, {0, 5}, {-3, 4}, {-4, 3}};
    double least = (double)INFINITY, greatest = 0;
    for (size_t i = 0; i < SCREE_COUNT(steps); i++) {
        double energy = scree_mean_square(m->surface, steps[i][0], steps[i][1]);
        if (!(energy > m->floor))
            return no_measure(isnan(energy) ? SCREE_TOO_SMALL : SCREE_TOO_FLAT);
        least = fmin(least, energy);
        greatest = fmax(greatest, energy);
    }
    return (scree_measure){sqrt(greatest / least)};
}

/* The statistics of the Laplacian, D(1,0) + D(0,1). Given those as `moments`, it returns the statistics of the square
 * of the standardised Laplacian instead. */
static scree_statistics laplacian_statistics(scree_patch surface, const scree_statistics *moments)
{
    float mean = moments ? (float)moments->mean : 0;
    float unit = moments ? (float)(1 / scree_statistics_deviation(*moments)) : 1;
    scree_statistics total = {0};
    for (int64_t y = 1; y < surface.height - 1; y++)
        for (int64_t x = 1; x < surface.width - 1; x += CHUNK) {
            float across[CHUNK], down[CHUNK];
            int64_t count = scree_min(CHUNK, surface.width - 1 - x);
            second_differences(scree_patch_row(surface, y) + x, 1, count, across);
            second_differences(scree_patch_row(surface, y) + x, surface.stride, count, down);
            for (int64_t i = 0; i < count; i++) {
                float value = (across[i] + down[i] - mean) * unit;
                across[i] = moments ? value * value : value;
            }
            scree_statistics_merge(&total, statistics_of(across, count));
        }
    return total;
}

/* The excess kurtosis of the Laplacian. */
static scree_measure spikes(const measuring *m)
{
    scree_statistics moments = laplacian_statistics(m->surface, NULL);
    if (moments.count < MIN_KURTOSIS_SAMPLES)
        return no_measure(SCREE_TOO_SMALL);
    if (!(moments.spread / (double)moments.count > 2 * m->floor))
        return no_measure(SCREE_TOO_FLAT);
    return (scree_measure){mean_square_of(laplacian_statistics(m->surface, &moments)) - NORMAL_KURTOSIS};
}

static bool take_measure(void *data, int64_t first, int64_t last)
{
    (void)last;
    const measuring *m = data;
    scree_measure *measure = &m->measures[first];
    switch (first) {
    case SCREE_CREASE:
        return crease(m, measure);
    case SCREE_HURST:
        *measure = hurst(m);
        break;
    case SCREE_ANISOTROPY:
        *measure = anisotropy(m);
        break;
    default:
        *measure = spikes(m);
    }
    return true;
}

bool scree_measure_surface(scree_patch surface, const scree_host *host, scree_measure measures[SCREE_MEASURES],
                           scree_error *error)
{
    measuring m = {surface, scree_rounding_floor(surface), measures};
    if (!scree_parallel(host, SCREE_MEASURES, 1, take_measure, &m, error))
        return false;
    for (int i = 0; i < SCREE_MEASURES; i++)
        if (!isfinite(measures[i].value) && !measures[i].reason)
            measures[i] = no_measure("its values are too large to square");
    return true;
}
