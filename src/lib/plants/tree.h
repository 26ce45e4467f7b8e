/* One plant of a species in three dimensions, grown from its L-system. It stands at the origin, and is 1 tall. */

#ifndef SCREE_PLANTS_TREE_H
#define SCREE_PLANTS_TREE_H

#include "plants/species.h"

/* A length of wood, or a leaf. */
typedef struct scree_tree_part {
    scree_vec3 from, along; /* its start, and the vector to its end */
    scree_vec3 aside;       /* for a leaf: the direction across it, as long as `along` */
    bool leaf;
    int parent;     /* the index of the wood that it grows from, or -1 */
    float radius;   /* of wood */
    float sun, sky; /* the shares of sunlight and skylight that the rest of the tree lets through */
} scree_tree_part;

typedef struct scree_tree {
    scree_tree_part *parts; /* the caller frees them, whether or not growing succeeds */
    size_t count;
    float radius; /* of a sphere about (0, 0, 1/2) that holds the tree */
} scree_tree;

/* `sun` points at the sun. Fails only when memory is short. */
bool scree_tree_grow(scree_tree *tree, const scree_species *species, uint64_t seed, scree_vec3 sun);

#endif
