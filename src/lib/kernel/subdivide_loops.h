/* The inner loops of the recursive methods (kernel/subdivide.h). */

#ifndef SCREE_KERNEL_SUBDIVIDE_LOOPS_H
#define SCREE_KERNEL_SUBDIVIDE_LOOPS_H

#include "kernel/random.h"
#include "kernel/subdivide.h"

static void displace(const scree_midpoints *points, int64_t count, float *restrict heights)
{
    const scree_midpoints p = *points;
    float shares[LANES + 1];
    for (int i = 0; i <= LANES; i++)
        shares[i] = p.shares[i & 1];
    for (int64_t i = 0; i < count; i += LANES) {
        floats share = load(shares + (i & 1));
        floats one = load(p.pairs[0][0] + i) + load(p.pairs[0][1] + i);
        floats other = load(p.pairs[1][0] + i) + load(p.pairs[1][1] + i);
        floats mean = fmadd(share, one, (0.5F - share) * other);
        store(heights + i, fmadd(vertex_values(load_bits(p.columns + i), p.row, SCREE_GAUSSIAN), splat(p.gain), mean));
    }
}

static void interleave(const float *restrict even, const float *restrict odd, int64_t count, float *restrict row)
{
    for (int64_t i = 0; i < count / 2; i++) {
        row[2 * i] = even[i];
        row[2 * i + 1] = odd[i];
    }
    if (count & 1)
        row[count - 1] = even[count / 2];
}

/* Splits each sample's triangle at its centroid, and moves the sample into one of the three children: the one
 * without the corner whose barycentric coordinate is least. The centroid takes that corner's place, with three times
 * its coordinate. That is also the share of the centroid's displacement that is added to the sample. */
static void split_at_centroids(scree_centroid_samples *restrict samples, const scree_row_key children[3], float gain)
{
    const scree_row_key keys[] = {children[0], children[1], children[2]};
    const int64_t count = (samples->count + LANES - 1) / LANES * LANES;
    float shares[SCREE_MAX_CENTROID_SAMPLES];
    uint32_t parents[SCREE_MAX_CENTROID_SAMPLES];
    for (int64_t i = 0; i < count; i++) {
        double a = samples->coordinates[0][i], b = samples->coordinates[1][i], c = samples->coordinates[2][i];
        double lesser = a < b ? a : b, least = lesser < c ? lesser : c;
        /* A tie goes to the earlier corner: -1 keeps a later one from equalling `least`. */
        double second = a == least ? -1 : b, third = lesser == least ? -1 : c;
        samples->coordinates[0][i] = a == least ? 3 * least : a - least;
        samples->coordinates[1][i] = second == least ? 3 * least : b - least;
        samples->coordinates[2][i] = third == least ? 3 * least : c - least;
        shares[i] = (float)(3 * least) * gain;
        parents[i] = samples->triangles[i];
        uint32_t mixed = parents[i] ^ parents[i] >> 16; /* the low bits of a product are not very random */
        uint32_t child = scree_vertex_bits(mixed, keys[0]);
        child = second == least ? scree_vertex_bits(mixed, keys[1]) : child;
        samples->triangles[i] = third == least ? scree_vertex_bits(mixed, keys[2]) : child;
    }
    for (int64_t i = 0; i < count; i += LANES)
        store(samples->heights + i, fmadd(random_value(load_bits(parents + i), SCREE_GAUSSIAN), load(shares + i),
                                          load(samples->heights + i)));
}

#endif
