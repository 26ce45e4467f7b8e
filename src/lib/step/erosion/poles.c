/* Erosion works on a sphere's flat map, whose rows get shorter on the sphere towards the poles. Valleys a few samples
 * apart would crowd there into a star. So each row is smoothed by a moving average, as long on the sphere as the
 * erosion's narrowest feature is at the equator. That conserves each row's mass, and gives the pole a single height. */

#include "core/maths.h"
#include "step/erosion/erosion.h"

#include <stdlib.h>

/* The sum of a repeating row from 0 up to any real position. `sums` holds its prefix sums. */
static double sum_to(const double *sums, int64_t width, double position)
{
    const double whole = floor(position);
    const int64_t repeats = scree_floor_div((int64_t)whole, width), at = (int64_t)whole - repeats * width;
    return (double)repeats * sums[width] + sums[at] + (position - whole) * (sums[at + 1] - sums[at]);
}

/* A moving average over `length` samples, which need not be whole. A row with a void is left as it is. */
static void moving_average(float *row, int64_t width, double length, double *sums)
{
    sums[0] = 0;
    for (int64_t x = 0; x < width; x++)
        sums[x + 1] = sums[x] + (double)row[x];
    for (int64_t x = 0; !isnan(sums[width]) && x < width; x++) {
        const double from = (double)x + (1 - length) / 2;
        row[x] = (float)((sum_to(sums, width, from + length) - sum_to(sums, width, from)) / length);
    }
}

static bool smooth_rows(void *data, int64_t first, int64_t last)
{
    const scree_erosion *e = data;
    const scree_terrain *t = e->terrain;
    double *sums = scree_alloc(t->width + 1, sizeof *sums);
    if (!sums)
        return false;
    for (int64_t y = first; y < last; y++) {
        /* The row's length as a share of the equator's. It is kept above 0 so that it can divide. */
        const double circumference = fmax(scree_sin((double)y / (2 * (double)t->height)), 1e-9);
        const double length = fmin(fmax((double)e->feature_size * (1 / circumference - 1), 1), t->width);
        moving_average(t->ground + y * t->width, t->width, length, sums);
        moving_average(e->sediment + y * t->width, t->width, length, sums);
    }
    free(sums);
    return true;
}

bool scree_smooth_poles(const scree_erosion *erosion)
{
    scree_erosion e = *erosion;
    const scree_terrain *t = e.terrain;
    return scree_parallel(t->scene->host, t->height, scree_band_rows(t->width), smooth_rows, &e, t->error);
}
