/* The keys for the sun and the ambient light, which several views share. */

#ifndef SCREE_VIEW_SUPPORT_COMMON_KEYS_H
#define SCREE_VIEW_SUPPORT_COMMON_KEYS_H

#include "core/scene.h"
#include "view/support/geometry.h"

#include <stdlib.h>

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

#endif
