/* The interpolation bases, and the variance and the plain evaluation of each interpolation. */

#include "method/mesh/interpolation.h"

const scree_basis scree_basis_linear = {2, 1, {{1, -1}, {0, 1}}};
const scree_basis scree_basis_catmull_rom = {
    4, 3, {{0, -0.5F, 1, -0.5F}, {1, 0, -2.5F, 1.5F}, {0, 0.5F, 2, -1.5F}, {0, 0, -0.5F, 0.5F}}};
const scree_basis scree_basis_hermite_values = {2, 3, {{1, 0, -3, 2}, {0, 0, 3, -2}}};
const scree_basis scree_basis_hermite_slopes = {
    4, 3, {{0, -0.5F, 1, -0.5F}, {0, 0, 0.5F, -0.5F}, {0, 0.5F, -1, 0.5F}, {0, 0, -0.5F, 0.5F}}};
static const scree_basis BSPLINE = {
    4,
    3,
    {{1 / 6.0F, -0.5F, 0.5F, -1 / 6.0F}, {2 / 3.0F, 0, -1, 0.5F}, {1 / 6.0F, 0.5F, 0.5F, -0.5F}, {0, 0, 0, 1 / 6.0F}}};
const scree_basis scree_basis_fade = {2, 5, {{1, 0, 0, -10, 15, -6}, {0, 0, 0, 10, -15, 6}}};
const scree_basis scree_basis_faded_slope = {2, 6, {{0, 1, 0, 0, -10, 15, -6}, {0, 0, 0, -10, 25, -21, 6}}};

const scree_basis *scree_tensor_basis(scree_interpolation interpolation)
{
    if (interpolation == SCREE_LINEAR)
        return &scree_basis_linear;
    return interpolation == SCREE_BSPLINE ? &BSPLINE : &scree_basis_catmull_rom;
}

/* The weight of one of the four vertices around a cell, where tap 1 is the cell's first. A basis with two taps gives
 * the outer vertices no weight. */
static double wide_weight(const scree_basis *basis, int tap, double u)
{
    tap -= (SCREE_MAX_TAPS - basis->taps) / 2;
    return tap >= 0 && tap < basis->taps ? scree_basis_weight(basis, tap, u) : 0;
}

/* The mean over a cell of the sum, over vertices, of the product of their weights in two bases. */
static double mean_product(const scree_basis *a, const scree_basis *b)
{
    double sum = 0;
    for (int tap = 0; tap < a->taps; tap++) {
        int other = tap + (b->taps - a->taps) / 2;
        if (other < 0 || other >= b->taps)
            continue;
        for (int i = 0; i <= a->degree; i++)
            for (int j = 0; j <= b->degree; j++)
                sum += (double)a->coefficients[tap][i] * (double)b->coefficients[other][j] / (i + j + 1);
    }
    return sum;
}

double scree_mesh_variance(scree_interpolation interpolation, int dimensions)
{
    const scree_basis *s = &scree_basis_hermite_values, *d = &scree_basis_hermite_slopes, *l = &scree_basis_linear;
    const scree_basis *each = interpolation == SCREE_GRADIENT ? &scree_basis_fade : scree_tensor_basis(interpolation);
    /* For pseudo-cubic, pp, pl and ll are the means of P², P L and L² over the axes so far (see the header). */
    double product = 1, pp = 1, pl = 1, ll = 1;
    for (int axis = 0; axis < dimensions; axis++) {
        product *= mean_product(each, each);
        pp = mean_product(s, s) * pp + 2 * mean_product(s, d) * pl + mean_product(d, d) * ll;
        pl = mean_product(s, l) * pl + mean_product(d, l) * ll;
        ll *= mean_product(l, l);
    }
    if (interpolation == SCREE_GRADIENT)
        return dimensions * product * mean_product(&scree_basis_faded_slope, &scree_basis_faded_slope) /
               mean_product(&scree_basis_fade, &scree_basis_fade);
    return interpolation == SCREE_PSEUDO_CUBIC ? pp : product;
}

double scree_interpolate(scree_interpolation interpolation, const double *values, const double *fractions,
                         int dimensions)
{
    if (dimensions == 0)
        return values[0];
    int last = dimensions - 1;
    double sum = 0;
    for (int tap = 0; tap < SCREE_MAX_TAPS; tap++) {
        const double *face = values + ((size_t)tap << 2 * last);
        double value = scree_interpolate(interpolation, face, fractions, last);
        if (interpolation == SCREE_PSEUDO_CUBIC)
            sum += wide_weight(&scree_basis_hermite_values, tap, fractions[last]) * value +
                   wide_weight(&scree_basis_hermite_slopes, tap, fractions[last]) *
                       scree_interpolate(SCREE_LINEAR, face, fractions, last);
        else
            sum += wide_weight(scree_tensor_basis(interpolation), tap, fractions[last]) * value;
    }
    return sum;
}
