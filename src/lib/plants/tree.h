/* One plant of a species in three dimensions, grown from its L-system. It stands at the origin, and is 1 tall. */

#ifndef SCREE_PLANTS_TREE_H
#define SCREE_PLANTS_TREE_H

#include "plants/species.h"

/* A length of wood, or a leaf. */
typedef struct scree_part {
    scree_vec3 from, along, aside; /* only a leaf has an `aside`, which is as long as it is */
    bool leaf;
    int parent;     /* the wood that it grows from, or -1 */
    float radius;   /* of wood */
    float sun, sky; /* the shares of each that the rest of the tree lets through */
} scree_part;

typedef struct scree_tree {
    scree_part *parts; /* the caller frees them, whether or not growing succeeds */
    size_t count;
    float reach; /* from its middle, at a height of 1/2 */
} scree_tree;

/* `sun` points at the sun. Fails only when memory is short. */
bool scree_tree_grow(scree_tree *tree, const scree_species *species, uint64_t seed, scree_vec3 sun);

#endif
