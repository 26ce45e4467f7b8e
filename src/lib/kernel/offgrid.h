/* One term at off-grid samples, which do not line up with its lattice: for meshes that are rotated, triangular,
 * warped or on a sphere.
 *
 * Each sample needs its own 4 x 4 vertices. The keys of all the lattice columns and rows that the samples touch are
 * hashed once into small tables. A vector fetches its keys from them with permutes, and each vertex then costs three
 * instructions (core/hash.h). No gather instruction is needed.
 *
 * Where the samples form a grid of their own and the cells are about 8 samples wide or more, a block of samples lies
 * within 4 x 4 cells. Each cell's polynomial is then worked out once, with one cell in each lane, and a sample
 * fetches its own cell's coefficients. A bicubic then costs 15 multiply-adds, and 16 permutes unless the whole
 * vector is in one cell. */

#ifndef SCREE_KERNEL_OFFGRID_H
#define SCREE_KERNEL_OFFGRID_H

#include "kernel/kernel.h"

enum {
    SCREE_OFFGRID_MULTIPLE = 16, /* the width is a multiple of this, and a grid's `y` is padded to one */
    SCREE_OFFGRID_SIDE = 64,     /* the greatest width or height of a grid */
};

/* Says which vertex of the lattice the term's vertex (i, j) is. A triangular lattice can be divided into rhombi in
 * these three ways. */
typedef enum {
    SCREE_UNSHEARED, /* (i, j) */
    SCREE_SHEARED_X, /* (i + j, j) */
    SCREE_SHEARED_Y, /* (i, i + j) */
} scree_shear;

/* The sample at (x, y) lies at the term's origins + matrix * (x, y), in cells. The term's steps are not used. */
struct scree_offgrid_samples {
    const scree_term *term;
    float matrix[2][2];
    const float *x, *y;
    int64_t width, height;

    /* If true, `x` has a number for each column and `y` one for each row, and both rise in steps of 1. If false, each
     * has a number for every sample. */
    bool is_grid;
    float least[2], greatest[2]; /* bounds of x and of y */
    scree_shear shear;
    bool facets; /* for linear bases: cells are two flat triangles, divided along (1, 1), and not bilinear */
};

#endif
