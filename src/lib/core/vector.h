/* Three floats: a point, a direction, or a colour. */

#ifndef SCREE_CORE_VECTOR_H
#define SCREE_CORE_VECTOR_H

#include "core/maths.h"

typedef struct scree_vec3 {
    float x, y, z;
} scree_vec3;

static inline scree_vec3 scree_add(scree_vec3 a, scree_vec3 b)
{
    return (scree_vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline scree_vec3 scree_subtract(scree_vec3 a, scree_vec3 b)
{
    return (scree_vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline scree_vec3 scree_multiply(scree_vec3 a, scree_vec3 b)
{
    return (scree_vec3){a.x * b.x, a.y * b.y, a.z * b.z};
}

static inline scree_vec3 scree_scale(scree_vec3 a, float factor)
{
    return (scree_vec3){a.x * factor, a.y * factor, a.z * factor};
}

/* a + b * factor */
static inline scree_vec3 scree_add_scaled(scree_vec3 a, scree_vec3 b, float factor)
{
    return scree_add(a, scree_scale(b, factor));
}

static inline scree_vec3 scree_mix_vec3(scree_vec3 a, scree_vec3 b, float share)
{
    return scree_add_scaled(a, scree_subtract(b, a), share);
}

static inline float scree_dot(scree_vec3 a, scree_vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline scree_vec3 scree_cross(scree_vec3 a, scree_vec3 b)
{
    return (scree_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline scree_vec3 scree_normalise(scree_vec3 a)
{
    return scree_scale(a, 1 / sqrtf(scree_dot(a, a)));
}

/* The length of a vector's x and y alone. It is never 0, so that it can be divided by. */
static inline float scree_horizontal_length(scree_vec3 v)
{
    return sqrtf(v.x * v.x + v.y * v.y + 1e-12F);
}

#endif
