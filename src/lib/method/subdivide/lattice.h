/* Midpoint displacement on a square lattice. Each level halves the spacing: it keeps the old points, and adds one at
 * the centre of every cell and one at the middle of every side. A rule says which old points a new one is the mean of.
 *
 * A window needs only a window of half the size from the level before, so any window costs 4/3 of its own points. */

#ifndef SCREE_METHOD_SUBDIVIDE_LATTICE_H
#define SCREE_METHOD_SUBDIVIDE_LATTICE_H

#include "method/subdivide/levels.h"

typedef struct scree_lattice_rule {
    /* The weight that a cell's centre gives to each of its north-west and south-east corners. The other two corners
     * share the rest. Cells alternate between the two entries like the squares of a chessboard. */
    float diagonal[2];
    bool diamonds;   /* a side's point is the mean of the two centres beside it, as well as of the side's ends */
    bool half_steps; /* a centre is sqrt(2) further from its parents, and is displaced 2^(H/2) more for that */

    /* The variance of the surface if the only displacements, all of variance 1, are those of the root cells'
     * corners, of one level's centres, or of one level's sides. */
    double corners, centres, sides;
} scree_lattice_rule;

typedef struct scree_lattice_options {
    double hurst, amplitude;
    int64_t levels;
    double jitter;
    enum { SCREE_STANDARD, SCREE_IMPROVED } variant;
} scree_lattice_options;

typedef struct scree_level {
    scree_hash_keys keys;
    float centres, sides; /* the deviations of the displacements; level 0's corners count as sides */
} scree_level;

/* A node's state. */
typedef struct scree_lattice {
    const scree_lattice_rule *rule;
    int last;    /* the finest level */
    double step; /* the distance between samples, in cells of that level */
    scree_level levels[SCREE_MAX_LEVELS];
} scree_lattice;

/* A method's `prepare` and `fill`, for a node whose options are scree_lattice_options. */
bool scree_lattice_prepare(scree_node *node, scree_builder *builder, const scree_lattice_rule *rule);
bool scree_lattice_fill(const scree_node *node, const scree_scene *scene, scree_patch patch);

/* Subdivision with its split points off the middle, where the points form no lattice (method/subdivide/jitter.c). */
scree_root_fill scree_jitter_fill;

#endif
