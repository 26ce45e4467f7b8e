/* Prepares and fills a node that is built on meshes, by mapping its grid and frames to the meshes' axes. */

#include "method/mesh/mapping.h"

/* In world units. It lets a wind that is written with few digits match a period such as 1/3. */
static const double WIND_TOLERANCE = 1e-9;

/* A wind loops if it moves the field by a whole number of periods over the frames. An axis with no period is given
 * one as long as the wind's whole travel, which must then be a whole number of world units. */
static bool loop_wind(const scree_node *node, scree_builder *builder, const scree_mesh_options *o,
                      scree_mesh_space *space)
{
    double nearest[2];
    bool loops = true;
    for (int axis = 0; axis < 2; axis++) {
        double wind = o->wind.at[axis], unit = space->periods[axis] > 0 ? space->periods[axis] : 1;
        nearest[axis] = wind == 0 ? 0 : copysign(fmax(1, round(fabs(wind) / unit)) * unit, wind);
        loops &= fabs(nearest[axis] - wind) < WIND_TOLERANCE;
        if (space->periods[axis] == 0 && o->mapping == SCREE_PLANE)
            space->periods[axis] = fabs(nearest[axis]);
    }
    if (loops)
        return true;
    return scree_node_refuse(node, builder, "wind",
                             "this wind cannot loop, as it is not a whole number of %s; the nearest that can "
                             "is [%s, %s]",
                             o->periodic ? "periods" : "world units", scree_real_text(nearest[0]).text,
                             scree_real_text(nearest[1]).text);
}

static bool check_sphere(const scree_node *node, scree_builder *builder, const scree_mesh_options *o)
{
    if (node->grid.depth > 1)
        return scree_node_refuse(node, builder, "mapping",
                                 "a sphere is a surface; give `size` two sides, such as 1024x512");
    if (o->periodic)
        return scree_node_refuse(node, builder, "periodic", "a sphere has no seam already; remove `periodic`");
    if (o->wind.at[1] != 0)
        return scree_node_refuse(node, builder, "wind", "on a sphere the wind only blows east or west; use [%s, 0]",
                                 scree_real_text(o->wind.at[0]).text);
    return true;
}

static int space_axes(const scree_node *node, const scree_mesh_options *o)
{
    return node->grid.depth > 1 || o->mapping == SCREE_SPHERE ? 3 : 2;
}

static unsigned wrapped_axes(const scree_mesh_options *o)
{
    if (o->periodic)
        return SCREE_PERIODIC;
    return o->mapping == SCREE_SPHERE ? SCREE_WRAPS_X : 0;
}

bool scree_mapping_prepare(scree_node *node, scree_builder *builder, const scree_mesh_options *o)
{
    scree_grid grid = node->grid;
    int time_axis = space_axes(node, o);
    scree_mesh_space space = {.dimensions = time_axis + (o->evolve > 0) + o->slice.count,
                              .width = grid.width,
                              .height = grid.height,
                              .seed = node->seed};
    if (space.dimensions > SCREE_MOST_DIMENSIONS)
        return scree_node_refuse(node, builder, "slice", "that makes %d dimensions, and the limit is %d",
                                 space.dimensions, SCREE_MOST_DIMENSIONS);
    if (o->mapping == SCREE_SPHERE && !check_sphere(node, builder, o))
        return false;

    const int64_t sides[] = {grid.width, grid.height, grid.depth};
    if (o->periodic)
        for (int axis = 0; axis < time_axis; axis++)
            space.periods[axis] = (double)sides[axis] / (double)grid.width;
    if (o->loop && o->evolve > 0)
        space.periods[time_axis] = o->evolve;
    if (o->loop && !loop_wind(node, builder, o, &space))
        return false;

    node->moves = o->evolve > 0 || o->wind.at[0] != 0 || o->wind.at[1] != 0;
    node->ports[0].description.wraps = wrapped_axes(o);
    node->ports[0].description.spherical = !o->periodic && o->mapping == SCREE_SPHERE;
    scree_set_amplitude(node, o->amplitude);
    scree_mesh_family *family = scree_node_state(node, builder, sizeof *family);
    return family && scree_mesh_family_place(family, o, space, node->given, builder->arena, builder->error);
}

bool scree_mapping_fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    const scree_mesh_family *family = node->state;
    const scree_mesh_options *o = &family->options;
    double time = scree_scene_time(scene, node->grid, o->loop);
    scree_mesh_section section = {
        {-o->wind.at[0] * time, -o->wind.at[1] * time, (double)patch.z / (double)node->grid.width}};
    int axis = space_axes(node, o);
    if (o->evolve > 0)
        section.at[axis++] = o->evolve * time;
    for (int i = 0; i < o->slice.count; i++)
        section.at[axis++] = o->slice.at[i];
    return scree_superpose(family, &section, patch);
}
