/* The ripple tile is a sum of sine waves. Each has a whole number of wavelengths along a side and a whole number of
 * periods in the sequence, so it tiles and loops. The tile is laid on the water at several scales. A scale fades out
 * where a pixel is too long to show it, and counts as roughness from there on. */

#include "view/perspective/ripples.h"

#include "core/hash.h"
#include "view/perspective/ground.h"

#include <string.h>

enum { SINE_WAVES = 40 }; /* sine waves in the tile */
enum { PERIOD = 20 };     /* of the longest of them, in frames */

static const double FEWEST_WAVELENGTHS = 7, MAX_WAVELENGTHS = 24; /* wavelengths to a side */
static const float SLOPE = 0.026F; /* the standard deviation of the slopes at each scale */

/* For each scale: texels in a unit of length, and the cosine and sine of the tile's rotation. */
static const struct {
    float density, cosine, sine;
} SCALES[] = {{260, 0.96F, 0.28F}, {640, 0.96F, -0.28F}, {1500, 0.8F, 0.6F}, {3700, 1, 0}};

/* Adds a sine wave that has `across` and `down` wavelengths along the tile's sides. `sines` holds one turn in
 * SCREE_TILE_SIDE steps, and `phase` is in those steps. */
static void add_sine_wave(scree_tile *tile, const float *sines, int across, int down, int phase)
{
    const float amplitude = sqrtf(2.0F / SINE_WAVES), count = sqrtf((float)(across * across + down * down));
    const float east = amplitude * (float)across / count, south = amplitude * (float)down / count,
                tall = 12 * amplitude / count;
    for (int y = 0; y < SCREE_TILE_SIDE; y++)
        for (int x = 0; x < SCREE_TILE_SIDE; x++) {
            const unsigned angle = (unsigned)(across * x + down * y + phase);
            const float sine = sines[angle % SCREE_TILE_SIDE],
                        cosine = sines[(angle + SCREE_TILE_SIDE / 4) % SCREE_TILE_SIDE];
            float *texel = tile->at[y * SCREE_TILE_SIDE + x].at;
            texel[SCREE_TILE_SLOPE_X] += east * cosine;
            texel[SCREE_TILE_SLOPE_Y] += south * cosine;
            texel[SCREE_TILE_HEIGHT] += tall * sine;
            texel[SCREE_TILE_EXTRA] += amplitude * sine;
        }
}

/* On deep water, frequency goes as the square root of the wavenumber. */
void scree_ripples_make_tile(scree_tile *tile, int64_t frame, int64_t frames)
{
    float sines[SCREE_TILE_SIDE];
    for (int i = 0; i < SCREE_TILE_SIDE; i++)
        sines[i] = (float)scree_sin((double)i / SCREE_TILE_SIDE);
    memset(tile, 0, sizeof *tile);
    for (int i = 0; i < SINE_WAVES; i++) {
        const uint64_t key = scree_hash(0, (uint64_t)i);
        const double count = FEWEST_WAVELENGTHS + (MAX_WAVELENGTHS - FEWEST_WAVELENGTHS) * i / SINE_WAVES;
        const double heading = 0.25 + 0.24 * (scree_hash_unit(key, 0) - scree_hash_unit(key, 1));
        const double periods = fmax(round((double)frames / PERIOD * sqrt(count / FEWEST_WAVELENGTHS)), 1);
        const double turns = scree_hash_unit(key, 2) - periods * (double)(frame % frames) / (double)frames;
        add_sine_wave(tile, sines, (int)lround(count * scree_cos(heading)), (int)lround(count * scree_sin(heading)),
                      (int)((turns - floor(turns)) * SCREE_TILE_SIDE));
    }
}

/* How much of a scale is visible, from 0 to 1. Its shortest waves are five texels long, and need two pixels. */
static float visibility(size_t scale, float footprint)
{
    return scree_smoothstep(3.6F, 1.6F, footprint * SCALES[scale].density);
}

static scree_tile_texel read_scale(const scree_ripples *ripples, size_t scale, scree_vec3 at)
{
    const float cosine = SCALES[scale].cosine * SCALES[scale].density,
                sine = SCALES[scale].sine * SCALES[scale].density;
    return scree_tile_read(ripples->tile, cosine * at.x + sine * at.y, cosine * at.y - sine * at.x);
}

scree_wave_shape scree_ripples_at(const scree_ripples *ripples, scree_vec3 at, float footprint, float wind)
{
    const float slope = SLOPE * ripples->strength * wind;
    const size_t count = SCREE_COUNT(SCALES);
    float hidden = (float)count;
    scree_wave_shape shape = {0};
    for (size_t scale = 0; scale < count && visibility(scale, footprint) > 0; scale++) {
        const scree_tile_texel texel = read_scale(ripples, scale, at);
        const float share = visibility(scale, footprint) * (scale ? 1 : 0.35F);
        const float across = texel.at[SCREE_TILE_SLOPE_X] * share * slope,
                    down = texel.at[SCREE_TILE_SLOPE_Y] * share * slope;
        shape.east += SCALES[scale].cosine * across - SCALES[scale].sine * down;
        shape.south += SCALES[scale].cosine * down + SCALES[scale].sine * across;
        shape.ripple_height += 0.6F * share * texel.at[SCREE_TILE_HEIGHT];
        hidden -= share * share;
    }
    shape.roughness = slope * sqrtf(hidden);
    return shape;
}

static void add_ring(const scree_ripples *ripples, int index, scree_vec3 at, float share, scree_wave_shape *shape)
{
    const scree_lod_ring *ring = &ripples->waves.at[index];
    const scree_lod_position position = scree_lod_locate(ring, at.x, at.y);
    const scree_vec3 normal = scree_ground_normal(ring, position);
    shape->east -= share * normal.x;
    shape->south -= share * normal.y;
    shape->wave_height += share * scree_lod_read(ring, ring->values, position) / ripples->deviation;
}

/* Each ring also covers everything nearer than its own range, so a coarser one can always be used. This blends the
 * two whose cells are closest in size to the footprint. */
void scree_waves_add(const scree_ripples *ripples, scree_vec3 at, float footprint, float share, scree_wave_shape *shape)
{
    const scree_lod_rings *rings = &ripples->waves;
    int index = scree_lod_index(rings, scree_horizontal_length(scree_subtract(at, rings->eye)));
    while (index < rings->count && 3 * rings->at[index].cell < footprint)
        index++;
    if (index >= rings->count)
        return;
    const float coarser = scree_smoothstep(1.5F, 3, footprint * rings->at[index].density);
    add_ring(ripples, index, at, share * (1 - coarser), shape);
    if (index + 1 < rings->count && coarser > 0)
        add_ring(ripples, index + 1, at, share * coarser, shape);
}

/* Light gathers in a net of thin lines, where the curvature has just the value that brings it to a focus. */
float scree_caustics(const scree_ripples *ripples, scree_vec3 at, float footprint)
{
    float gain = 0;
    for (size_t scale = 1; scale < SCREE_COUNT(SCALES) && visibility(scale, 1.5F * footprint) > 0; scale++) {
        const float unfocused = read_scale(ripples, scale, at).at[SCREE_TILE_EXTRA] - 0.4F;
        gain += visibility(scale, 1.5F * footprint) * (1 / (1 + 7 * unfocused * unfocused) - 0.34F);
    }
    return gain * scree_minf(ripples->strength, 1);
}
