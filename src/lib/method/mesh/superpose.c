/* Adds up a family of meshes over a patch. Unrotated square meshes on a plane go to the band kernel (kernel/band.h).
 * All others go to the off-grid kernel (kernel/offgrid.h), in tiles, or on a sphere in arcs of a row. There each
 * sample's position is measured from an anchor that depends on its place in the grid and not on the window. */

#include "method/mesh/meshes.h"

#include "core/maths.h"
#include "kernel/band.h"
#include "kernel/offgrid.h"

#include <stdlib.h>
#include <string.h>

enum { TILE_SIDE = SCREE_OFFGRID_SIDE, TILE_SAMPLES = TILE_SIDE * TILE_SIDE, ARC_SAMPLES = 256 };
enum { STRIP_WIDTH = 9 * SCREE_BLOCK_SIDE }; /* not a power of two, or its rows would compete for the same cache sets */

typedef struct {
    const scree_mesh_family *family;
    scree_mesh_section section;
    scree_term *terms;
    scree_lattice_plane *planes;

    /* If `offgrid.width` is not 0, the meshes are evaluated at the positions in `x` and `y` instead of on the
     * patch's grid. The positions are in samples, measured from the sample `anchor`. */
    scree_offgrid_samples offgrid;
    int64_t anchor[2];
    _Alignas(SCREE_VECTOR_ALIGNMENT) float x[TILE_SAMPLES], y[TILE_SAMPLES], sums[TILE_SAMPLES];
} sum_context;

static bool sum_on_grid(const sum_context *context, int first, int count, scree_patch patch)
{
    int terms = 0;
    for (int k = 0; k < count; k++)
        terms +=
            scree_mesh_terms(context->family, &context->family->meshes[first + k], &context->section,
                             context->terms + terms, context->planes + k * scree_mesh_most_planes(context->family));
    return scree_fill_terms(context->terms, terms, patch);
}

/* Sets the matrix of the off-grid samples and the origins of the term, for one of a mesh's rhombic lattices. */
static void place_lattice(const sum_context *context, const scree_mesh *mesh, scree_offgrid_samples *offgrid,
                          scree_term *term)
{
    scree_fixed origin[2];
    double matrix[2][2];
    for (int axis = 0; axis < 2; axis++) {
        origin[axis] = scree_fixed_of(mesh->offset[axis]);
        for (int k = 0; k < 2; k++) {
            matrix[axis][k] = mesh->to_lattice[axis][k] / (double)context->family->space.width;
            origin[axis] += scree_fixed_of(mesh->to_lattice[axis][k] * context->section.at[k]) +
                            scree_fixed_times(scree_fixed_of(matrix[axis][k]), context->anchor[k]);
        }
    }
    scree_axis *axes[2] = {&term->x, &term->y};
    for (int axis = 0; axis < 2; axis++) {
        bool sheared = offgrid->shear == (axis ? SCREE_SHEARED_Y : SCREE_SHEARED_X);
        axes[axis]->origin = origin[axis] - (sheared ? origin[!axis] : 0);
        for (int k = 0; k < 2; k++)
            offgrid->matrix[axis][k] = (float)(matrix[axis][k] - (sheared ? matrix[!axis][k] : 0));
    }
}

/* Adds one mesh at the off-grid samples. A triangular lattice is interpolated as the mean of its three rhombic ones,
 * which keeps both its sixfold symmetry and the smoothness of the interpolation. Linear interpolation uses flat
 * triangles instead. */
static void add_offgrid_mesh(const sum_context *context, const scree_mesh *mesh, float *sums)
{
    const scree_mesh_options *o = &context->family->options;
    scree_offgrid_samples offgrid = context->offgrid;
    offgrid.facets = o->lattice == SCREE_TRIANGULAR && o->interpolation == SCREE_LINEAR;
    int lattices = o->lattice == SCREE_TRIANGULAR && !offgrid.facets ? SCREE_RHOMBIC_LATTICES : 1;
    int count = scree_mesh_terms(context->family, mesh, &context->section, context->terms, context->planes);
    for (scree_term *term = context->terms; term < context->terms + count; term++) {
        term->gain /= lattices;
        offgrid.term = term;
        for (int shear = 0; shear < lattices; shear++) {
            offgrid.shear = (scree_shear)shear;
            place_lattice(context, mesh, &offgrid, term);
            scree_kernels_get()->add_offgrid(&offgrid, sums);
        }
    }
}

/* Fills the patch with the sum of `count` meshes, from rank `first` on. For off-grid samples the patch is one long
 * row. */
static bool sum_meshes(const sum_context *context, int first, int count, scree_patch patch)
{
    if (!context->offgrid.width)
        return sum_on_grid(context, first, count, patch);
    memset(patch.samples, 0, (size_t)patch.width * sizeof(float));
    for (int k = first; k < first + count; k++)
        add_offgrid_mesh(context, &context->family->meshes[k], patch.samples);
    return true;
}

/* Computes each mesh alone, folds it and adds it up. `scratch` holds twice as many samples as the patch. The sums
 * are made there because its rows, unlike the patch's, are close together in memory. */
static bool sum_folded(const sum_context *context, scree_patch patch, float *scratch)
{
    const scree_mesh_family *family = context->family;
    const scree_patch one =
        scree_patch_of((scree_window){patch.x, patch.y, patch.width, patch.height}, patch.z, scratch);
    const int64_t count = patch.width * patch.height;
    float *sums = memset(scratch + count, 0, (size_t)count * sizeof *sums);
    for (int k = 0; k < family->count; k++) {
        if (!sum_meshes(context, k, 1, one))
            return false;
        scree_kernels_get()->add_folded(scratch, count, (float)scree_fold_mean(family, &family->meshes[k]),
                                        (float)scree_fold_scale(family), sums);
    }
    for (int64_t row = 0; row < patch.height; row++)
        memcpy(scree_patch_row(patch, row), sums + row * patch.width, (size_t)patch.width * sizeof *sums);
    return true;
}

/* Fills the patch with the sum of all meshes. Folded meshes take one pass each, so a grid is then divided into
 * strips that stay in the CPU's cache. */
static bool sum_all(const sum_context *context, scree_patch patch)
{
    if (context->family->options.fold == SCREE_UNFOLDED)
        return sum_meshes(context, 0, context->family->count, patch);
    const int64_t strip = context->offgrid.width ? patch.width : STRIP_WIDTH;
    float *scratch = scree_alloc(2 * scree_min(strip, patch.width) * patch.height, sizeof *scratch);
    bool done = scratch != NULL;
    for (int64_t left = 0, width; done && left < patch.width; left += width) {
        width = scree_min(strip - scree_mod(patch.x + left, strip), patch.width - left);
        done = sum_folded(context, scree_patch_columns(patch, left, width), scratch);
    }
    free(scratch);
    return done;
}

static void find_bounds(const float *values, int64_t count, float *least, float *greatest)
{
    scree_statistics found = scree_kernels_get()->statistics(values, count, (scree_range){0});
    *least = (float)found.least;
    *greatest = (float)found.greatest;
}

/* Displaces the positions on one axis by that axis's warp field. */
static bool warp_positions(sum_context *context, const scree_mesh_section *section, int axis, scree_window window)
{
    if (!scree_superpose(&context->family->warps[axis], section, scree_patch_of(window, 0, context->sums)))
        return false;
    float *positions = axis ? context->y : context->x;
    for (int64_t k = 0; k < window.width * window.height; k++)
        positions[k] += context->sums[k] * (float)context->family->space.width;
    return true;
}

/* Fills `part` with the sum at the positions in `x` and `y`. They are in rows of `pitch`, which is its padded width. */
static bool sum_offgrid(sum_context *context, const scree_mesh_section *section, scree_patch part, int64_t pitch)
{
    const int64_t count = pitch * part.height;
    const scree_window padded = {part.x, part.y, pitch, part.height};
    const int warped_axes = context->family->warps ? (int)scree_min(context->family->space.dimensions, 2) : 0;
    for (int axis = 0; axis < warped_axes; axis++)
        if (!warp_positions(context, section, axis, padded))
            return false;
    find_bounds(context->x, context->offgrid.is_grid ? pitch : count, &context->offgrid.least[0],
                &context->offgrid.greatest[0]);
    find_bounds(context->y, context->offgrid.is_grid ? part.height : count, &context->offgrid.least[1],
                &context->offgrid.greatest[1]);
    context->offgrid.width = pitch;
    context->offgrid.height = part.height;
    if (!sum_all(context, (scree_patch){.width = count, .height = 1, .samples = context->sums, .stride = count}))
        return false;
    for (int64_t row = 0; row < part.height; row++)
        memcpy(scree_patch_row(part, row), context->sums + row * pitch, (size_t)part.width * sizeof(float));
    return true;
}

static int64_t padded_width(int64_t width)
{
    return scree_ceil_div(width, SCREE_OFFGRID_MULTIPLE) * SCREE_OFFGRID_MULTIPLE;
}

/* Sets the positions of a tile's samples. A warp will move each sample differently, so then each gets its own pair. */
static void place_samples(sum_context *context, scree_window window)
{
    context->offgrid.is_grid = !context->family->warps;
    for (int i = 0; i < window.width; i++)
        context->x[i] = (float)((int)window.x + i);
    if (context->offgrid.is_grid) {
        for (int row = 0; row < TILE_SIDE; row++)
            context->y[row] = (float)((int)window.y + row);
        return;
    }
    for (int64_t row = 0; row < window.height; row++)
        for (int64_t i = 0; i < window.width; i++) {
            context->x[row * window.width + i] = context->x[i];
            context->y[row * window.width + i] = (float)(window.y + row);
        }
}

static bool sum_tiles(sum_context *context, const scree_mesh_section *section, scree_patch patch)
{
    scree_patch part = patch;
    for (int64_t top = 0; top < patch.height; top += part.height)
        for (int64_t left = 0; left < patch.width; left += part.width) {
            int64_t x = scree_mod(patch.x + left, TILE_SIDE), y = scree_mod(patch.y + top, TILE_SIDE);
            part = scree_patch_columns(scree_patch_rows(patch, top, TILE_SIDE - y), left, TILE_SIDE - x);
            context->anchor[0] = part.x - x;
            context->anchor[1] = part.y - y;
            int64_t pitch = padded_width(part.width);
            place_samples(context, (scree_window){x, y, pitch, part.height});
            if (!sum_offgrid(context, section, part, pitch))
                return false;
        }
    return true;
}

/* Fills a patch of an equirectangular map. The equator is one world unit long. A row is a circle of latitude, so all
 * its samples have the same position on the meshes' third axis. */
static bool sum_sphere(sum_context *context, const scree_mesh_section *section, scree_patch patch)
{
    int64_t width = context->family->space.width;
    context->section.at[0] = 0;
    for (int64_t left = 0; left < patch.width; left += ARC_SAMPLES) {
        int64_t count = scree_min(ARC_SAMPLES, patch.width - left), pitch = padded_width(count);
        double east[ARC_SAMPLES], north[ARC_SAMPLES];
        for (int64_t i = 0; i < pitch; i++) {
            double longitude = (double)scree_mod(patch.x + left + i, width) / (double)width + section->at[0];
            east[i] = scree_cos(longitude);
            north[i] = scree_sin(longitude);
        }
        for (int64_t row = 0; row < patch.height; row++) {
            double from_pole = (double)(patch.y + row) / (2 * (double)context->family->space.height);
            double radius = scree_sin(from_pole) * (double)width / SCREE_TAU;
            context->section.at[2] = scree_cos(from_pole) / SCREE_TAU;
            for (int64_t i = 0; i < pitch; i++) {
                context->x[i] = (float)(radius * east[i]);
                context->y[i] = (float)(radius * north[i]);
            }
            scree_patch part = scree_patch_of((scree_window){patch.x + left, patch.y + row, count, 1}, 0,
                                              scree_patch_row(patch, row) + left);
            if (!sum_offgrid(context, section, part, pitch))
                return false;
        }
    }
    return true;
}

bool scree_superpose(const scree_mesh_family *family, const scree_mesh_section *section, scree_patch patch)
{
    const scree_mesh_options *o = &family->options;
    scree_arena arena = {0};
    sum_context *context = scree_arena_raw(&arena, 1, sizeof *context);
    scree_term *terms = scree_arena_raw(&arena, (int64_t)family->count * SCREE_MAX_TERMS, sizeof *terms);
    scree_lattice_plane *planes =
        scree_arena_raw(&arena, family->count * scree_mesh_most_planes(family), sizeof *planes);
    bool done = !arena.failed;
    if (done) {
        context->family = family;
        context->section = *section;
        context->terms = terms;
        context->planes = planes;
        context->offgrid = (scree_offgrid_samples){.x = context->x, .y = context->y};
        context->anchor[0] = context->anchor[1] = 0;
        if (o->mapping == SCREE_SPHERE)
            done = sum_sphere(context, section, patch);
        else if (o->rotation == SCREE_ROTATED || o->lattice == SCREE_TRIANGULAR || family->warps)
            done = sum_tiles(context, section, patch);
        else
            done = sum_all(context, patch);
    }
    scree_arena_free(&arena);
    return done;
}
