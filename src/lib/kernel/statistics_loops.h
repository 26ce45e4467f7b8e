/* Kernels that reduce samples to statistics. */

#ifndef SCREE_KERNEL_STATISTICS_LOOPS_H
#define SCREE_KERNEL_STATISTICS_LOOPS_H

#include "core/maths.h"
#include "kernel/lanes.h"

enum {
    SUMS = 16,       /* every tier keeps this many partial sums, so that all round alike */
    SHORT_RUN = 512, /* samples that are summed in single precision before the sums move to doubles */
};

typedef struct {
    floats least[SUMS / LANES], greatest[SUMS / LANES], sum[SUMS / LANES], squares[SUMS / LANES];
    bits voids, clipped;
} tally_lanes;

/* Takes in PARTIAL_SUMS samples. A mask is -1 where it is set, so subtracting it counts the lanes where it holds,
 * and adding it plus 1 counts the others. Only a void (NaN) fails the comparison with infinity. */
INLINE void tally_group(tally_lanes *t, const float *samples, float pivot, float low, float high)
{
    UNROLLED for (int64_t v = 0; v < SUMS / LANES; v++)
    {
        floats value = load(samples + v * LANES);
        bits known = MASK(value <= INFINITY);
        floats apart = as_floats(as_bits(value - pivot) & known);
        t->least[v] = choose(MASK(value < t->least[v]), value, t->least[v]);
        t->greatest[v] = choose(MASK(value > t->greatest[v]), value, t->greatest[v]);
        t->sum[v] += apart;
        t->squares[v] += apart * apart;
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

    tally_lanes t = {0};
    double sums[SUMS] = {0}, squares[SUMS] = {0};
    for (int v = 0; v < SUMS / LANES; v++) {
        t.least[v] = splat(INFINITY);
        t.greatest[v] = splat(-INFINITY);
    }
    for (int64_t i = 0; i < count;) {
        for (int64_t end = scree_min(i + SHORT_RUN, count); i + SUMS <= end; i += SUMS)
            tally_group(&t, samples + i, pivot, low, high);
        if (i < count && count - i < SUMS) {
            float tail[SUMS];
            for (int k = 0; k < SUMS; k++)
                tail[k] = i + k < count ? samples[i + k] : NAN;
            tally_group(&t, tail, pivot, low, high);
            i += SUMS;
        }
        float run[2][SUMS];
        for (int64_t v = 0; v < SUMS / LANES; v++) {
            store(run[0] + v * LANES, t.sum[v]);
            store(run[1] + v * LANES, t.squares[v]);
            t.sum[v] = t.squares[v] = splat(0);
        }
        for (int k = 0; k < SUMS; k++) {
            sums[k] += (double)run[0][k];
            squares[k] += (double)run[1][k];
        }
    }

    float least[SUMS], greatest[SUMS];
    uint32_t voids[LANES], clipped[LANES];
    memcpy(least, t.least, sizeof least);
    memcpy(greatest, t.greatest, sizeof greatest);
    memcpy(voids, &t.voids, sizeof voids);
    memcpy(clipped, &t.clipped, sizeof clipped);
    scree_statistics total = {.voids = -scree_mod(-count, SUMS)};
    for (int k = 0; k < SUMS; k++) {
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
INLINE void add_bends(const float *centres, int64_t step, int64_t count, double *sums, bits *voids)
{
    floats squares[SUMS / LANES] = {0};
    for (const float *at = centres; at < centres + count; at += SUMS)
        UNROLLED for (int64_t v = 0; v < SUMS / LANES; v++)
        {
            const floats centre = load(at + v * LANES);
            const floats bend = (load(at + v * LANES + step) - centre) + (load(at + v * LANES - step) - centre);
            const bits known = MASK(bend <= INFINITY);
            squares[v] += as_floats(as_bits(bend * bend) & known);
            *voids += known + 1;
        }
    float run[SUMS];
    memcpy(run, squares, sizeof run);
    for (int k = 0; k < SUMS; k++)
        sums[k] += (double)run[k];
}

static double mean_bend(scree_patch centres, int64_t step)
{
    const int64_t whole = centres.width / SUMS * SUMS;
    double sums[SUMS] = {0}, sum = 0;
    int64_t count = 0;
    for (int64_t y = 0; y < centres.height; y++) {
        const float *row = scree_patch_row(centres, y);
        bits voids = {0};
        for (int64_t x = 0; x < whole; x += SHORT_RUN)
            add_bends(row + x, step, scree_min(SHORT_RUN, whole - x), sums, &voids);
        float rest = 0;
        for (int64_t x = whole; x < centres.width; x++) {
            const float bend = (row[x + step] - row[x]) + (row[x - step] - row[x]);
            rest += isnan(bend) ? 0 : bend * bend;
            count += !isnan(bend);
        }
        uint32_t lost[LANES];
        memcpy(lost, &voids, sizeof lost);
        count += whole;
        for (int k = 0; k < LANES; k++)
            count -= lost[k];
        sum += (double)rest;
    }
    for (int k = 0; k < SUMS; k++)
        sum += sums[k];
    return count ? sum / (double)count : (double)NAN;
}

#endif
