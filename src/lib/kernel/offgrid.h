/* One term at points that form no grid: for meshes that are rotated, triangular, warped or on a sphere.
 *
 * Each point needs its own 4 x 4 vertices. The keys of all the columns and rows in reach are hashed once into small
 * tables, a vector picks its keys from them with permutes, and each vertex then costs three instructions
 * (core/hash.h). Nothing is gathered.
 *
 * Where the points are a grid and the cells are about 8 samples wide or more, a block of points lies within 4 x 4
 * cells. Each cell's polynomial is then worked out once, with a cell in each lane, and a point picks its own cell's
 * coefficients: a bicubic costs it 15 multiply-adds, and 16 permutes unless the whole vector is in one cell. */

#ifndef SCREE_KERNEL_OFFGRID_H
#define SCREE_KERNEL_OFFGRID_H

#include "kernel/kernel.h"

enum {
    SCREE_SPRAY_GRAIN = 16, /* the width is a multiple of this, and so is the count of a grid's y */
    SCREE_SPRAY_SIDE = 64,  /* the most that a grid has */
};

/* Which lattice vertex the term's vertex (i, j) is. A triangular lattice is three such rhombic ones. */
typedef enum {
    SCREE_STRAIGHT,  /* (i, j) */
    SCREE_SHEARED_X, /* (i + j, j) */
    SCREE_SHEARED_Y, /* (i, i + j) */
} scree_shear;

/* Point (x, y) lies at the term's origins + matrix * (x, y), in cells. The term's steps are not used. */
struct scree_spray {
    const scree_term *term;
    float matrix[2][2];
    const float *x, *y;
    int64_t width, height;
    bool
        grid; /* x holds one number for each column and y one for each row, rising by 1; else both hold every point's */
    float least[2], greatest[2]; /* bounds of x and of y */
    scree_shear shear;
    bool facets; /* with linear bases: flat triangles, split along (1, 1), in place of bilinear cells */
};

#endif
