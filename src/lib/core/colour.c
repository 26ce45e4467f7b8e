#include "core/colour.h"

#include <pthread.h>
#include <string.h>

static scree_gamma tables;

/* The constants are those of sRGB's transfer function: a straight line near black, and a power of 2.4 above it. */
static void make_tables(void)
{
    for (int i = 0; i < 256; i++) {
        double level = i / 255.0;
        tables.light[i] = (float)(level <= 0.04045 ? level / 12.92 : scree_pow((level + 0.055) / 1.055, 2.4));
    }
    for (int i = 0; i <= SCREE_LIGHT_STEPS; i++) {
        double light = (double)i * i / SCREE_LIGHT_STEPS / SCREE_LIGHT_STEPS;
        tables.level[i] =
            (float)(255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * scree_pow(light, 1 / 2.4) - 0.055));
    }
}

const scree_gamma *scree_gamma_get(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_tables);
    return &tables;
}

/* Three steps of Newton's method, from a guess that divides the float's exponent by three. */
static float cube_root(float value)
{
    if (value < 1e-12F)
        return 0;
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint32_t bias = 127U << 23; /* the bits of 1.0F; dividing by three leaves only a third of the bias */
    bits = bits / 3 + bias / 3 * 2;
    float root;
    memcpy(&root, &bits, sizeof root);
    for (int i = 0; i < 3; i++)
        root = (2 * root + value / (root * root)) * (1 / 3.0F);
    return root;
}

static scree_vec3 transform(const scree_vec3 rows[3], scree_vec3 v)
{
    return (scree_vec3){scree_dot(rows[0], v), scree_dot(rows[1], v), scree_dot(rows[2], v)};
}

scree_vec3 scree_oklab_from_linear(scree_vec3 light)
{
    static const scree_vec3 to_cones[] = {{0.41222147F, 0.53633254F, 0.05144599F},
                                          {0.2119035F, 0.68069955F, 0.10739696F},
                                          {0.08830246F, 0.28171884F, 0.6299787F}};
    static const scree_vec3 to_lab[] = {{0.21045426F, 0.79361779F, -0.00407205F},
                                        {1.9779985F, -2.4285922F, 0.45059371F},
                                        {0.02590404F, 0.78277177F, -0.80867577F}};
    scree_vec3 cones = transform(to_cones, light);
    return transform(to_lab, (scree_vec3){cube_root(cones.x), cube_root(cones.y), cube_root(cones.z)});
}

scree_vec3 scree_linear_from_oklab(scree_vec3 lab)
{
    static const scree_vec3 to_roots[] = {
        {1, 0.39633778F, 0.21580376F}, {1, -0.10556135F, -0.06385417F}, {1, -0.08948418F, -1.2914855F}};
    static const scree_vec3 to_light[] = {{4.0767417F, -3.3077116F, 0.23096993F},
                                          {-1.268438F, 2.6097574F, -0.3413194F},
                                          {-0.00419609F, -0.70341861F, 1.7076147F}};
    scree_vec3 roots = transform(to_roots, lab);
    return transform(to_light, scree_multiply(roots, scree_multiply(roots, roots)));
}
