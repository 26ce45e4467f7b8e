/* The ripple tile is a sum of sine waves. Each has a whole number of wavelengths along a side and a whole number of
 * periods in the sequence, so it tiles and loops. The tile is laid on the water at several scales. A scale fades out
 * where a pixel is too long to show it, and counts as roughness from there on. */

#include "view/perspective/ripples.h"

#include "core/hash.h"
#include "view/perspective/ground.h"

#include <string.h>

enum { TRAINS = 40 }; /* sine waves in the tile */
enum { PERIOD = 20 }; /* of the longest of them, in frames */

static const double FEWEST = 7, MOST = 24; /* wavelengths to a side */
static const float SLOPE = 0.026F;         /* the standard deviation of the slopes at each scale */

/* For each scale: texels in a unit of length, and the cosine and sine of the tile's rotation. */
static const struct {
    float density, cosine, sine;
} SIZES[] = {{260, 0.96F, 0.28F}, {640, 0.96F, -0.28F}, {1500, 0.8F, 0.6F}, {3700, 1, 0}};

/* Adds a sine wave that has `across` and `down` wavelengths along the tile's sides. `sines` holds one turn in
 * SCREE_TILE_SIDE steps, and `phase` is in those steps. */
static void add_train(scree_tile *tile, const float *sines, int across, int down, int phase)
{
    const float size = sqrtf(2.0F / TRAINS), count = sqrtf((float)(across * across + down * down));
    const float east = size * (float)across / count, south = size * (float)down / count, tall = 12 * size / count;
    for (int y = 0; y < SCREE_TILE; y++)
        for (int x = 0; x < SCREE_TILE; x++) {
            const unsigned angle = (unsigned)(across * x + down * y + phase);
            const float sine = sines[angle % SCREE_TILE], cosine = sines[(angle + SCREE_TILE / 4) % SCREE_TILE];
            float *texel = tile->at[y * SCREE_TILE + x].at;
            texel[SCREE_ACROSS] += east * cosine;
            texel[SCREE_DOWN] += south * cosine;
            texel[SCREE_HEIGHT] += tall * sine;
            texel[SCREE_EXTRA] += size * sine;
        }
}

/* On deep water, frequency goes as the square root of the wavenumber. */
void scree_ripples_move(scree_tile *tile, int64_t frame, int64_t frames)
{
    float sines[SCREE_TILE];
    for (int i = 0; i < SCREE_TILE; i++)
        sines[i] = (float)scree_sin((double)i / SCREE_TILE);
    memset(tile, 0, sizeof *tile);
    for (int i = 0; i < TRAINS; i++) {
        const uint64_t key = scree_hash(0, (uint64_t)i);
        const double count = FEWEST + (MOST - FEWEST) * i / TRAINS;
        const double heading = 0.25 + 0.24 * (scree_hash_unit(key, 0) - scree_hash_unit(key, 1));
        const double periods = fmax(round((double)frames / PERIOD * sqrt(count / FEWEST)), 1);
        const double turns = scree_hash_unit(key, 2) - periods * (double)(frame % frames) / (double)frames;
        add_train(tile, sines, (int)lround(count * scree_cos(heading)), (int)lround(count * scree_sin(heading)),
                  (int)((turns - floor(turns)) * SCREE_TILE));
    }
}

/* How much of a scale is visible, from 0 to 1. Its shortest waves are five texels long, and need two pixels. */
static float shown(size_t size, float footprint)
{
    return scree_smoothstep(3.6F, 1.6F, footprint * SIZES[size].density);
}

static scree_speck read_size(const scree_ripples *ripples, size_t size, scree_vec3 at)
{
    const float cosine = SIZES[size].cosine * SIZES[size].density, sine = SIZES[size].sine * SIZES[size].density;
    return scree_tile_read(ripples->tile, cosine * at.x + sine * at.y, cosine * at.y - sine * at.x);
}

scree_swell scree_ripples_at(const scree_ripples *ripples, scree_vec3 at, float footprint, float wind)
{
    const float slope = SLOPE * ripples->strength * wind;
    const size_t count = SCREE_COUNT(SIZES);
    float hidden = (float)count;
    scree_swell swell = {0};
    for (size_t size = 0; size < count && shown(size, footprint) > 0; size++) {
        const scree_speck texel = read_size(ripples, size, at);
        const float share = shown(size, footprint) * (size ? 1 : 0.35F);
        const float across = texel.at[SCREE_ACROSS] * share * slope, down = texel.at[SCREE_DOWN] * share * slope;
        swell.east += SIZES[size].cosine * across - SIZES[size].sine * down;
        swell.south += SIZES[size].cosine * down + SIZES[size].sine * across;
        swell.lap += 0.6F * share * texel.at[SCREE_HEIGHT];
        hidden -= share * share;
    }
    swell.blur = slope * sqrtf(hidden);
    return swell;
}

static void add_ring(const scree_ripples *ripples, int index, scree_vec3 at, float share, scree_swell *swell)
{
    const scree_ring *ring = &ripples->waves.at[index];
    const scree_spot spot = scree_ring_spot(ring, at.x, at.y);
    const scree_vec3 normal = scree_ground_normal(ring, spot);
    swell->east -= share * normal.x;
    swell->south -= share * normal.y;
    swell->crest += share * scree_ring_read(ring, ring->values, spot) / ripples->deviation;
}

/* Each ring also covers everything nearer than its own range, so a coarser one can always be used. This blends the
 * two whose cells are closest in size to the footprint. */
void scree_waves_add(const scree_ripples *ripples, scree_vec3 at, float footprint, float share, scree_swell *swell)
{
    const scree_rings *rings = &ripples->waves;
    int index = scree_rings_index(rings, scree_horizontal_length(scree_subtract(at, rings->eye)));
    while (index < rings->count && 3 * rings->at[index].cell < footprint)
        index++;
    if (index >= rings->count)
        return;
    const float coarser = scree_smoothstep(1.5F, 3, footprint * rings->at[index].density);
    add_ring(ripples, index, at, share * (1 - coarser), swell);
    if (index + 1 < rings->count && coarser > 0)
        add_ring(ripples, index + 1, at, share * coarser, swell);
}

/* Light gathers in a net of thin lines, where the curvature has just the value that brings it to a focus. */
float scree_caustics(const scree_ripples *ripples, scree_vec3 at, float footprint)
{
    float gain = 0;
    for (size_t size = 1; size < SCREE_COUNT(SIZES) && shown(size, 1.5F * footprint) > 0; size++) {
        const float unfocused = read_size(ripples, size, at).at[SCREE_EXTRA] - 0.4F;
        gain += shown(size, 1.5F * footprint) * (1 / (1 + 7 * unfocused * unfocused) - 0.34F);
    }
    return gain * scree_minf(ripples->strength, 1);
}
