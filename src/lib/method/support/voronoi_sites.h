/* The sites of a Voronoi diagram: one in each square of an endless lattice. */

#ifndef SCREE_METHOD_SUPPORT_VORONOI_SITES_H
#define SCREE_METHOD_SUPPORT_VORONOI_SITES_H

#include "core/hash.h"

typedef struct scree_cell_site {
    float x, y;   /* from its square's north-west corner, 0 to 1 */
    uint64_t key; /* a hash key for the site's other random properties */
} scree_cell_site;

static inline scree_cell_site scree_cell_site_of(uint64_t seed, int64_t rank, int64_t column, int64_t row,
                                                 double jitter)
{
    const uint64_t key = scree_hash(scree_hash(scree_hash_keys_of(seed, rank).rows, (uint64_t)row), (uint64_t)column);
    return (scree_cell_site){(float)(0.5 + jitter * (scree_hash_unit(key, 0) - 0.5)),
                             (float)(0.5 + jitter * (scree_hash_unit(key, 1) - 0.5)), scree_hash(key, 2)};
}

#endif
