/* A small square texture of slopes and heights that tiles seamlessly. Both the ground and the water use one. */

#ifndef SCREE_VIEW_SUPPORT_TEXTURE_TILE_H
#define SCREE_VIEW_SUPPORT_TEXTURE_TILE_H

#include "core/base.h"
#include "core/maths.h"

enum { SCREE_TILE = 128, SCREE_TILE_AREA = SCREE_TILE * SCREE_TILE };

/* The channels of a texel. Each kind of tile gives the extra channel its own meaning. */
enum { SCREE_ACROSS, SCREE_DOWN, SCREE_HEIGHT, SCREE_EXTRA, SCREE_CHANNELS };

typedef struct scree_speck {
    float at[SCREE_CHANNELS];
} scree_speck;

typedef struct scree_tile {
    scree_speck at[SCREE_TILE_AREA];
} scree_tile;

static inline scree_speck scree_speck_mix(scree_speck a, scree_speck b, float share)
{
    for (int c = 0; c < SCREE_CHANNELS; c++)
        a.at[c] = scree_mix(a.at[c], b.at[c], share);
    return a;
}

/* Interpolates bilinearly at (x, y), in texels. The coordinates wrap. */
static inline scree_speck scree_tile_read(const scree_tile *tile, float x, float y)
{
    enum { BITS = 8, ONE = 1 << BITS }; /* coordinates are in fixed point, with this many fractional bits */
    const float limit = 1e18F;          /* fits in an int64_t */
    const uint32_t u = (uint32_t)(int64_t)scree_clampf(x * ONE, -limit, limit);
    const uint32_t v = (uint32_t)(int64_t)scree_clampf(y * ONE, -limit, limit);
    const uint32_t west = u / ONE % SCREE_TILE, east = (west + 1) % SCREE_TILE;
    const scree_speck *above = tile->at + (size_t)(v / ONE % SCREE_TILE) * SCREE_TILE;
    const scree_speck *below = tile->at + (size_t)((v / ONE + 1) % SCREE_TILE) * SCREE_TILE;
    const float across = (float)(u % ONE) / ONE, down = (float)(v % ONE) / ONE;
    return scree_speck_mix(scree_speck_mix(above[west], above[east], across),
                           scree_speck_mix(below[west], below[east], across), down);
}

#endif
