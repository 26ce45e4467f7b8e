/* The kernels: the inner loops of the library, as a table of functions for each tier (instruction set). Each is
 * written once, in the operations of kernel/lanes.h, and compiled for every tier. No lane's arithmetic depends on
 * its neighbours or on the vector's width, so all tiers give the same bits. */

#ifndef SCREE_KERNEL_KERNEL_H
#define SCREE_KERNEL_KERNEL_H

#include "core/statistics.h"
#include "kernel/separable_term.h"

enum { SCREE_VECTOR_ALIGNMENT = 64 }; /* the bytes in the widest tier's vector */

typedef struct scree_band scree_band;
typedef struct scree_centroid_samples scree_centroid_samples;
typedef struct scree_midpoints scree_midpoints;
typedef struct scree_offgrid_samples scree_offgrid_samples;

/* The lighting for hill shading, and the scale that turns differences of value into slopes. */
typedef struct scree_light {
    float east, south, up; /* the unit vector that points at the sun */
    float slope;           /* rise over run, for a difference of 1 between a sample's two neighbours */
    float ambient, direct; /* the strengths of the sky's light and of the sun's */
} scree_light;

typedef struct scree_kernels {
    const char *name;

    /* Fills the patch with the sum of a band's terms (kernel/band.h). */
    void (*fill_band)(const scree_band *band, scree_patch patch);

    /* Adds one term, evaluated at off-grid samples, to `sums` (kernel/offgrid.h). */
    void (*add_offgrid)(const scree_offgrid_samples *offgrid, float *sums);

    /* values[i] = the random value of the vertex with the keys columns[i] and `row`, not yet scaled. */
    void (*vertices)(const uint32_t *columns, scree_row_key row, scree_random random, int64_t count, float *values);

    /* sums[i] += (|values[i]| - mean) * scale, for ridges and billows. */
    void (*add_folded)(const float *values, int64_t count, float mean, float scale, float *sums);

    /* Computes a row of new points for midpoint displacement (kernel/subdivide.h). */
    void (*displace)(const scree_midpoints *points, int64_t count, float *heights);

    /* Fills `count` items of a row from `even` and `odd` in turn. */
    void (*interleave)(const float *even, const float *odd, int64_t count, float *row);

    /* Takes samples one level further in the centroid method (kernel/subdivide.h). */
    void (*split_at_centroids)(scree_centroid_samples *samples, const scree_row_key children[3], float gain);

    /* The statistics of some samples. Those outside `range` are counted as clipped. */
    scree_statistics (*statistics)(const float *samples, int64_t count, scree_range range);

    /* The mean square of z[step] - 2 z[0] + z[-step], for z at each sample of the patch. Differences that involve a
     * void are left out, and the result is NaN if none remains. */
    double (*mean_square_second_difference)(scree_patch centres, int64_t step);

    /* Maps the range to the levels 0 to `top`, rounding to the nearest. A void becomes `blank`. */
    void (*quantise)(const float *samples, int64_t count, scree_range range, uint16_t top, uint16_t blank,
                     uint16_t *levels);

    /* The brightness, with sRGB's curve, of `count` samples that have a neighbour on every side. */
    void (*hillshade)(const float *samples, int64_t stride, int64_t count, const scree_light *light, float *shades);

    /* These multiply each pixel by its shade. `darken` treats all channels alike; `illuminate` makes light warm and
     * shade cool. */
    void (*darken)(const float *shades, int64_t count, uint32_t *pixels);
    void (*illuminate)(const float *shades, int64_t count, uint32_t *pixels);

    /* These write a row in PNG's byte order: 16-bit levels, or pixels as one channel or three. */
    void (*pack_levels)(const uint16_t *levels, int64_t count, uint8_t *bytes);
    void (*pack_pixels)(const uint32_t *pixels, int64_t count, bool grey, uint8_t *bytes);

    /* difference[i] = from[i] - taken[i], modulo 256, for PNG's filters. */
    void (*subtract)(const uint8_t *from, const uint8_t *taken, int64_t count, uint8_t *difference);
} scree_kernels;

/* The tier that SCREE_CPU names, or else the best that this CPU runs. */
const scree_kernels *scree_kernels_get(void);

/* Refuses a SCREE_CPU that is unknown, or that this CPU cannot run. */
bool scree_kernels_check(scree_error *error);

/* The tiers that this CPU runs, plain C first; NULL after the last. */
const scree_kernels *scree_kernels_at(size_t index);

/* Overrides the choice, for tests. No other thread may be computing. */
void scree_kernels_use(const scree_kernels *kernels);

extern const scree_kernels scree_plain_kernels, scree_avx2_kernels, scree_avx512_kernels, scree_neon_kernels;

#endif
