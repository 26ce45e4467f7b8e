/* The land as a surface, and where rays meet it. */

#ifndef SCREE_VIEW_PERSPECTIVE_GROUND_H
#define SCREE_VIEW_PERSPECTIVE_GROUND_H

#include "view/perspective/lod_rings.h"

/* The greatest height and slope in a square block of cells and the blocks next to it. Rays use them to take long
 * steps. */
typedef struct scree_block_bounds {
    float top, steepest;
} scree_block_bounds;

typedef struct scree_ground {
    scree_lod_rings rings;           /* heights, with lakes and rivers on top */
    scree_lod_rings water, sediment; /* depths on the same grids; the count is 0 if the field has no such by-product */
    scree_block_bounds *blocks[SCREE_MAX_LOD_RINGS];
    float top;   /* the greatest height of all the land */
    float pixel; /* a pixel's width at a distance of 1; no ray need step more finely */
    float sea;   /* its height, or -infinity */
} scree_ground;

/* How far the ray through each corner of a pixel goes before it meets land or sea; infinity for the sky. */
typedef struct scree_depth_buffer {
    int64_t width, height; /* one more than the picture's */
    float *at;
} scree_depth_buffer;

/* Reads the scene's frame into all the rings. The first call takes their memory from `arena`. */
bool scree_ground_fill(scree_ground *ground, const scree_node *node, const scree_scene *scene, scree_arena *arena,
                       scree_error *error);

/* Finds the bounds, once the rings are filled. The first call takes their memory from `arena`. */
bool scree_ground_find_bounds(scree_ground *ground, const scree_host *host, scree_arena *arena, scree_error *error);

enum { SCREE_PACKET_RAYS = 64 }; /* the most rays that are traced together */

/* Finds each ray's distance to the land or the sea. On entry, `distances` says where each search starts, and there
 * must be no hit much nearer than that. */
void scree_ground_trace(const scree_ground *ground, const scree_ray *rays, int count, float *distances);

/* Fills the depth buffer. */
bool scree_ground_trace_picture(const scree_ground *ground, const scree_camera *camera,
                                const scree_depth_buffer *depths, const scree_host *host, scree_error *error);

/* The value of `layer` at a position in ring `index`, or 0 if the layer has no rings. */
static inline float scree_ground_layer(const scree_lod_rings *layer, int index, scree_lod_position position)
{
    return layer->count ? scree_lod_read(&layer->at[index], layer->at[index].values, position) : 0;
}

/* The total depth of sea, lakes and rivers at a position in ring `index`. */
static inline float scree_ground_water(const scree_ground *ground, int index, scree_lod_position position)
{
    return scree_maxf(ground->sea - scree_ground_layer(&ground->rings, index, position), 0) +
           scree_ground_layer(&ground->water, index, position);
}

/* The surface normal. It interpolates central differences, so that the shading has no creases between cells. */
static inline scree_vec3 scree_ground_normal(const scree_lod_ring *ring, scree_lod_position position)
{
    const int64_t width = ring->window.width;
    const float *above = ring->values + position.row * width + position.column, *below = above + width;
    float west = scree_lod_bilinear(position, above[-1] - above[1], above[0] - above[2], below[-1] - below[1],
                                    below[0] - below[2]);
    float north = scree_lod_bilinear(position, above[-width] - below[0], above[1 - width] - below[1],
                                     above[0] - below[width], above[1] - below[1 + width]);
    return scree_normalise((scree_vec3){west, north, 2 * ring->cell});
}

#endif
