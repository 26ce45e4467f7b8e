/* The interpolations, each as a sum of separable terms (kernel/separable_term.h).
 *
 * linear, cubic and bspline are tensor products: one term.
 *
 * pseudo-cubic takes a cubic Hermite step along the last axis, between values from the pseudo-cubic of the axes before
 * and slopes from their linear interpolation. With the Hermite weights split into S, on the two values, and D, on the
 * central differences, that is P_n = S P_(n-1) + D L_(n-1), and P_1 = S + D is Catmull-Rom's C. So on a plane it is
 * (C, S) and (L, D) over the further axes' S, plus (L, L) over all that remains of them.
 *
 * Gradient noise is one term for each component of the gradient: that axis weighs a vertex by fade times distance, and
 * the others by fade alone. */

#include "method/mesh/meshes.h"

#include "kernel/kernel.h"

static const scree_basis LINEAR = {2, 1, {{1, -1}, {0, 1}}};
static const scree_basis CATMULL_ROM = {
    4, 3, {{0, -0.5F, 1, -0.5F}, {1, 0, -2.5F, 1.5F}, {0, 0.5F, 2, -1.5F}, {0, 0, -0.5F, 0.5F}}};
static const scree_basis HERMITE_VALUES = {2, 3, {{1, 0, -3, 2}, {0, 0, 3, -2}}};
static const scree_basis HERMITE_SLOPES = {
    4, 3, {{0, -0.5F, 1, -0.5F}, {0, 0, 0.5F, -0.5F}, {0, 0.5F, -1, 0.5F}, {0, 0, -0.5F, 0.5F}}};
static const scree_basis BSPLINE = {
    4,
    3,
    {{1 / 6.0F, -0.5F, 0.5F, -1 / 6.0F}, {2 / 3.0F, 0, -1, 0.5F}, {1 / 6.0F, 0.5F, 0.5F, -0.5F}, {0, 0, 0, 1 / 6.0F}}};
/* Perlin's fade, 6u^5 - 15u^4 + 10u^3; and the same times u, or u - 1. */
static const scree_basis FADE = {2, 5, {{1, 0, 0, -10, 15, -6}, {0, 0, 0, 10, -15, 6}}};
static const scree_basis FADED_SLOPE = {2, 6, {{0, 1, 0, 0, -10, 15, -6}, {0, 0, 0, -10, 25, -21, 6}}};

static const scree_basis *tensor_basis(scree_interpolation interpolation)
{
    return interpolation == SCREE_LINEAR ? &LINEAR : interpolation == SCREE_BSPLINE ? &BSPLINE : &CATMULL_ROM;
}

/* The weight of the vertex `tap` - 1 from the cell's first, for a tap from 0 to 3 and any basis. */
static double wide_weight(const scree_basis *basis, int tap, double u)
{
    tap -= (SCREE_MOST_TAPS - basis->taps) / 2;
    return tap >= 0 && tap < basis->taps ? scree_basis_weight(basis, tap, u) : 0;
}

/* The mean over a cell of Σ a(tap) b(tap). */
static double overlap(const scree_basis *a, const scree_basis *b)
{
    double sum = 0;
    for (int tap = 0; tap < a->taps; tap++) {
        int other = tap + (b->taps - a->taps) / 2;
        for (int i = 0; other >= 0 && other < b->taps && i <= a->degree; i++)
            for (int j = 0; j <= b->degree; j++)
                sum += (double)a->terms[tap][i] * (double)b->terms[other][j] / (i + j + 1);
    }
    return sum;
}

double scree_mesh_variance(scree_interpolation interpolation, int dimensions)
{
    const scree_basis *s = &HERMITE_VALUES, *d = &HERMITE_SLOPES, *l = &LINEAR;
    const scree_basis *each = interpolation == SCREE_GRADIENT ? &FADE : tensor_basis(interpolation);
    double product = 1, pp = 1, pl = 1, ll = 1;
    for (int axis = 0; axis < dimensions; axis++) {
        product *= overlap(each, each);
        pp = overlap(s, s) * pp + 2 * overlap(s, d) * pl + overlap(d, d) * ll;
        pl = overlap(s, l) * pl + overlap(d, l) * ll;
        ll *= overlap(l, l);
    }
    if (interpolation == SCREE_GRADIENT)
        return dimensions * product * overlap(&FADED_SLOPE, &FADED_SLOPE) / overlap(&FADE, &FADE);
    return interpolation == SCREE_PSEUDO_CUBIC ? pp : product;
}

double scree_interpolate(scree_interpolation interpolation, const double *values, const double *parts, int dimensions)
{
    if (dimensions == 0)
        return values[0];
    int last = dimensions - 1;
    double sum = 0;
    for (int tap = 0; tap < SCREE_MOST_TAPS; tap++) {
        const double *face = values + ((size_t)tap << 2 * last);
        double value = scree_interpolate(interpolation, face, parts, last);
        if (interpolation == SCREE_PSEUDO_CUBIC)
            sum += wide_weight(&HERMITE_VALUES, tap, parts[last]) * value +
                   wide_weight(&HERMITE_SLOPES, tap, parts[last]) * scree_interpolate(SCREE_LINEAR, face, parts, last);
        else
            sum += wide_weight(tensor_basis(interpolation), tap, parts[last]) * value;
    }
    return sum;
}

double scree_mesh_vertex(const scree_family *family, const scree_mesh *mesh, const int64_t *vertex)
{
    int dimensions = family->space.dimensions;
    uint64_t rows = mesh->keys.rows;
    for (int axis = 2; axis < dimensions; axis++)
        rows = scree_hash(rows, (uint64_t)vertex[axis]);
    uint32_t column = scree_column_key(mesh->keys.columns, vertex[0]);
    float value;
    scree_kernels_get()->vertices(&column, scree_row_key_of(rows, dimensions > 1 ? vertex[1] : 0),
                                  family->options.random, 1, &value);
    return (double)value / scree_random_deviation(family->options.random);
}

/* A mesh in a cut, while its terms are being written. */
typedef struct {
    const scree_family *family;
    const scree_mesh *mesh;
    scree_fixed origin[SCREE_MOST_DIMENSIONS];
    scree_term *terms;
    scree_plane *planes;
    int count;
} splitting;

static scree_axis axis_of(const splitting *s, int axis, const scree_basis *basis)
{
    scree_fixed step = scree_fixed_of(s->mesh->density[axis] / (double)s->family->space.width);
    return (scree_axis){s->origin[axis], step, s->mesh->period[axis], basis};
}

static void add_term(splitting *s, const scree_basis *x, const scree_basis *y)
{
    scree_random random = s->family->options.random;
    s->terms[s->count++] = (scree_term){
        .x = axis_of(s, 0, x),
        .y = axis_of(s, 1, y),
        .columns = s->mesh->keys.columns,
        .planes = s->planes,
        .random = random,
        .gain = s->family->gain * s->mesh->weight / scree_random_deviation(random),
        .share = s->mesh->weight,
    };
}

/* Gives the last term a plane for each vertex that the further axes' bases reach. */
static void add_planes(splitting *s, const scree_basis *const *bases, int axis, uint64_t rows, double weight)
{
    if (axis >= scree_min(s->family->space.dimensions, SCREE_MOST_DIMENSIONS)) {
        *s->planes++ = (scree_plane){rows, (float)weight};
        s->terms[s->count - 1].plane_count++;
        return;
    }
    int64_t first = scree_first_tap(bases[axis], scree_fixed_cell(s->origin[axis]));
    for (int tap = 0; tap < bases[axis]->taps; tap++)
        add_planes(s, bases, axis + 1,
                   scree_hash(rows, (uint64_t)scree_vertex_index(first, tap, s->mesh->period[axis])),
                   weight * scree_basis_weight(bases[axis], tap, scree_fixed_part(s->origin[axis])));
}

/* Planes whose basis is `at` on the axis `special`, `before` on those before it, and `after` on the rest. */
static void add_product(splitting *s, uint64_t rows, int special, const scree_basis *before, const scree_basis *at,
                        const scree_basis *after)
{
    const scree_basis *bases[SCREE_MOST_DIMENSIONS];
    for (int axis = 0; axis < SCREE_MOST_DIMENSIONS; axis++)
        bases[axis] = axis < special ? before : axis == special ? at : after;
    add_planes(s, bases, 2, rows, 1);
}

static void split_pseudo_cubic(splitting *s)
{
    uint64_t rows = s->mesh->keys.rows;
    add_term(s, &CATMULL_ROM, &HERMITE_VALUES);
    add_product(s, rows, 0, NULL, NULL, &HERMITE_VALUES);
    add_term(s, &LINEAR, &HERMITE_SLOPES);
    add_product(s, rows, 0, NULL, NULL, &HERMITE_VALUES);
    if (s->family->space.dimensions > 2)
        add_term(s, &LINEAR, &LINEAR);
    for (int axis = 2; axis < s->family->space.dimensions; axis++)
        add_product(s, rows, axis, &LINEAR, &HERMITE_SLOPES, &HERMITE_VALUES);
}

static void split_gradient(splitting *s)
{
    for (int axis = 0; axis < s->family->space.dimensions; axis++) {
        if (axis <= 2)
            add_term(s, axis == 0 ? &FADED_SLOPE : &FADE, axis == 1 ? &FADED_SLOPE : &FADE);
        add_product(s, scree_hash(s->mesh->keys.rows, (uint64_t)axis), axis, &FADE, &FADED_SLOPE, &FADE);
    }
}

int64_t scree_most_planes(const scree_family *family)
{
    return (int64_t)SCREE_MOST_TERMS << 2 * scree_max(family->space.dimensions - 2, 0);
}

int scree_mesh_terms(const scree_family *family, const scree_mesh *mesh, const scree_cut *cut, scree_term *terms,
                     scree_plane *planes)
{
    splitting s = {.family = family, .mesh = mesh, .terms = terms, .planes = planes};
    for (int axis = 0; axis < family->space.dimensions; axis++)
        s.origin[axis] = scree_fixed_of(mesh->offset[axis]) + scree_fixed_of(cut->at[axis] * mesh->density[axis]);

    scree_interpolation interpolation = family->options.interpolation;
    if (interpolation == SCREE_PSEUDO_CUBIC) {
        split_pseudo_cubic(&s);
    } else if (interpolation == SCREE_GRADIENT) {
        split_gradient(&s);
    } else {
        const scree_basis *basis = tensor_basis(interpolation);
        add_term(&s, basis, family->space.dimensions > 1 ? basis : &LINEAR);
        add_product(&s, mesh->keys.rows, 0, NULL, NULL, basis);
    }
    return s.count;
}
