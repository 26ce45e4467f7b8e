/* Kernels that reduce samples to statistics. */

#ifndef SCREE_KERNEL_REDUCTION_LOOPS_H
#define SCREE_KERNEL_REDUCTION_LOOPS_H

#include "core/maths.h"
#include "kernel/lanes.h"

enum {
    PARTIAL_SUMS = 16,      /* every tier keeps this many partial sums, so that all round alike */
    FLOAT_SUM_LENGTH = 512, /* samples that are summed in single precision before the sums move to doubles */
};

typedef struct {
    floats least[PARTIAL_SUMS / LANES], greatest[PARTIAL_SUMS / LANES], sum[PARTIAL_SUMS / LANES],
        squares[PARTIAL_SUMS / LANES];
    bits voids, clipped;
} lane_statistics;

/* Takes in PARTIAL_SUMS samples. A mask is -1 where it is set, so subtracting it counts the lanes where it holds,
 * and adding it plus 1 counts the others. Only a void (NaN) fails the comparison with infinity. */
INLINE void accumulate(lane_statistics *t, const float *samples, float pivot, float low, float high)
{
    UNROLLED for (int64_t v = 0; v < PARTIAL_SUMS / LANES; v++)
    {
        floats value = load(samples + v * LANES);
        bits known = MASK(value <= INFINITY);
        floats difference = as_floats(as_bits(value - pivot) & known);
        t->least[v] = blend(MASK(value < t->least[v]), value, t->least[v]);
        t->greatest[v] = blend(MASK(value > t->greatest[v]), value, t->greatest[v]);
        t->sum[v] += difference;
        t->squares[v] += difference * difference;
        t->voids += known + 1;
        t->clipped -= MASK(value < low) | MASK(value > high);
    }
}

/* The sums are of differences from the first sample that is no void, which keeps them precise for a field far from
 * zero. The last group is padded with voids, which are taken off the count again. */
static scree_statistics sample_statistics(const float *samples, int64_t count, scree_range range)
{
    int64_t known = 0;
    while (known < count && isnan(samples[known]))
        known++;
    float pivot = known < count ? samples[known] : 0, low = (float)range.low, high = (float)range.high;

    lane_statistics t = {0};
    double sums[PARTIAL_SUMS] = {0}, squares[PARTIAL_SUMS] = {0};
    for (int v = 0; v < PARTIAL_SUMS / LANES; v++) {
        t.least[v] = splat(INFINITY);
        t.greatest[v] = splat(-INFINITY);
    }
    for (int64_t i = 0; i < count;) {
        for (int64_t end = scree_min(i + FLOAT_SUM_LENGTH, count); i + PARTIAL_SUMS <= end; i += PARTIAL_SUMS)
            accumulate(&t, samples + i, pivot, low, high);
        if (i < count && count - i < PARTIAL_SUMS) {
            float tail[PARTIAL_SUMS];
            for (int k = 0; k < PARTIAL_SUMS; k++)
                tail[k] = i + k < count ? samples[i + k] : NAN;
            accumulate(&t, tail, pivot, low, high);
            i += PARTIAL_SUMS;
        }
        float partial[2][PARTIAL_SUMS];
        for (int64_t v = 0; v < PARTIAL_SUMS / LANES; v++) {
            store(partial[0] + v * LANES, t.sum[v]);
            store(partial[1] + v * LANES, t.squares[v]);
            t.sum[v] = t.squares[v] = splat(0);
        }
        for (int k = 0; k < PARTIAL_SUMS; k++) {
            sums[k] += (double)partial[0][k];
            squares[k] += (double)partial[1][k];
        }
    }

    float least[PARTIAL_SUMS], greatest[PARTIAL_SUMS];
    uint32_t voids[LANES], clipped[LANES];
    memcpy(least, t.least, sizeof least);
    memcpy(greatest, t.greatest, sizeof greatest);
    memcpy(voids, &t.voids, sizeof voids);
    memcpy(clipped, &t.clipped, sizeof clipped);
    scree_statistics total = {.voids = -scree_mod(-count, PARTIAL_SUMS)};
    for (int k = 0; k < PARTIAL_SUMS; k++) {
        least[0] = scree_minf(least[k], least[0]);
        greatest[0] = scree_maxf(greatest[k], greatest[0]);
        total.mean += sums[k];
        total.spread += squares[k];
        total.voids += k < LANES ? voids[k] : 0;
        total.clipped += k < LANES ? clipped[k] : 0;
    }
    total.least = (double)least[0];
    total.greatest = (double)greatest[0];
    total.count = count - total.voids;
    double shift = total.mean / (double)scree_max(total.count, 1);
    total.spread = fmax(total.spread - total.mean * shift, 0);
    total.mean = (double)pivot + shift;
    return total;
}

/* Adds the squared second differences of `count` samples, a multiple of SUMS, to the partial sums. */
INLINE void add_second_differences(const float *centres, int64_t step, int64_t count, double *sums, bits *voids)
{
    floats squares[PARTIAL_SUMS / LANES] = {0};
    for (const float *at = centres; at < centres + count; at += PARTIAL_SUMS)
        UNROLLED for (int64_t v = 0; v < PARTIAL_SUMS / LANES; v++)
        {
            const floats centre = load(at + v * LANES);
            const floats difference = (load(at + v * LANES + step) - centre) + (load(at + v * LANES - step) - centre);
            const bits known = MASK(difference <= INFINITY);
            squares[v] += as_floats(as_bits(difference * difference) & known);
            *voids += known + 1;
        }
    float partial[PARTIAL_SUMS];
    memcpy(partial, squares, sizeof partial);
    for (int k = 0; k < PARTIAL_SUMS; k++)
        sums[k] += (double)partial[k];
}

static double mean_square_second_difference(scree_patch centres, int64_t step)
{
    const int64_t whole = centres.width / PARTIAL_SUMS * PARTIAL_SUMS;
    double sums[PARTIAL_SUMS] = {0}, sum = 0;
    int64_t count = 0;
    for (int64_t y = 0; y < centres.height; y++) {
        const float *row = scree_patch_row(centres, y);
        bits voids = {0};
        for (int64_t x = 0; x < whole; x += FLOAT_SUM_LENGTH)
            add_second_differences(row + x, step, scree_min(FLOAT_SUM_LENGTH, whole - x), sums, &voids);
        float rest = 0;
        for (int64_t x = whole; x < centres.width; x++) {
            const float difference = (row[x + step] - row[x]) + (row[x - step] - row[x]);
            rest += isnan(difference) ? 0 : difference * difference;
            count += !isnan(difference);
        }
        uint32_t void_counts[LANES];
        memcpy(void_counts, &voids, sizeof void_counts);
        count += whole;
        for (int k = 0; k < LANES; k++)
            count -= void_counts[k];
        sum += (double)rest;
    }
    for (int k = 0; k < PARTIAL_SUMS; k++)
        sum += sums[k];
    return count ? sum / (double)count : (double)NAN;
}

#endif
