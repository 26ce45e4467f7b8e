/* A species: where it grows, and what it looks like. */

#ifndef SCREE_PLANTS_SPECIES_H
#define SCREE_PLANTS_SPECIES_H

#include "core/op.h"
#include "core/vector.h"
#include "plants/grammar.h"

enum { SCREE_MAX_SPECIES = 16, SCREE_MAX_LEAF_MAPS = 8, SCREE_LEAF_MAP_NUMBERS = 6 };

typedef struct scree_species {
    const char *name;
    double lowest, highest; /* in the field's values */
    double steepest;        /* as a tangent */
    double height;          /* of its tallest plants, in world units */
    scree_vec3 colour;      /* of its leaves, in linear light */
    scree_grammar grammar;
    double angle;     /* of a turn that states none, in degrees */
    double disorder;  /* how much angles and lengths vary, from 0 to 1 */
    double leaf_size; /* as a share of the height */
    /* A leaf is an iterated function system. Each of its affine maps is six numbers, a to f, and takes (x, y) to (a x +
     * b y + e, c x + d y + f). */
    const double *leaf;
    int leaf_maps;
} scree_species;

/* The keys of one item in the `plant` step's list of species. */
extern const scree_table scree_species_table;

/* What species are made from. */
typedef struct scree_species_source {
    scree_rows rows;         /* bound to that table */
    const scree_spec *given; /* the same as written, for placing errors; may be NULL if there are no rows */
    double spacing;
    scree_range range; /* of the field */
} scree_species_source;

/* Fills `species` from the rows or, if there are none, with one of each built-in kind. Returns how many there are, or 0
 * with the error set. */
int scree_species_read(scree_species *species, const scree_species_source *from, scree_arena *arena,
                       scree_error *error);

#endif
