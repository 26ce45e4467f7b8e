/* Colours as 0xRRGGBB in sRGB, as linear light from 0 to 1, and in Björn Ottosson's Oklab, where distance follows what
 * the eye sees. */

#ifndef SCREE_CORE_COLOUR_H
#define SCREE_CORE_COLOUR_H

#include "core/vector.h"

#include <stdint.h>

enum { SCREE_LIGHT_STEPS = 4096 };

typedef struct scree_gamma {
    float light[256];                   /* the linear light of each sRGB level */
    float level[SCREE_LIGHT_STEPS + 1]; /* the sRGB level, from 0 to 255, of the light (i / SCREE_LIGHT_STEPS)² */
} scree_gamma;

/* sRGB's curve as tables, for loops over many pixels. */
const scree_gamma *scree_gamma_get(void);

/* From sRGB to linear light. */
static inline scree_vec3 scree_srgb_decode(const scree_gamma *gamma, uint32_t colour)
{
    return (scree_vec3){gamma->light[colour >> 16 & 0xFF], gamma->light[colour >> 8 & 0xFF],
                        gamma->light[colour & 0xFF]};
}

/* From linear light to sRGB. `dither`, from 0 to 1, is added before rounding down: 0.5 rounds to the nearest level. */
static inline uint32_t scree_srgb_encode(const scree_gamma *gamma, scree_vec3 light, float dither)
{
    const float channels[] = {light.x, light.y, light.z};
    uint32_t colour = 0;
    for (int i = 0; i < 3; i++) {
        float level = gamma->level[(int)(sqrtf(scree_clampf(channels[i], 0, 1)) * SCREE_LIGHT_STEPS + 0.5F)];
        colour = colour << 8 | (uint32_t)scree_minf(level + dither, 255);
    }
    return colour;
}

/* The same two conversions, for a single colour. */
static inline scree_vec3 scree_linear_from_srgb(uint32_t colour)
{
    return scree_srgb_decode(scree_gamma_get(), colour);
}

static inline uint32_t scree_srgb_from_linear(scree_vec3 light)
{
    return scree_srgb_encode(scree_gamma_get(), light, 0.5F);
}

scree_vec3 scree_oklab_from_linear(scree_vec3 light);
scree_vec3 scree_linear_from_oklab(scree_vec3 lab);

#endif
