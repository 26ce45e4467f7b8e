/* How a plan's grid and frames map to the axes of a family of meshes. The axes are x and y; then z, for a volume or a
 * sphere; then time, with `evolve`; then one for each number of `slice`. */

#ifndef SCREE_METHOD_MESH_MAPPING_H
#define SCREE_METHOD_MESH_MAPPING_H

#include "method/mesh/meshes.h"

/* The keys of every method that is built on meshes. */
// clang-format off
#define SCREE_MESH_SIZE_KEYS \
    SCREE_HURST_KEY(scree_mesh_options), \
    SCREE_AMPLITUDE_KEY(scree_mesh_options), \
    {SCREE_PARAM(scree_mesh_options, cell), .initial = "0.5", .min = 1e-6, .max = 1e6, \
     .help = "size of the coarsest cells, in world units"}, \
    {SCREE_PARAM(scree_mesh_options, ratio), .initial = "2", .min = 1, .max = 1000, \
     .help = "how many times finer each mesh is than the one before"}, \
    {SCREE_PARAM(scree_mesh_options, meshes), .initial = "auto", .words = "auto", .min = 1, .max = SCREE_MAX_MESHES, \
     .help = "how many meshes to add; auto goes down to one sample"}, \
    {SCREE_PARAM(scree_mesh_options, offset), .initial = "random", .words = "random aligned", \
     .help = "aligned puts a vertex of every mesh at the origin"}, \
    {SCREE_PARAM(scree_mesh_options, rotation), .initial = "none", .words = "none random", \
     .help = "random turns each mesh by its own angle; slower, and free of any grain"}, \
    {SCREE_PARAM(scree_mesh_options, stretch), .initial = "1", .min = 0.001, .max = 1000, .least = 1, \
     .most = SCREE_MOST_DIMENSIONS, .help = "lengthens the cells along x, y and each further axis"}, \
    {SCREE_PARAM(scree_mesh_options, fold), .initial = "none", .words = "none ridged billow", \
     .help = "creases each mesh into sharp crests, or into round lumps"}

#define SCREE_MESH_MAPPING_KEYS \
    {SCREE_PARAM(scree_mesh_options, warp), .initial = "0", .min = 0, .max = 4, \
     .help = "how far a smooth field pushes the samples about, in world units"}, \
    {SCREE_PARAM(scree_mesh_options, periodic), .initial = "false", .help = "makes the field tile without a seam"}, \
    {SCREE_PARAM(scree_mesh_options, mapping), .initial = "plane", .words = "plane sphere", \
     .help = "sphere makes an equirectangular map whose equator is one world unit"}, \
    {SCREE_PARAM(scree_mesh_options, slice), .initial = "[]", .min = -1e9, .max = 1e9, .most = 4, \
     .help = "adds further axes, and says where to cut each"}, \
    {SCREE_PARAM(scree_mesh_options, evolve), .initial = "0", .min = 0, .max = 1000, \
     .help = "world units travelled along a time axis over the frames"}, \
    {SCREE_PARAM(scree_mesh_options, wind), .initial = "[0, 0]", .min = -1000, .max = 1000, .least = 2, .most = 2, \
     .help = "world units drifted east and south over the frames"}, \
    {SCREE_PARAM(scree_mesh_options, loop), .initial = "false", .help = "makes frame N equal frame 0"}
// clang-format on

/* A method's `prepare` and `fill`. */
bool scree_mapping_prepare(scree_node *node, scree_builder *builder, const scree_mesh_options *options);
bool scree_mapping_fill(const scree_node *node, const scree_scene *scene, scree_patch patch);

extern const scree_op scree_superposition;

#endif
