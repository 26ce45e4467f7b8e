/* Turns one mesh into separable terms (kernel/separable_term.h), which the kernels can compute.
 *
 * Linear, cubic and bspline interpolation are tensor products, so each is one term.
 *
 * Pseudo-cubic interpolation is P_n = S P_(n-1) + D L_(n-1) (method/mesh/interpolation.h). Written as (basis in x,
 * basis in y), that gives three terms: (C, S) and (L, D), each with S on all the further axes, and (L, L) with all that
 * remains of the further axes.
 *
 * Gradient noise has a term for each component of the gradient. On that component's axis a vertex is weighted by the
 * fade times the distance, and on the other axes by the fade alone. */

#include "method/mesh/interpolation.h"

/* The state of writing the terms of one mesh in one section. `planes` is where the next plane goes. */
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

/* Gives the latest term a plane for each combination of taps on the axes from `axis` on. */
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

/* Gives the latest term the planes of one tensor product over the further axes. Its basis is `at` on the axis
 * `special`, `before` on the axes before that, and `after` on the axes after it. */
static void add_product(splitting *s, uint64_t rows, int special, const scree_basis *before, const scree_basis *at,
                        const scree_basis *after)
{
    const scree_basis *bases[SCREE_MOST_DIMENSIONS];
    for (int axis = 0; axis < SCREE_MOST_DIMENSIONS; axis++)
        bases[axis] = axis < special ? before : after;
    bases[special] = at;
    add_planes(s, bases, 2, rows, 1);
}

static void split_pseudo_cubic(splitting *s)
{
    uint64_t rows = s->mesh->keys.rows;
    add_term(s, &scree_basis_catmull_rom, &scree_basis_hermite_values);
    add_product(s, rows, 0, NULL, NULL, &scree_basis_hermite_values);
    add_term(s, &scree_basis_linear, &scree_basis_hermite_slopes);
    add_product(s, rows, 0, NULL, NULL, &scree_basis_hermite_values);
    if (s->family->space.dimensions > 2)
        add_term(s, &scree_basis_linear, &scree_basis_linear);
    for (int axis = 2; axis < s->family->space.dimensions; axis++)
        add_product(s, rows, axis, &scree_basis_linear, &scree_basis_hermite_slopes, &scree_basis_hermite_values);
}

/* The components along the further axes all have the same bases in x and y, so they share the third term. */
static void split_gradient(splitting *s)
{
    for (int axis = 0; axis < s->family->space.dimensions; axis++) {
        if (axis <= 2)
            add_term(s, axis == 0 ? &scree_basis_faded_slope : &scree_basis_fade,
                     axis == 1 ? &scree_basis_faded_slope : &scree_basis_fade);
        add_product(s, scree_hash(s->mesh->keys.rows, (uint64_t)axis), axis, &scree_basis_fade,
                    &scree_basis_faded_slope, &scree_basis_fade);
    }
}

int64_t scree_most_planes(const scree_family *family)
{
    /* Each further axis multiplies the planes by its four taps. */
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
        const scree_basis *basis = scree_tensor_basis(interpolation);
        add_term(&s, basis, family->space.dimensions > 1 ? basis : &scree_basis_linear);
        add_product(&s, mesh->keys.rows, 0, NULL, NULL, basis);
    }
    return s.count;
}
