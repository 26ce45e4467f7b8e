/* The source of every kernel. A tier's file includes this after defining the operations of kernel/lanes.h, and then
 * uses KERNEL_TABLE to fill its table of functions. */

#ifndef SCREE_KERNEL_ALL_LOOPS_H
#define SCREE_KERNEL_ALL_LOOPS_H

#include "kernel/band_loops.h"
#include "kernel/offgrid_loops.h"
#include "kernel/reduction_loops.h"
#include "kernel/row_loops.h"
#include "kernel/subdivide_loops.h"

#define KERNEL_TABLE(tier) \
    { \
        .name = (tier), .fill_band = fill_band, .add_offgrid = add_offgrid, .vertices = vertices, \
        .add_folded = add_folded, .statistics = sample_statistics, \
        .mean_square_second_difference = mean_square_second_difference, .quantise = quantise, .hillshade = hillshade, \
        .darken = darken, .illuminate = illuminate, .pack_levels = pack_levels, .pack_pixels = pack_pixels, \
        .subtract = subtract, .displace = displace, .interleave = interleave, \
        .split_at_centroids = split_at_centroids, \
    }

#endif
