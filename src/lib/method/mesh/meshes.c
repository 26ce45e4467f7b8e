/* Places a family of meshes: their sizes, offsets, rotations and weights, and the scale that gives their sum its
 * stated deviation. */

#include "method/mesh/meshes.h"

#include "core/maths.h"
#include "kernel/offgrid.h"
#include "method/mesh/interpolation.h"

#include <stdlib.h>

enum { WARP_MESHES = 4 };
static const double WARP_HURST = 1.1;

/* Calibration samples this many square patches, each this many world units south of the one before. */
enum { TRIALS = 8, TRIAL_SIDE = 48, TRIAL_SPACING = 64 };

/* Steps of this many cells never repeat, and cover the cell evenly. */
static const double INVERSE_GOLDEN_RATIO = 0.6180339887;

/* The furthest that an off-grid sample lies from its anchor, in samples: a tile's width plus its height. */
enum { FURTHEST_FROM_ANCHOR = 2 * SCREE_OFFGRID_SIDE };

static double stretch_of(const scree_mesh_options *o, int axis)
{
    return axis < o->stretch.count ? o->stretch.at[axis] : 1;
}

/* Unless `meshes` is given, counts the meshes down to cells of one sample, but no more than a list of weights has. */
static int64_t count_meshes(const scree_mesh_options *o, scree_mesh_space space)
{
    if (o->meshes != SCREE_WORD)
        return o->meshes;
    double narrowest = space.dimensions > 1 ? fmin(stretch_of(o, 0), stretch_of(o, 1)) : stretch_of(o, 0);
    double samples = o->cell * narrowest * (double)space.width;
    int64_t count = 1;
    for (; count <= SCREE_MAX_MESHES; count++) {
        samples /= o->ratio;
        if (!(samples >= 1))
            break;
    }
    return o->weights.count ? scree_min(count, o->weights.count) : count;
}

static double squared_weights(const scree_mesh_options *o)
{
    double squares = 0;
    for (int k = 0; k < o->weights.count; k++)
        squares += o->weights.at[k] * o->weights.at[k];
    return squares;
}

/* The variances of independent meshes add up. The weights are normalised over the whole endless series, so fewer
 * meshes give a true partial sum. */
static double weight_of(const scree_mesh_options *o, int dimensions, int rank)
{
    if (o->weights.count)
        return o->weights.at[rank] / sqrt(squared_weights(o));
    double exponent = o->weights.word == SCREE_BY_VOLUME ? dimensions : o->hurst;
    return scree_pow(o->ratio, -exponent * rank) * sqrt(1 - scree_pow(o->ratio, -2 * exponent));
}

/* Sets the matrix from the world to the lattice. It stretches, then rotates, then skews: a triangular lattice has
 * axes 120° apart. */
static void orient(scree_mesh *mesh, const scree_mesh_options *o)
{
    double turn = o->rotation == SCREE_ROTATED ? scree_hash_unit(mesh->keys.layout, SCREE_MOST_DIMENSIONS) : 0;
    double cosine = turn > 0 ? scree_cos(turn) : 1, sine = scree_sin(turn);
    double rotated[2][2] = {{cosine, sine}, {-sine, cosine}};
    for (int axis = 0; axis < 2; axis++) {
        double u = rotated[0][axis] * mesh->density[axis], v = rotated[1][axis] * mesh->density[axis];
        mesh->to_lattice[0][axis] = o->lattice == SCREE_TRIANGULAR ? u + v / sqrt(3) : u;
        mesh->to_lattice[1][axis] = o->lattice == SCREE_TRIANGULAR ? 2 * v / sqrt(3) : v;
    }
}

static scree_mesh place_mesh(const scree_mesh_options *o, scree_mesh_space space, int rank, double density)
{
    scree_mesh mesh = {.keys = scree_hash_keys_of(space.seed, rank), .weight = weight_of(o, space.dimensions, rank)};
    for (int axis = 0; axis < space.dimensions; axis++) {
        mesh.density[axis] = density / stretch_of(o, axis);
        mesh.offset[axis] = o->offset == SCREE_SHIFTED ? scree_hash_unit(mesh.keys.layout, (uint64_t)axis) : 0;
        /* A period must hold a whole number of cells, so the density is adjusted to the nearest that fits. */
        if (space.periods[axis] > 0) {
            double cells = scree_clamp(floor(space.periods[axis] * mesh.density[axis] + 0.5), 1, 0x1p62);
            mesh.period[axis] = (int64_t)cells;
            mesh.density[axis] = cells / space.periods[axis];
        }
    }
    orient(&mesh, o);
    return mesh;
}

/* Triangular and folded meshes have no simple formula for their moments, so they are measured: one mesh, with a
 * fixed seed, is sampled at positions spread evenly through its cells. This corrects the gain, and sets the mean and
 * scale of |f|. Returns false only when memory is short. */
static bool calibrate(scree_mesh_family *family)
{
    scree_mesh_family trial = {
        .options = family->options, .space = {.dimensions = family->space.dimensions, .width = 1}, .count = 1};
    trial.options.fold = SCREE_UNFOLDED;
    trial.options.mapping = SCREE_PLANE;
    trial.options.rotation = SCREE_UNROTATED;
    trial.options.stretch.count = 0;
    trial.gain = family->gain;
    scree_mesh mesh = place_mesh(&trial.options, trial.space, 0, INVERSE_GOLDEN_RATIO);
    mesh.weight = 1;
    trial.meshes = &mesh;

    float samples[TRIAL_SIDE * TRIAL_SIDE];
    double magnitudes = 0, squares = 0, count = TRIALS * TRIAL_SIDE * TRIAL_SIDE;
    for (int t = 0; t < TRIALS; t++) {
        scree_mesh_section section = {{0, t * (double)TRIAL_SPACING}};
        for (int axis = 2; axis < SCREE_MOST_DIMENSIONS; axis++)
            section.at[axis] = t * (2.0 * axis - 3) / TRIALS / INVERSE_GOLDEN_RATIO;
        if (!scree_superpose(&trial, &section,
                             scree_patch_of((scree_window){0, 0, TRIAL_SIDE, TRIAL_SIDE}, 0, samples)))
            return false;
        for (size_t i = 0; i < SCREE_COUNT(samples); i++) {
            magnitudes += fabs((double)samples[i]);
            squares += (double)samples[i] * (double)samples[i];
        }
    }
    double deviation = sqrt(squares / count);
    family->gain /= deviation;
    family->folded_mean = magnitudes / count / deviation;
    family->folded_scale = 1 / sqrt(1 - family->folded_mean * family->folded_mean);
    return true;
}

/* The warp is two smooth fields of a few coarse meshes, the same at every size. */
static bool place_warps(scree_mesh_family *family, const scree_spec *given, scree_arena *arena, scree_error *error)
{
    const scree_mesh_options *o = &family->options;
    scree_mesh_options smooth = {.hurst = WARP_HURST,
                                 .amplitude = o->warp,
                                 .cell = o->cell,
                                 .ratio = 2,
                                 .meshes = WARP_MESHES,
                                 .mapping = o->mapping};
    scree_mesh_family *warps = scree_arena_new(arena, 2, sizeof *warps);
    if (!warps)
        return scree_no_memory(error);
    family->warps = warps;
    for (int axis = 0; axis < 2; axis++) {
        scree_mesh_space space = family->space;
        space.seed = scree_hash_text(space.seed, axis ? "warp y" : "warp x");
        if (!scree_mesh_family_place(&warps[axis], &smooth, space, given, arena, error))
            return false;
    }
    return true;
}

static bool check_options(const scree_mesh_options *o, scree_mesh_space space, int64_t count, const scree_spec *given,
                          scree_error *error)
{
    bool rotated = o->rotation == SCREE_ROTATED || o->lattice == SCREE_TRIANGULAR;
    const scree_spec *turn = scree_spec_key(given, o->rotation == SCREE_ROTATED ? "rotation" : "lattice");
    if (rotated && space.dimensions < 2)
        return scree_spec_refuse(turn, error, "a rotated or triangular mesh needs two dimensions");
    if (rotated && (space.periods[0] > 0 || space.periods[1] > 0))
        return scree_spec_refuse(turn, error,
                                 "a rotated or triangular mesh cannot be periodic in space, as `periodic` or a wind "
                                 "that loops needs; use rotation: none and lattice: square");
    if (o->ratio <= 1)
        return scree_spec_refuse(scree_spec_key(given, "ratio"), error, "ratio must be above 1");
    if (count > SCREE_MAX_MESHES)
        return scree_spec_refuse(scree_spec_key(given, "ratio"), error,
                                 "this ratio needs more meshes than the limit of %d; raise it, or set `meshes`",
                                 SCREE_MAX_MESHES);
    if (o->weights.count && count > o->weights.count)
        return scree_spec_refuse(scree_spec_key(given, "weights"), error,
                                 "there are %d weights for %d meshes; give one each", o->weights.count, (int)count);
    if (o->weights.count && squared_weights(o) == 0)
        return scree_spec_refuse(scree_spec_key(given, "weights"), error, "at least one weight must be above 0");
    if (o->stretch.count > space.dimensions)
        return scree_spec_refuse(scree_spec_key(given, "stretch"), error,
                                 "stretch has %d numbers, but the meshes have %d axes", o->stretch.count,
                                 space.dimensions);
    return true;
}

/* The position of an off-grid sample is a float, measured from an anchor. It must stay within 2^23 cells of the
 * finest mesh, or no bits would be left for the fraction of a cell. */
static bool check_finest(const scree_mesh_family *family, const scree_spec *given, scree_error *error)
{
    const scree_mesh_options *o = &family->options;
    const double *density = family->meshes[family->count - 1].density;
    double width = (double)family->space.width, finest = fmax(density[0], density[1]);
    double furthest = FURTHEST_FROM_ANCHOR / width + 2 * o->warp + (o->mapping == SCREE_SPHERE ? 1 / SCREE_TAU : 0);
    if (finest * furthest <= 0x1p23)
        return true;
    if (finest > width)
        return scree_spec_refuse(scree_spec_key(given, "meshes"), error,
                                 "the finest mesh has %.3g cells to a sample; use fewer meshes or a larger cell",
                                 finest / width);
    return scree_spec_refuse(scree_spec_key(given, o->warp > 0 ? "warp" : "mapping"), error,
                             "a warp or a sphere cannot place meshes this fine; use a smaller size or fewer meshes");
}

bool scree_mesh_family_place(scree_mesh_family *family, const scree_mesh_options *options, scree_mesh_space space,
                             const scree_spec *given, scree_arena *arena, scree_error *error)
{
    int64_t count = count_meshes(options, space);
    if (!check_options(options, space, count, given, error))
        return false;
    scree_mesh *meshes = scree_arena_new(arena, count, sizeof *meshes);
    if (!meshes)
        return scree_no_memory(error);
    double density = 1 / options->cell;
    for (int rank = 0; rank < count; rank++) {
        meshes[rank] = place_mesh(options, space, rank, density);
        density *= options->ratio;
    }

    *family = (scree_mesh_family){.options = *options, .space = space, .meshes = meshes, .count = (int)count};
    family->gain = 1 / sqrt(scree_mesh_variance(options->interpolation, space.dimensions));
    if (!check_finest(family, given, error))
        return false;
    if ((options->fold != SCREE_UNFOLDED || options->lattice == SCREE_TRIANGULAR) && !calibrate(family))
        return scree_no_memory(error);
    family->gain *= SCREE_DEVIATION * options->amplitude;
    return options->warp <= 0 || place_warps(family, given, arena, error);
}
