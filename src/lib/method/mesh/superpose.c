/* Adds up a family of meshes over a patch. Unrotated square meshes on a plane go to the band kernel (kernel/band.h).
 * All others go to the off-grid kernel (kernel/offgrid.h), in tiles, or on a sphere in arcs of a row. There each
 * sample's position is measured from an anchor that depends on its place in the grid and not on the window. */

#include "method/mesh/meshes.h"

#include "core/maths.h"
#include "kernel/band.h"
#include "kernel/offgrid.h"

#include <stdlib.h>
#include <string.h>

enum { TILE_SIDE = SCREE_SPRAY_SIDE, TILE_POINTS = TILE_SIDE * TILE_SIDE, ARC_POINTS = 256 };
enum { STRIP = 9 * SCREE_BLOCK }; /* not a power of two, or its rows would compete for the same cache sets */

typedef struct {
    const scree_family *family;
    scree_cut cut;
    scree_term *terms;
    scree_plane *planes;

    /* If `offgrid.width` is not 0, the meshes are evaluated at the positions in `x` and `y` instead of on the
     * patch's grid. The positions are in samples, measured from the sample `anchor`. */
    scree_spray spray;
    int64_t anchor[2];
    _Alignas(SCREE_VECTOR_ALIGNMENT) float x[TILE_POINTS], y[TILE_POINTS], sums[TILE_POINTS];
} job;

static bool sum_on_grid(const job *j, int first, int count, scree_patch patch)
{
    int terms = 0;
    for (int k = 0; k < count; k++)
        terms += scree_mesh_terms(j->family, &j->family->meshes[first + k], &j->cut, j->terms + terms,
                                  j->planes + k * scree_most_planes(j->family));
    return scree_fill_terms(j->terms, terms, patch);
}

/* Sets the matrix of the off-grid samples and the origins of the term, for one of a mesh's rhombic lattices. */
static void aim(const job *j, const scree_mesh *mesh, scree_spray *spray, scree_term *term)
{
    scree_fixed origin[2];
    double matrix[2][2];
    for (int axis = 0; axis < 2; axis++) {
        origin[axis] = scree_fixed_of(mesh->offset[axis]);
        for (int k = 0; k < 2; k++) {
            matrix[axis][k] = mesh->frame[axis][k] / (double)j->family->space.width;
            origin[axis] += scree_fixed_of(mesh->frame[axis][k] * j->cut.at[k]) +
                            scree_fixed_times(scree_fixed_of(matrix[axis][k]), j->anchor[k]);
        }
    }
    scree_axis *axes[2] = {&term->x, &term->y};
    for (int axis = 0; axis < 2; axis++) {
        bool sheared = spray->shear == (axis ? SCREE_SHEARED_Y : SCREE_SHEARED_X);
        axes[axis]->origin = origin[axis] - (sheared ? origin[!axis] : 0);
        for (int k = 0; k < 2; k++)
            spray->matrix[axis][k] = (float)(matrix[axis][k] - (sheared ? matrix[!axis][k] : 0));
    }
}

/* Adds one mesh at the off-grid samples. A triangular lattice is interpolated as the mean of its three rhombic ones,
 * which keeps both its sixfold symmetry and the smoothness of the interpolation. Linear interpolation uses flat
 * triangles instead. */
static void add_at_points(const job *j, const scree_mesh *mesh, float *sums)
{
    const scree_mesh_options *o = &j->family->options;
    scree_spray spray = j->spray;
    spray.facets = o->lattice == SCREE_TRIANGULAR && o->interpolation == SCREE_LINEAR;
    int lattices = o->lattice == SCREE_TRIANGULAR && !spray.facets ? SCREE_RHOMBIC_LATTICES : 1;
    int count = scree_mesh_terms(j->family, mesh, &j->cut, j->terms, j->planes);
    for (scree_term *term = j->terms; term < j->terms + count; term++) {
        term->gain /= lattices;
        spray.term = term;
        for (int shear = 0; shear < lattices; shear++) {
            spray.shear = (scree_shear)shear;
            aim(j, mesh, &spray, term);
            scree_kernels_get()->scattered(&spray, sums);
        }
    }
}

/* Fills the patch with the sum of `count` meshes, from rank `first` on. For off-grid samples the patch is one long
 * row. */
static bool sum_some(const job *j, int first, int count, scree_patch patch)
{
    if (!j->spray.width)
        return sum_on_grid(j, first, count, patch);
    memset(patch.samples, 0, (size_t)patch.width * sizeof(float));
    for (int k = first; k < first + count; k++)
        add_at_points(j, &j->family->meshes[k], patch.samples);
    return true;
}

/* Computes each mesh alone, folds it and adds it up. `scratch` holds twice as many samples as the patch. The sums
 * are made there because its rows, unlike the patch's, are close together in memory. */
static bool sum_folded(const job *j, scree_patch patch, float *room)
{
    const scree_family *family = j->family;
    const scree_patch one = scree_patch_of((scree_window){patch.x, patch.y, patch.width, patch.height}, patch.z, room);
    const int64_t count = patch.width * patch.height;
    float *sums = memset(room + count, 0, (size_t)count * sizeof *sums);
    for (int k = 0; k < family->count; k++) {
        if (!sum_some(j, k, 1, one))
            return false;
        scree_kernels_get()->add_folded(room, count, (float)scree_fold_mean(family, &family->meshes[k]),
                                        (float)scree_fold_scale(family), sums);
    }
    for (int64_t row = 0; row < patch.height; row++)
        memcpy(scree_patch_row(patch, row), sums + row * patch.width, (size_t)patch.width * sizeof *sums);
    return true;
}

/* Fills the patch with the sum of all meshes. Folded meshes take one pass each, so a grid is then divided into
 * strips that stay in the CPU's cache. */
static bool sum_all(const job *j, scree_patch patch)
{
    if (j->family->options.fold == SCREE_UNFOLDED)
        return sum_some(j, 0, j->family->count, patch);
    const int64_t strip = j->spray.width ? patch.width : STRIP;
    float *room = scree_alloc(2 * scree_min(strip, patch.width) * patch.height, sizeof *room);
    bool done = room != NULL;
    for (int64_t left = 0, width; done && left < patch.width; left += width) {
        width = scree_min(strip - scree_mod(patch.x + left, strip), patch.width - left);
        done = sum_folded(j, scree_patch_columns(patch, left, width), room);
    }
    free(room);
    return done;
}

static void bound(const float *values, int64_t count, float *least, float *greatest)
{
    scree_statistics found = scree_kernels_get()->tally(values, count, (scree_range){0});
    *least = (float)found.least;
    *greatest = (float)found.greatest;
}

/* Displaces the positions on one axis by that axis's warp field. */
static bool warp_positions(job *j, const scree_cut *cut, int axis, scree_window window)
{
    if (!scree_superpose(&j->family->warps[axis], cut, scree_patch_of(window, 0, j->sums)))
        return false;
    float *positions = axis ? j->y : j->x;
    for (int64_t k = 0; k < window.width * window.height; k++)
        positions[k] += j->sums[k] * (float)j->family->space.width;
    return true;
}

/* Fills `part` with the sum at the positions in `x` and `y`. They are in rows of `pitch`, which is its padded width. */
static bool sum_points(job *j, const scree_cut *cut, scree_patch part, int64_t pitch)
{
    const int64_t count = pitch * part.height;
    const scree_window padded = {part.x, part.y, pitch, part.height};
    const int warped_axes = j->family->warps ? (int)scree_min(j->family->space.dimensions, 2) : 0;
    for (int axis = 0; axis < warped_axes; axis++)
        if (!warp_positions(j, cut, axis, padded))
            return false;
    bound(j->x, j->spray.grid ? pitch : count, &j->spray.least[0], &j->spray.greatest[0]);
    bound(j->y, j->spray.grid ? part.height : count, &j->spray.least[1], &j->spray.greatest[1]);
    j->spray.width = pitch;
    j->spray.height = part.height;
    if (!sum_all(j, (scree_patch){.width = count, .height = 1, .samples = j->sums, .stride = count}))
        return false;
    for (int64_t row = 0; row < part.height; row++)
        memcpy(scree_patch_row(part, row), j->sums + row * pitch, (size_t)part.width * sizeof(float));
    return true;
}

static int64_t pitch_of(int64_t width)
{
    return scree_ceil_div(width, SCREE_SPRAY_GRAIN) * SCREE_SPRAY_GRAIN;
}

/* Sets the positions of a tile's samples. A warp will move each sample differently, so then each gets its own pair. */
static void place_points(job *j, scree_window points)
{
    j->spray.grid = !j->family->warps;
    for (int i = 0; i < points.width; i++)
        j->x[i] = (float)((int)points.x + i);
    if (j->spray.grid) {
        for (int row = 0; row < TILE_SIDE; row++)
            j->y[row] = (float)((int)points.y + row);
        return;
    }
    for (int64_t row = 0; row < points.height; row++)
        for (int64_t i = 0; i < points.width; i++) {
            j->x[row * points.width + i] = j->x[i];
            j->y[row * points.width + i] = (float)(points.y + row);
        }
}

static bool sum_tiles(job *j, const scree_cut *cut, scree_patch patch)
{
    scree_patch part = patch;
    for (int64_t top = 0; top < patch.height; top += part.height)
        for (int64_t left = 0; left < patch.width; left += part.width) {
            int64_t x = scree_mod(patch.x + left, TILE_SIDE), y = scree_mod(patch.y + top, TILE_SIDE);
            part = scree_patch_columns(scree_patch_rows(patch, top, TILE_SIDE - y), left, TILE_SIDE - x);
            j->anchor[0] = part.x - x;
            j->anchor[1] = part.y - y;
            int64_t pitch = pitch_of(part.width);
            place_points(j, (scree_window){x, y, pitch, part.height});
            if (!sum_points(j, cut, part, pitch))
                return false;
        }
    return true;
}

/* Fills a patch of an equirectangular map. The equator is one world unit long. A row is a circle of latitude, so all
 * its samples have the same position on the meshes' third axis. */
static bool sum_sphere(job *j, const scree_cut *cut, scree_patch patch)
{
    int64_t width = j->family->space.width;
    j->cut.at[0] = 0;
    for (int64_t left = 0; left < patch.width; left += ARC_POINTS) {
        int64_t count = scree_min(ARC_POINTS, patch.width - left), pitch = pitch_of(count);
        double east[ARC_POINTS], north[ARC_POINTS];
        for (int64_t i = 0; i < pitch; i++) {
            double longitude = (double)scree_mod(patch.x + left + i, width) / (double)width + cut->at[0];
            east[i] = scree_cos(longitude);
            north[i] = scree_sin(longitude);
        }
        for (int64_t row = 0; row < patch.height; row++) {
            double from_pole = (double)(patch.y + row) / (2 * (double)j->family->space.height);
            double radius = scree_sin(from_pole) * (double)width / SCREE_TAU;
            j->cut.at[2] = scree_cos(from_pole) / SCREE_TAU;
            for (int64_t i = 0; i < pitch; i++) {
                j->x[i] = (float)(radius * east[i]);
                j->y[i] = (float)(radius * north[i]);
            }
            scree_patch part = scree_patch_of((scree_window){patch.x + left, patch.y + row, count, 1}, 0,
                                              scree_patch_row(patch, row) + left);
            if (!sum_points(j, cut, part, pitch))
                return false;
        }
    }
    return true;
}

bool scree_superpose(const scree_family *family, const scree_cut *cut, scree_patch patch)
{
    const scree_mesh_options *o = &family->options;
    scree_arena arena = {0};
    job *j = scree_arena_raw(&arena, 1, sizeof *j);
    scree_term *terms = scree_arena_raw(&arena, (int64_t)family->count * SCREE_MOST_TERMS, sizeof *terms);
    scree_plane *planes = scree_arena_raw(&arena, family->count * scree_most_planes(family), sizeof *planes);
    bool done = !arena.failed;
    if (done) {
        j->family = family;
        j->cut = *cut;
        j->terms = terms;
        j->planes = planes;
        j->spray = (scree_spray){.x = j->x, .y = j->y};
        j->anchor[0] = j->anchor[1] = 0;
        if (o->mapping == SCREE_SPHERE)
            done = sum_sphere(j, cut, patch);
        else if (o->rotation == SCREE_ROTATED || o->lattice == SCREE_TRIANGULAR || family->warps)
            done = sum_tiles(j, cut, patch);
        else
            done = sum_all(j, patch);
    }
    scree_arena_free(&arena);
    return done;
}
