/* These are tints of the palette's own colours, so they are blended as those are stored, in sRGB. */

#include "view/soil.h"

enum { RUN = 256 };

static const scree_vec3 DRY = {13, 5, 2}; /* what a deviation of aridity adds */
static const scree_vec3 SAND = {218, 205, 160}, SCREE = {172, 165, 152};

static scree_vec3 unpack(uint32_t colour)
{
    return (scree_vec3){(float)(int32_t)(colour >> 16 & 0xFF), (float)(int32_t)(colour >> 8 & 0xFF),
                        (float)(int32_t)(colour & 0xFF)};
}

static uint32_t byte_of(float level)
{
    return (uint32_t)(int32_t)scree_clampf(level + 0.5F, 0, 255);
}

/* Voids, and samples beside them, have no slope and keep their colours. */
static void tint_run(scree_soil soil, const float *samples, int64_t stride, const float *aridity, const float *sediment,
                     int64_t count, uint32_t *restrict pixels)
{
    for (int64_t i = 0; i < count; i++) {
        const float east = samples[i + 1] - samples[i - 1], south = samples[i + stride] - samples[i - stride];
        const float slope = soil.slope * sqrtf(east * east + south * south), dry = soil.strength * aridity[i];
        const float height = (samples[i] - soil.shore) * soil.unit;
        const float sand =
            soil.beach * scree_ease(0.008F, 0.002F, height - 0.003F * dry) * scree_ease(0.9F, 0.3F, slope);
        const float rubble = scree_ease(0, 0.004F, sediment[i] * soil.unit) * scree_ease(0.3F, 0.6F, slope);
        scree_vec3 colour =
            scree_along(unpack(pixels[i]), DRY, dry * scree_ease(soil.barren, soil.barren - 0.24F, height));
        colour = scree_blend(scree_blend(colour, SCREE, 0.6F * rubble), SAND, 0.8F * sand);
        const uint32_t tinted = byte_of(colour.x) << 16 | byte_of(colour.y) << 8 | byte_of(colour.z);
        pixels[i] = height > 0 && slope >= 0 ? tinted : pixels[i];
    }
}

void scree_soil_tint(const scree_soil *soil, scree_patch ground, const float *sediment, int64_t row, uint32_t *pixels)
{
    static const float none[RUN];
    const double density = SCREE_TILE / (double)soil->width;
    const float y = (float)(density * (double)scree_mod(ground.y + row, soil->width));
    float line[SCREE_TILE + 2], aridity[RUN];
    for (size_t x = 0; x < SCREE_COUNT(line); x++)
        line[x] = scree_tile_read(soil->grain, (float)x, y).at[SCREE_EXTRA];

    int64_t column = scree_mod(ground.x + 1, soil->width);
    for (int64_t first = 0; first < ground.width - 2; first += RUN) {
        const int64_t count = scree_min(RUN, ground.width - 2 - first);
        for (int64_t i = 0; i < count; i++, column = column + 1 < soil->width ? column + 1 : 0) {
            const float x = (float)(density * (double)column);
            aridity[i] = scree_mix(line[(int)x], line[(int)x + 1], x - (float)(int)x);
        }
        tint_run(*soil, scree_patch_row(ground, row) + 1 + first, ground.stride, aridity,
                 sediment ? sediment + first : none, count, pixels + first);
    }
}
