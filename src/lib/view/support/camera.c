/* Sets up a pinhole camera, and finds which part of the map it sees. */

#include "view/support/camera.h"

scree_camera scree_camera_at(const scree_viewpoint *viewpoint, scree_size picture)
{
    double heading = viewpoint->azimuth + 180, pitch = viewpoint->tilt - viewpoint->elevation;
    double longer = (double)scree_max(picture.width, picture.height);
    scree_camera camera = {.width = (float)picture.width, .height = (float)picture.height};
    camera.eye = scree_scale(scree_bearing(viewpoint->azimuth, viewpoint->elevation), (float)viewpoint->distance);
    camera.pixel = (float)(2 * scree_tan(viewpoint->field_of_view / 720) / longer);
    camera.right = scree_scale(scree_bearing(heading + 90, 0), camera.pixel);
    camera.down = scree_scale(scree_bearing(heading, pitch - 90), camera.pixel);
    camera.corner = scree_add_scaled(scree_add_scaled(scree_bearing(heading, pitch), camera.right, -camera.width / 2),
                                     camera.down, -camera.height / 2);
    camera.ahead = scree_bearing(heading, 0);
    float least = scree_minf(scree_dot(camera.corner, camera.ahead),
                             scree_dot(scree_add_scaled(camera.corner, camera.down, camera.height), camera.ahead));
    camera.spread = least > 0.01F ? camera.pixel * camera.width / 2 / least : INFINITY;
    return camera;
}

/* Bounds the ends of a coarse grid of rays through the picture. */
scree_box scree_camera_visible_box(const scree_camera *camera, float radius, float drop)
{
    enum { PARTS = 16 };
    scree_box box = {camera->eye.x, camera->eye.y, camera->eye.x, camera->eye.y};
    for (int j = 0; j <= PARTS; j++)
        for (int i = 0; i <= PARTS; i++) {
            scree_ray ray =
                scree_camera_ray(camera, camera->width * (float)i / PARTS, camera->height * (float)j / PARTS);
            float length = radius / scree_horizontal_length(ray.direction);
            if (ray.direction.z < 0)
                length = scree_minf(length, drop / -ray.direction.z);
            scree_vec3 end = scree_ray_at(ray, length);
            box = (scree_box){scree_minf(box.west, end.x), scree_minf(box.north, end.y), scree_maxf(box.east, end.x),
                              scree_maxf(box.south, end.y)};
        }
    return box;
}
