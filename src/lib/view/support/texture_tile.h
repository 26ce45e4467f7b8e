/* A small square texture of slopes and heights that tiles seamlessly. Both the ground and the water use one. */

#ifndef SCREE_VIEW_SUPPORT_TEXTURE_TILE_H
#define SCREE_VIEW_SUPPORT_TEXTURE_TILE_H

#include "core/base.h"
#include "core/maths.h"

enum { SCREE_TILE_SIDE = 128, SCREE_TILE_AREA = SCREE_TILE_SIDE * SCREE_TILE_SIDE };

/* The channels of a texel. Each kind of tile gives the extra channel its own meaning. */
enum { SCREE_TILE_SLOPE_X, SCREE_TILE_SLOPE_Y, SCREE_TILE_HEIGHT, SCREE_TILE_EXTRA, SCREE_TILE_CHANNELS };

typedef struct scree_tile_texel {
    float at[SCREE_TILE_CHANNELS];
} scree_tile_texel;

typedef struct scree_tile {
    scree_tile_texel at[SCREE_TILE_AREA];
} scree_tile;

static inline scree_tile_texel scree_tile_texel_mix(scree_tile_texel a, scree_tile_texel b, float share)
{
    for (int c = 0; c < SCREE_TILE_CHANNELS; c++)
        a.at[c] = scree_mix(a.at[c], b.at[c], share);
    return a;
}

/* Interpolates bilinearly at (x, y), in texels. The coordinates wrap. */
static inline scree_tile_texel scree_tile_read(const scree_tile *tile, float x, float y)
{
    enum { BITS = 8, ONE = 1 << BITS }; /* coordinates are in fixed point, with this many fractional bits */
    const float limit = 1e18F;          /* fits in an int64_t */
    const uint32_t u = (uint32_t)(int64_t)scree_clampf(x * ONE, -limit, limit);
    const uint32_t v = (uint32_t)(int64_t)scree_clampf(y * ONE, -limit, limit);
    const uint32_t west = u / ONE % SCREE_TILE_SIDE, east = (west + 1) % SCREE_TILE_SIDE;
    const scree_tile_texel *above = tile->at + (size_t)(v / ONE % SCREE_TILE_SIDE) * SCREE_TILE_SIDE;
    const scree_tile_texel *below = tile->at + (size_t)((v / ONE + 1) % SCREE_TILE_SIDE) * SCREE_TILE_SIDE;
    const float across = (float)(u % ONE) / ONE, down = (float)(v % ONE) / ONE;
    return scree_tile_texel_mix(scree_tile_texel_mix(above[west], above[east], across),
                                scree_tile_texel_mix(below[west], below[east], across), down);
}

#endif
