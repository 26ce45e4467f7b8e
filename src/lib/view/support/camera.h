/* A pinhole camera. It defines the world space of the perspective views: x is east, y is south and z is up, the
 * middle of the window is at x = y = 0, and the window's width is 1. */

#ifndef SCREE_VIEW_SUPPORT_CAMERA_H
#define SCREE_VIEW_SUPPORT_CAMERA_H

#include "view/support/common_keys.h"

/* Angles are in degrees. */
typedef struct scree_viewpoint {
    double azimuth, elevation, distance; /* of the eye, from the middle of the window */
    double tilt, field_of_view;
} scree_viewpoint;

typedef struct scree_camera {
    scree_vec3 eye;
    scree_vec3 corner, right, down; /* the ray through the top left corner, and what a pixel adds to it */
    scree_vec3 ahead;               /* the horizontal direction of view, of length 1 */
    /* The most that a ray moves sideways per unit ahead; infinity if any ray points backwards. */
    float spread;
    float width, height; /* in pixels */
    float pixel;         /* a pixel's width at a distance of 1 */
} scree_camera;

typedef struct scree_ray {
    scree_vec3 from, direction; /* the direction has length 1 */
} scree_ray;

typedef struct scree_box {
    float west, north, east, south;
} scree_box;

scree_camera scree_camera_at(const scree_viewpoint *viewpoint, scree_size picture);

/* The bounding box of the visible part of the map, out to `radius` from the eye and down to `drop` below it. */
scree_box scree_camera_visible_box(const scree_camera *camera, float radius, float drop);

/* The ray through (x, y), in pixels from the picture's top left corner. */
static inline scree_ray scree_camera_ray(const scree_camera *camera, float x, float y)
{
    return (scree_ray){camera->eye, scree_normalise(scree_add_scaled(scree_add_scaled(camera->corner, camera->right, x),
                                                                     camera->down, y))};
}

static inline scree_vec3 scree_ray_at(scree_ray ray, float distance)
{
    return scree_add_scaled(ray.from, ray.direction, distance);
}

#endif
