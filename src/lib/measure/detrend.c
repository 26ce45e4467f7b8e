#include "measure/detrend.h"

#include "core/parallel.h"
#include "measure/measure.h"

#include <math.h>
#include <stdlib.h>

/* The plane z = level + east * x + south * y. */
typedef struct {
    double level, east, south;
} plane;

/* Sums of 1, x, y, z and their products over the samples that are not voids. */
typedef struct {
    double count, x, y, z, xx, xy, yy, xz, yz;
} moments;

static void add_row(moments *m, const float *row, int64_t width, double y)
{
    double count = 0, x = 0, z = 0, xx = 0, xz = 0;
    for (int64_t i = 0; i < width; i++)
        if (isfinite(row[i])) {
            count++;
            x += (double)i;
            z += (double)row[i];
            xx += (double)i * (double)i;
            xz += (double)i * (double)row[i];
        }
    m->count += count;
    m->x += x;
    m->y += count * y;
    m->z += z;
    m->xx += xx;
    m->xy += x * y;
    m->yy += count * y * y;
    m->xz += xz;
    m->yz += y * z;
}

/* The least-squares plane. A small ridge term makes a single row or column solvable, with no slope across it. */
static plane best_plane(const moments *m)
{
    const double ridge = 1e-9, n = fmax(m->count, 1);
    double xx = m->xx - m->x * m->x / n + ridge, xy = m->xy - m->x * m->y / n, yy = m->yy - m->y * m->y / n + ridge;
    double xz = m->xz - m->x * m->z / n, yz = m->yz - m->y * m->z / n, determinant = xx * yy - xy * xy;
    double east = determinant > 0 ? (xz * yy - yz * xy) / determinant : 0;
    double south = determinant > 0 ? (yz * xx - xz * xy) / determinant : 0;
    return (plane){(m->z - east * m->x - south * m->y) / n, east, south};
}

typedef struct {
    float sum, weight;
} weighted_sum;

/* A pass of interpolation along all the rows, or all the columns. */
typedef struct {
    float *residuals;
    weighted_sum *sums; /* one for each sample */
    int64_t across;     /* from the index of one line's start to the next one's */
    int64_t length;     /* samples in a line */
    int64_t along;      /* from the index of one sample of a line to the next one's */
} interpolation;

/* Adds to each void's sum the last known sample before it on its line, weighted by 1 / distance. */
static void accumulate_line(const interpolation *pass, int64_t at, int64_t step)
{
    float last = NAN, distance = 0;
    for (int64_t i = 0; i < pass->length; i++, at += step)
        if (!isnan(pass->residuals[at])) {
            last = pass->residuals[at];
            distance = 0;
        } else if (!isnan(last)) {
            distance++;
            pass->sums[at].sum += last / distance;
            pass->sums[at].weight += 1 / distance;
        }
}

static bool accumulate_lines(void *data, int64_t first, int64_t last)
{
    const interpolation *pass = data;
    for (int64_t line = first; line < last; line++) {
        accumulate_line(pass, line * pass->across, pass->along);
        accumulate_line(pass, line * pass->across + (pass->length - 1) * pass->along, -pass->along);
    }
    return true;
}

/* Fills each void with the inverse-distance mean of the nearest known samples in the four directions. A void that was
 * simply set to 0 would have cliffs for edges, whose power would hide that of a smooth surface. */
static bool interpolate_voids(float *residuals, int64_t width, int64_t height, const scree_host *host,
                              scree_error *error)
{
    weighted_sum *sums = scree_zalloc(width * height, sizeof *sums);
    if (!sums)
        return scree_no_memory(error);
    interpolation rows = {residuals, sums, .across = width, .length = width, .along = 1};
    interpolation columns = {residuals, sums, .across = 1, .length = height, .along = width};
    bool done = scree_parallel(host, height, scree_band_rows(width), accumulate_lines, &rows, error) &&
                scree_parallel(host, width, scree_band_rows(height), accumulate_lines, &columns, error);
    for (int64_t i = 0; done && i < width * height; i++)
        if (isnan(residuals[i]))
            residuals[i] = sums[i].weight > 0 ? sums[i].sum / sums[i].weight : 0;
    free(sums);
    return done;
}

/* Subtracts a straight line from a row. Returns the largest magnitude among the residuals. */
static double detrend_row(const float *row, int64_t width, double start, double slope, double unit, float *residuals)
{
    double largest = 0;
    for (int64_t x = 0; x < width; x++) {
        double residual = isfinite(row[x]) ? ((double)row[x] - start - slope * (double)x) / unit : (double)NAN;
        largest = fabs(residual) > largest ? fabs(residual) : largest;
        residuals[x] = (float)residual;
    }
    return largest;
}

static double largest_magnitude(const float *row, int64_t width)
{
    float largest = 0;
    for (int64_t x = 0; x < width; x++)
        largest = isfinite(row[x]) && fabsf(row[x]) > largest ? fabsf(row[x]) : largest;
    return (double)largest;
}

bool scree_detrend(scree_patch surface, const scree_host *host, float *residuals, double *unit, scree_error *error)
{
    moments m = {0};
    *unit = 0;
    for (int64_t y = 0; y < surface.height; y++) {
        if (!scree_check_cancel(host, error))
            return false;
        add_row(&m, scree_patch_row(surface, y), surface.width, (double)y);
        *unit = fmax(*unit, largest_magnitude(scree_patch_row(surface, y), surface.width));
    }
    const plane p = best_plane(&m);
    double largest_residual = 0;
    for (int64_t y = 0; *unit > 0 && y < surface.height; y++) {
        if (!scree_check_cancel(host, error))
            return false;
        largest_residual = fmax(largest_residual,
                                detrend_row(scree_patch_row(surface, y), surface.width, p.level + p.south * (double)y,
                                            p.east, *unit, residuals + y * surface.width));
    }
    if (largest_residual <= SCREE_ROUNDING)
        *unit = 0;
    const bool has_voids = m.count != (double)(surface.width * surface.height);
    if (*unit == 0 || !has_voids)
        return true;
    return interpolate_voids(residuals, surface.width, surface.height, host, error);
}
