/* One term at points that form no grid: for meshes that are rotated, triangular, warped or on a sphere.
 *
 * Each point needs its own 4 x 4 vertices. The keys of all the columns and rows in reach are hashed once into small
 * tables, a vector picks its keys from them with permutes, and each vertex then costs three instructions
 * (core/hash.h). Nothing is gathered. */

#ifndef SCREE_KERNEL_SPRAY_H
#define SCREE_KERNEL_SPRAY_H

#include "kernel/kernel.h"

enum { SCREE_SPRAY_GRAIN = 16 }; /* the count of points is a multiple of this */

/* Which lattice vertex the term's vertex (i, j) is. A triangular lattice is three such rhombic ones. */
typedef enum {
    SCREE_STRAIGHT,  /* (i, j) */
    SCREE_SHEARED_X, /* (i + j, j) */
    SCREE_SHEARED_Y, /* (i, i + j) */
} scree_shear;

/* Point k lies at the term's origins + matrix * (x[k], y[k]), in cells. The term's steps are not used. */
struct scree_spray {
    const scree_term *term;
    float matrix[2][2];
    const float *x, *y;
    int64_t count;
    float least[2], greatest[2]; /* bounds of x and of y */
    scree_shear shear;
    bool facets; /* with linear bases: flat triangles, split along (1, 1), in place of bilinear cells */
};

#endif
