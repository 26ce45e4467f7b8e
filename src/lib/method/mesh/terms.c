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
    const scree_mesh_family *family;
    const scree_mesh *mesh;
    scree_fixed origin[SCREE_MOST_DIMENSIONS];
    scree_term *terms;
    scree_lattice_plane *planes;
    int count;
} term_builder;

static scree_axis axis_of(const term_builder *builder, int axis, const scree_basis *basis)
{
    scree_fixed step = scree_fixed_of(builder->mesh->density[axis] / (double)builder->family->space.width);
    return (scree_axis){builder->origin[axis], step, builder->mesh->period[axis], basis};
}

static void add_term(term_builder *builder, const scree_basis *x, const scree_basis *y)
{
    scree_random random = builder->family->options.random;
    builder->terms[builder->count++] = (scree_term){
        .x = axis_of(builder, 0, x),
        .y = axis_of(builder, 1, y),
        .columns = builder->mesh->keys.columns,
        .planes = builder->planes,
        .random = random,
        .gain = builder->family->gain * builder->mesh->weight / scree_random_deviation(random),
        .share = builder->mesh->weight,
    };
}

/* Gives the latest term a plane for each combination of taps on the axes from `axis` on. */
static void add_planes(term_builder *builder, const scree_basis *const *bases, int axis, uint64_t rows, double weight)
{
    if (axis >= scree_min(builder->family->space.dimensions, SCREE_MOST_DIMENSIONS)) {
        *builder->planes++ = (scree_lattice_plane){rows, (float)weight};
        builder->terms[builder->count - 1].plane_count++;
        return;
    }
    int64_t first = scree_first_tap(bases[axis], scree_fixed_cell(builder->origin[axis]));
    for (int tap = 0; tap < bases[axis]->taps; tap++)
        add_planes(builder, bases, axis + 1,
                   scree_hash(rows, (uint64_t)scree_vertex_index(first, tap, builder->mesh->period[axis])),
                   weight * scree_basis_weight(bases[axis], tap, scree_fixed_fraction(builder->origin[axis])));
}

/* Gives the latest term the planes of one tensor product over the further axes. Its basis is `at` on the axis
 * `special`, `before` on the axes before that, and `after` on the axes after it. */
static void add_product(term_builder *builder, uint64_t rows, int special, const scree_basis *before,
                        const scree_basis *at, const scree_basis *after)
{
    const scree_basis *bases[SCREE_MOST_DIMENSIONS];
    for (int axis = 0; axis < SCREE_MOST_DIMENSIONS; axis++)
        bases[axis] = axis < special ? before : after;
    bases[special] = at;
    add_planes(builder, bases, 2, rows, 1);
}

static void add_pseudo_cubic_terms(term_builder *builder)
{
    uint64_t rows = builder->mesh->keys.rows;
    add_term(builder, &scree_basis_catmull_rom, &scree_basis_hermite_values);
    add_product(builder, rows, 0, NULL, NULL, &scree_basis_hermite_values);
    add_term(builder, &scree_basis_linear, &scree_basis_hermite_slopes);
    add_product(builder, rows, 0, NULL, NULL, &scree_basis_hermite_values);
    if (builder->family->space.dimensions > 2)
        add_term(builder, &scree_basis_linear, &scree_basis_linear);
    for (int axis = 2; axis < builder->family->space.dimensions; axis++)
        add_product(builder, rows, axis, &scree_basis_linear, &scree_basis_hermite_slopes, &scree_basis_hermite_values);
}

/* The components along the further axes all have the same bases in x and y, so they share the third term. */
static void add_gradient_terms(term_builder *builder)
{
    for (int axis = 0; axis < builder->family->space.dimensions; axis++) {
        if (axis <= 2)
            add_term(builder, axis == 0 ? &scree_basis_faded_slope : &scree_basis_fade,
                     axis == 1 ? &scree_basis_faded_slope : &scree_basis_fade);
        add_product(builder, scree_hash(builder->mesh->keys.rows, (uint64_t)axis), axis, &scree_basis_fade,
                    &scree_basis_faded_slope, &scree_basis_fade);
    }
}

int64_t scree_mesh_most_planes(const scree_mesh_family *family)
{
    /* Each further axis multiplies the planes by its four taps. */
    return (int64_t)SCREE_MAX_TERMS << 2 * scree_max(family->space.dimensions - 2, 0);
}

int scree_mesh_terms(const scree_mesh_family *family, const scree_mesh *mesh, const scree_mesh_section *section,
                     scree_term *terms, scree_lattice_plane *planes)
{
    term_builder builder = {.family = family, .mesh = mesh, .terms = terms, .planes = planes};
    for (int axis = 0; axis < family->space.dimensions; axis++)
        builder.origin[axis] =
            scree_fixed_of(mesh->offset[axis]) + scree_fixed_of(section->at[axis] * mesh->density[axis]);

    scree_interpolation interpolation = family->options.interpolation;
    if (interpolation == SCREE_PSEUDO_CUBIC) {
        add_pseudo_cubic_terms(&builder);
    } else if (interpolation == SCREE_GRADIENT) {
        add_gradient_terms(&builder);
    } else {
        const scree_basis *basis = scree_tensor_basis(interpolation);
        add_term(&builder, basis, family->space.dimensions > 1 ? basis : &scree_basis_linear);
        add_product(&builder, mesh->keys.rows, 0, NULL, NULL, basis);
    }
    return builder.count;
}
