/* The ways to interpolate between a mesh's vertices, and the one-dimensional bases that they are made of.
 *
 * Pseudo-cubic interpolation P takes a cubic Hermite step along the last axis. Its values come from the pseudo-cubic
 * interpolation of the axes before, and its slopes from their linear interpolation L. Divide the Hermite weights into
 * S, on the two values, and D, on the central differences. Then P_n = S P_(n-1) + D L_(n-1), and P_1 = S + D is the
 * Catmull-Rom spline C. */

#ifndef SCREE_METHOD_MESH_INTERPOLATION_H
#define SCREE_METHOD_MESH_INTERPOLATION_H

#include "method/mesh/meshes.h"

/* L, C, S and D. */
extern const scree_basis scree_basis_linear, scree_basis_catmull_rom;
extern const scree_basis scree_basis_hermite_values, scree_basis_hermite_slopes;

/* Perlin's fade, 6u^5 - 15u^4 + 10u^3; and the fade times the distance from the vertex, which is u or u - 1. */
extern const scree_basis scree_basis_fade, scree_basis_faded_slope;

/* The basis that linear, cubic or bspline interpolation uses on every axis. */
const scree_basis *scree_tensor_basis(scree_interpolation interpolation);

/* The mean square of a square mesh whose vertices have variance 1. */
double scree_mesh_variance(scree_interpolation interpolation, int dimensions);

/* Interpolates 4^n values, first axis fastest, at the given fractions of the middle cell. */
double scree_interpolate(scree_interpolation interpolation, const double *values, const double *fractions,
                         int dimensions);

#endif
