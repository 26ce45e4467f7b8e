/* Levels of detail (LOD) of a field, as concentric rings around the camera, like a clipmap. Each ring serves a range
 * of distances from the eye, on a grid twice as coarse as the one before, so that a cell stays about a pixel in
 * size. Towards its rim a ring fades into the next, so a reader needs only one ring at any place and finds no seam. */

#ifndef SCREE_VIEW_PERSPECTIVE_LOD_RINGS_H
#define SCREE_VIEW_PERSPECTIVE_LOD_RINGS_H

#include "view/support/camera.h"

enum { SCREE_MAX_LOD_RINGS = 10 }; /* enough for a request whose `far` is 50 times its `near` */

static const float SCREE_LOD_FADE_FROM = 0.75F; /* the share of its radius at which a ring starts to fade */

typedef struct scree_lod_ring {
    const scree_port *port;
    int halvings;                /* how many times the plan's grid is halved to give the ring's */
    scree_window window;         /* the samples that it holds, on its own grid */
    float west, north;           /* where the first sample lies */
    float cell, density;         /* the distance between samples, and its inverse */
    float radius;                /* the greatest horizontal distance from the eye that it serves */
    float last_column, last_row; /* the greatest coordinates that a scree_lod_position may have */
    float *values;
} scree_lod_ring;

typedef struct scree_lod_rings {
    scree_lod_ring at[SCREE_MAX_LOD_RINGS];
    int count;
    scree_vec3 eye;
    double zero, scale; /* a ring holds (the field's value - zero) * scale */
    bool cropped;       /* outside the view's window it holds the low end of the range */
} scree_lod_rings;

/* Which field to build rings for, how far they extend and how fine they are. */
typedef struct scree_lod_request {
    const char *key, *name;  /* the view's key that names the field, and that name */
    double lead;             /* frames ahead */
    float near;              /* the most that the first ring's radius may be */
    float far;               /* the last ring's radius */
    float drop;              /* how far below the eye the field may lie */
    float cells;             /* the most cells that a ring may have in its radius */
    const scree_box *bounds; /* nothing varies outside this box; NULL for no such limit */
} scree_lod_request;

/* Places the rings and links `node` to what they read. They have no values yet. */
bool scree_lod_place(scree_lod_rings *rings, scree_node *node, scree_builder *builder, const scree_camera *camera,
                     const scree_lod_request *request);

/* Rings on the same grids for a by-product of the field that is a depth, such as water. Their count is 0 if the
 * field has no such by-product. */
scree_lod_rings scree_lod_of_product(const scree_lod_rings *rings, const char *name);

/* The bytes needed to fill the rings and to hold `floats_per_sample` for each of their samples. */
double scree_lod_memory(const scree_lod_rings *rings, double floats_per_sample);

/* Reads the scene's frame, into memory that the first call takes from `arena`. Voids are filled in. */
bool scree_lod_fill(scree_lod_rings *rings, const scree_node *node, const scree_scene *scene, scree_arena *arena,
                    scree_error *error);

typedef struct scree_column_range {
    int64_t first, last; /* `last` is exclusive */
} scree_column_range;

/* The columns of a row that lie within the ring's radius and the camera's horizontal field of view, plus a small
 * border. */
scree_column_range scree_lod_visible_columns(const scree_lod_ring *ring, const scree_camera *camera, int64_t row);

/* The value anywhere on the map, from the finest ring that has it. */
float scree_lod_finest_value(const scree_lod_rings *rings, float x, float y);

static inline int64_t scree_lod_ring_area(const scree_lod_ring *ring)
{
    return ring->window.width * ring->window.height;
}

static inline float scree_lod_outer_radius(const scree_lod_rings *rings)
{
    return rings->count ? rings->at[rings->count - 1].radius : 0;
}

/* Which ring serves a visible place at this horizontal distance from the eye. */
static inline int scree_lod_index(const scree_lod_rings *rings, float map_distance)
{
    int index = 0;
    while (index + 1 < rings->count && map_distance > rings->at[index].radius)
        index++;
    return index;
}

/* How far a ring has faded into the next, from 0 to 1, at this horizontal distance from the eye. */
static inline float scree_lod_fade(const scree_lod_ring *ring, float map_distance)
{
    float outer = ring->radius * ring->radius;
    return scree_smoothstep(SCREE_LOD_FADE_FROM * SCREE_LOD_FADE_FROM * outer, outer, map_distance * map_distance);
}

/* A position in a ring's grid: a cell, and fractions across and down it. The cell's four samples always have
 * neighbours on every side. */
typedef struct scree_lod_position {
    int32_t column, row;
    float across, down;
} scree_lod_position;

static inline scree_lod_position scree_lod_locate(const scree_lod_ring *ring, float x, float y)
{
    float u = scree_clampf((x - ring->west) * ring->density, 1, ring->last_column);
    float v = scree_clampf((y - ring->north) * ring->density, 1, ring->last_row);
    return (scree_lod_position){(int32_t)u, (int32_t)v, u - (float)(int32_t)u, v - (float)(int32_t)v};
}

static inline float scree_lod_bilinear(scree_lod_position position, float north_west, float north_east,
                                       float south_west, float south_east)
{
    return scree_mix(scree_mix(north_west, north_east, position.across),
                     scree_mix(south_west, south_east, position.across), position.down);
}

/* `map` has a float for each of the ring's samples. */
static inline float scree_lod_read(const scree_lod_ring *ring, const float *map, scree_lod_position position)
{
    const float *above = map + position.row * ring->window.width + position.column, *below = above + ring->window.width;
    return scree_lod_bilinear(position, above[0], above[1], below[0], below[1]);
}

static inline float scree_lod_value(const scree_lod_ring *ring, float x, float y)
{
    return scree_lod_read(ring, ring->values, scree_lod_locate(ring, x, y));
}

#endif
