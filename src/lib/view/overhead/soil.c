/* Tints the terrain palette with dry patches, sand and scree. The tints are small changes to the palette's colours,
 * so they are blended directly in sRGB, in levels from 0 to 255. */

#include "view/overhead/soil.h"

enum { CHUNK = 256 };

static const scree_vec3 DRY = {13, 5, 2}; /* added for each standard deviation of aridity */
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

/* Rises linearly from 0 at `from` to 1 at `to`. With constant ends, the division is done at compile time. */
static inline float ramp(float from, float to, float value)
{
    return scree_clampf((value - from) * (1 / (to - from)), 0, 1);
}

/* Voids, and samples beside them, have no slope and keep their colours. */
static void tint_chunk(scree_soil soil, const float *samples, int64_t stride, const float *aridity,
                       const float *sediment, int64_t count, uint32_t *restrict pixels)
{
    for (int64_t i = 0; i < count; i++) {
        const float east = samples[i + 1] - samples[i - 1], south = samples[i + stride] - samples[i - stride];
        const float slope = soil.slope * sqrtf(east * east + south * south), dry = soil.strength * aridity[i];
        const float height = (samples[i] - soil.shore) * soil.unit;
        const float sand = soil.beach * ramp(0.008F, 0.002F, height - 0.003F * dry) * ramp(0.9F, 0.3F, slope);
        const float rubble = ramp(0, 0.004F, sediment[i] * soil.unit) * ramp(0.3F, 0.6F, slope);
        scree_vec3 colour = scree_add_scaled(unpack(pixels[i]), DRY, dry * ramp(0, 0.24F, soil.barren - height));
        colour = scree_mix_vec3(scree_mix_vec3(colour, SCREE, 0.6F * rubble), SAND, 0.8F * sand);
        const uint32_t tinted = byte_of(colour.x) << 16 | byte_of(colour.y) << 8 | byte_of(colour.z);
        pixels[i] = height > 0 && slope >= 0 ? tinted : pixels[i];
    }
}

/* Where a sample's column or row falls on the tile, in texels. The product wraps at the tile's side, and its top 24
 * bits fit a float exactly. */
static float tile_coordinate(const scree_soil *soil, int64_t sample)
{
    return (float)(int32_t)((uint64_t)sample * soil->step >> (64 - 24)) * (SCREE_TILE_SIDE * 0x1p-24F);
}

void scree_soil_tint(const scree_soil *soil, scree_patch ground, const float *sediment, int64_t row, uint32_t *pixels)
{
    static const float no_sediment[CHUNK];
    const float y = tile_coordinate(soil, ground.y + row);
    const scree_tile_texel *above = soil->tile->at + (int64_t)y * SCREE_TILE_SIDE;
    const scree_tile_texel *below = soil->tile->at + ((int64_t)y + 1) % SCREE_TILE_SIDE * SCREE_TILE_SIDE;
    float line[SCREE_TILE_SIDE + 1], aridity[CHUNK];
    for (int x = 0; x < SCREE_TILE_SIDE; x++)
        line[x] = scree_mix(above[x].at[SCREE_TILE_EXTRA], below[x].at[SCREE_TILE_EXTRA], y - (float)(int)y);
    line[SCREE_TILE_SIDE] = line[0];

    for (int64_t first = 0; first < ground.width - 2; first += CHUNK) {
        const int64_t count = scree_min(CHUNK, ground.width - 2 - first);
        for (int64_t i = 0; i < count; i++) {
            const float x = tile_coordinate(soil, ground.x + 1 + first + i);
            aridity[i] = scree_mix(line[(int)x], line[(int)x + 1], x - (float)(int)x);
        }
        tint_chunk(*soil, scree_patch_row(ground, row) + 1 + first, ground.stride, aridity,
                   sediment ? sediment + first : no_sediment, count, pixels + first);
    }
}
