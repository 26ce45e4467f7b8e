/* A species: where it grows, and what it looks like. */

#ifndef SCREE_PLANTS_SPECIES_H
#define SCREE_PLANTS_SPECIES_H

#include "core/op.h"
#include "core/vector.h"
#include "plants/grammar.h"

enum { SCREE_MOST_SPECIES = 16, SCREE_MOST_LEAF_MAPS = 8, SCREE_MAP_NUMBERS = 6 };

typedef struct scree_species {
    const char *name;
    double lowest, highest; /* in the field's values */
    double steepest;        /* as a tangent */
    double height;          /* of the tallest, in world units */
    scree_vec3 colour;      /* of its leaves, in linear light */
    scree_grammar grammar;
    double angle, disorder;
    double leaf_size;   /* as a share of the height */
    const double *leaf; /* each map takes (x, y) to (a x + b y + e, c x + d y + f), and is a, b, c, d, e, f */
    int leaf_maps;
} scree_species;

/* The keys of a row of the list. */
extern const scree_table scree_species_table;

/* Fills `species` from the node's rows, or if there are none with one of each kind. Returns how many there are, or 0
 * with the error set. */
int scree_species_read(scree_species *species, scree_rows rows, double spacing, const scree_node *node,
                       scree_builder *builder);

#endif
