/* Every kernel's source, for a tier's file to include once it has defined its operations. */

#ifndef SCREE_KERNEL_ALL_LOOPS_H
#define SCREE_KERNEL_ALL_LOOPS_H

#include "kernel/band_loops.h"
#include "kernel/offgrid_loops.h"
#include "kernel/row_loops.h"
#include "kernel/subdivide_loops.h"

#define KERNEL_TABLE(tier) \
    { \
        .name = (tier), .separable = separable, .scattered = scattered, .vertices = vertices, \
        .add_folded = add_folded, .tally = tally, .mean_bend = mean_bend, .quantise = quantise, \
        .hillshade = hillshade, .darken = darken, .illuminate = illuminate, .pack_levels = pack_levels, \
        .pack_pixels = pack_pixels, .subtract = subtract, .displace = displace, .interleave = interleave, \
        .descend = descend, \
    }

#endif
