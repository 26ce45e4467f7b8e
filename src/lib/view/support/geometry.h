/* Small geometric helpers that several views share. */

#ifndef SCREE_VIEW_SUPPORT_GEOMETRY_H
#define SCREE_VIEW_SUPPORT_GEOMETRY_H

#include "core/maths.h"
#include "core/vector.h"

#include <stdint.h>
#include <string.h>

/* The unit vector at an azimuth clockwise from north and an elevation, both in degrees. x is east, y is south and z
 * is up. */
static inline scree_vec3 scree_bearing(double azimuth, double elevation)
{
    double level = scree_cos(elevation / 360);
    return (scree_vec3){(float)(scree_sin(azimuth / 360) * level), (float)(-scree_cos(azimuth / 360) * level),
                        (float)scree_sin(elevation / 360)};
}

/* Rounds a positive value down to a power of two, by clearing its mantissa. */
static inline float scree_floor_power_of_two(float value)
{
    const uint32_t sign_and_exponent = 0xFF800000U;
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits &= sign_and_exponent;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
