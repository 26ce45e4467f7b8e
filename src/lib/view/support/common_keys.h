/* What views share. */

#ifndef SCREE_VIEW_SUPPORT_COMMON_KEYS_H
#define SCREE_VIEW_SUPPORT_COMMON_KEYS_H

#include "core/scene.h"
#include "core/vector.h"

#include <stdlib.h>
#include <string.h>

typedef struct scree_sun {
    double azimuth, elevation; /* degrees */
} scree_sun;

// clang-format off
#define SCREE_SUN_KEYS(options, usual_azimuth, usual_elevation) \
    {SCREE_KEY("sun-azimuth", options, sun.azimuth), .initial = (usual_azimuth), .min = -360, .max = 360, \
     .help = "where the sun is, in degrees clockwise from north"}, \
    {SCREE_KEY("sun-elevation", options, sun.elevation), .initial = (usual_elevation), .min = 1, .max = 90, \
     .help = "the sun's height over the horizon, in degrees"}

#define SCREE_AMBIENT_KEY(options) \
    {SCREE_PARAM(options, ambient), .initial = "0.3", .min = 0, .max = 1, \
     .help = "the share of the light that comes from the whole sky"}
// clang-format on

/* The unit vector at these angles, where x is east, y is south and z is up. */
static inline scree_vec3 scree_bearing(double azimuth, double elevation)
{
    double level = scree_cos(elevation / 360);
    return (scree_vec3){(float)(scree_sin(azimuth / 360) * level), (float)(-scree_cos(azimuth / 360) * level),
                        (float)scree_sin(elevation / 360)};
}

static inline float scree_power_of_two_under(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits &= 0xFF800000U;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The samples under rows [first, last) of a view that looks straight down, with the view's margin around them. The
 * caller frees them; they are NULL when memory is short. */
static inline scree_patch scree_view_samples(const scree_node *node, const scree_port *port, const scree_scene *scene,
                                             int64_t first, int64_t last)
{
    scree_window rows = {node->window.x, node->window.y + first, node->window.width, last - first};
    scree_patch patch = scree_patch_around(scree_patch_of(rows, node->section, NULL), node->margin);
    if (patch.samples && !scree_read(port, scene, patch)) {
        free(patch.samples);
        patch.samples = NULL;
    }
    return patch;
}

#endif
