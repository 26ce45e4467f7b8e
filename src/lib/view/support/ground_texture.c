/* Makes the ground's texture. White noise is blurred repeatedly, twice as widely each time, and each result is one
 * octave. The bumps sum the octaves' absolute values, which gives rounded lumps with creases between them. */

#include "view/support/ground_texture.h"

#include "core/hash.h"

#include <pthread.h>

/* The weight of each octave, from the finest. */
static const struct {
    float bumps, patches;
} OCTAVES[] = {{1, 0.3F}, {1.6F, 0.5F}, {2.2F, 0.8F}, {2.2F, 1}};

static int index_of(int x, int y)
{
    return (y + SCREE_TILE_SIDE) % SCREE_TILE_SIDE * SCREE_TILE_SIDE + (x + SCREE_TILE_SIDE) % SCREE_TILE_SIDE;
}

/* Blurs the columns and writes them as rows, so that two calls blur both ways. */
static void blur_and_transpose(const float *from, int spacing, float *restrict to)
{
    for (int y = 0; y < SCREE_TILE_SIDE; y++) {
        const float *above = from + index_of(0, y - spacing), *here = from + index_of(0, y);
        const float *below = from + index_of(0, y + spacing);
        for (int x = 0; x < SCREE_TILE_SIDE; x++)
            to[x * SCREE_TILE_SIDE + y] = above[x] + 2 * here[x] + below[x];
    }
}

/* Shifts and scales a plane to a mean of 0 and a standard deviation of 1. */
static void standardise(float *values)
{
    float sums[SCREE_TILE_SIDE] = {0}, squares[SCREE_TILE_SIDE] = {0}, mean = 0, square = 0;
    for (const float *row = values; row < values + SCREE_TILE_AREA; row += SCREE_TILE_SIDE)
        for (int x = 0; x < SCREE_TILE_SIDE; x++) {
            sums[x] += row[x];
            squares[x] += row[x] * row[x];
        }
    for (int x = 0; x < SCREE_TILE_SIDE; x++) {
        mean += sums[x] / SCREE_TILE_AREA;
        square += squares[x] / SCREE_TILE_AREA;
    }
    const float scale = 1 / sqrtf(square - mean * mean);
    for (int i = 0; i < SCREE_TILE_AREA; i++)
        values[i] = (values[i] - mean) * scale;
}

typedef struct {
    float noise[SCREE_TILE_AREA], transposed[SCREE_TILE_AREA], channels[SCREE_TILE_CHANNELS][SCREE_TILE_AREA];
} planes;

static void add_octaves(planes *p)
{
    for (int i = 0; i < SCREE_TILE_AREA; i++)
        p->noise[i] = (float)scree_hash_unit(0, (uint64_t)i) - 0.5F;
    for (int octave = 0; octave < (int)SCREE_COUNT(OCTAVES); octave++) {
        blur_and_transpose(p->noise, 1 << octave, p->transposed);
        blur_and_transpose(p->transposed, 1 << octave, p->noise);
        standardise(p->noise);
        for (int i = 0; i < SCREE_TILE_AREA; i++) {
            p->channels[SCREE_TILE_HEIGHT][i] += OCTAVES[octave].bumps * fabsf(p->noise[i]);
            p->channels[SCREE_TILE_EXTRA][i] += OCTAVES[octave].patches * p->noise[i];
        }
    }
}

static void find_slopes(planes *p)
{
    const float *heights = p->channels[SCREE_TILE_HEIGHT];
    for (int y = 0; y < SCREE_TILE_SIDE; y++)
        for (int x = 0; x < SCREE_TILE_SIDE; x++) {
            p->channels[SCREE_TILE_SLOPE_X][index_of(x, y)] = heights[index_of(x + 1, y)] - heights[index_of(x - 1, y)];
            p->channels[SCREE_TILE_SLOPE_Y][index_of(x, y)] = heights[index_of(x, y + 1)] - heights[index_of(x, y - 1)];
        }
}

static scree_tile tile;

static void make_tile(void)
{
    static planes p;
    add_octaves(&p);
    find_slopes(&p);
    for (int c = 0; c < SCREE_TILE_CHANNELS; c++) {
        standardise(p.channels[c]);
        for (int i = 0; i < SCREE_TILE_AREA; i++)
            tile.at[i].at[c] = p.channels[c][i];
    }
}

const scree_tile *scree_ground_texture(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_tile);
    return &tile;
}
