/* Shadows cost one step a sample. The map is swept along lines that lead away from the sun, and each line carries the
 * height of the shadow over it, which sinks at the sun's slope until the ground rises through it:
 *
 *     shadow' = max(shadow, ground) - step * tan(elevation)
 *
 * That is the shadow of the sun's lower edge. The penumbra lies under it, and deepens with the distance from the ridge.
 *
 * The sky that a sample sees is the mean, over eight bearings, of cos² of the horizon's elevation. */

#include "view/light.h"

enum { LINES = 64 }; /* in a task */

static const float SUN_RADIUS = 0.015F; /* in radians: thrice the true one, as haze spreads it */
static const float SOFTNESS = 0.6F;     /* the least penumbra, in cells, which hides the grid */

typedef struct {
    float height, distance; /* of the shadow; and from the ridge that casts it, which is 0 before the line begins */
} shadow;

typedef struct {
    const scree_ground *ground;
    const scree_ring *ring;
    float *map;
    scree_vec3 sunwards;           /* on the map, of length 1 */
    float slope, spread;           /* of the sun's lower edge; and how much steeper its upper edge is */
    int64_t steps, breadth;        /* samples along the axis nearest to the lines, and across it */
    int64_t origin, along, across; /* the first sample's index, and what a step on each axis adds */
    float drift, step;             /* of a line in one step: samples across, and distance */
    int64_t first_line;
} sweep;

static sweep sweep_of(const scree_ground *ground, const scree_ring *ring, float *map, scree_vec3 sun)
{
    const int64_t width = ring->window.width, height = ring->window.height;
    const scree_vec3 level = {sun.x, sun.y + (sun.x == 0 && sun.y == 0 ? 1e-6F : 0), 0};
    sweep s = {ground, ring, map, scree_unit(level)};
    float slope = scree_minf(sun.z / scree_run(sun), 20);
    s.spread = 2 * SUN_RADIUS * (1 + slope * slope);
    s.slope = slope - s.spread / 2;

    bool by_rows = fabsf(s.sunwards.y) > fabsf(s.sunwards.x);
    float major = by_rows ? s.sunwards.y : s.sunwards.x, minor = by_rows ? s.sunwards.x : s.sunwards.y;
    s.steps = by_rows ? height : width;
    s.breadth = by_rows ? width : height;
    s.across = by_rows ? 1 : width;
    s.along = (by_rows ? width : 1) * (major > 0 ? -1 : 1);
    s.origin = major > 0 ? (1 - s.steps) * s.along : 0;
    s.drift = -minor / fabsf(major);
    s.step = ring->cell / fabsf(major);
    s.first_line = -1 - (s.drift > 0 ? (int64_t)(s.drift * (float)s.steps) + 1 : 0);
    return s;
}

/* The shadow that land outside the ring casts on a sample at its edge. */
static shadow shadow_from_beyond(const sweep *s, int64_t index)
{
    const scree_ring *ring = s->ring;
    const int64_t column = index % ring->window.width, row = index / ring->window.width;
    const scree_vec3 at = {ring->west + (float)column * ring->cell, ring->north + (float)row * ring->cell};
    shadow highest = {ring->values[index] - s->step * s->slope, s->step};
    float distance = 8 * ring->cell;
    while (distance < 2 * ring->radius && s->ground->top - distance * s->slope > highest.height) {
        scree_vec3 ridge = scree_along(at, s->sunwards, distance);
        float height = scree_rings_anywhere(&s->ground->rings, ridge.x, ridge.y) - distance * s->slope;
        if (height > highest.height)
            highest = (shadow){height, distance};
        distance *= 1.1F;
    }
    return highest;
}

/* The sunlight on ground of this height. The shadow then moves on a step. */
static float pass_over(const sweep *s, shadow *cast, float height)
{
    float depth = cast->height - height, penumbra = cast->distance * s->spread + SOFTNESS * s->ring->cell;
    cast->height = scree_maxf(cast->height, height) - s->step * s->slope;
    cast->distance = (depth > 0 ? cast->distance : 0) + s->step;
    return scree_clampf(1 - depth / penumbra, 0, 1);
}

/* Lines pass between samples, and each sample takes its light from the two beside it; so a task runs one line more than
 * it owns. */
static bool sweep_lines(void *data, int64_t first, int64_t last)
{
    const sweep s = *(const sweep *)data;
    const float *heights = s.ring->values, sea = s.ground->sea;
    shadow shadows[LINES + 1] = {0};
    float lit[LINES + 1];
    for (int64_t step = 0; step < s.steps; step++) {
        const float drift = s.drift * (float)step, whole = floorf(drift), part = drift - whole;
        const int64_t start = s.origin + step * s.along, place = s.first_line + first + (int64_t)whole;
        const int64_t from = scree_max(0, -1 - place), to = scree_min(last - first, s.breadth - 1 - place);
        for (int64_t i = from; i <= to; i++) {
            int64_t before = start + scree_max(place + i, 0) * s.across;
            int64_t after = start + scree_min(place + i + 1, s.breadth - 1) * s.across;
            if (shadows[i].distance == 0)
                shadows[i] = shadow_from_beyond(&s, before);
            lit[i] = pass_over(&s, &shadows[i], scree_maxf(scree_mix(heights[before], heights[after], part), sea));
            if (i > from)
                s.map[before] = scree_mix(lit[i], lit[i - 1], part);
        }
    }
    return true;
}

static bool cast_shadows(const scree_ground *ground, int index, float *map, scree_vec3 sun, const scree_host *host,
                         scree_error *error)
{
    sweep s = sweep_of(ground, &ground->rings.at[index], map, sun);
    int64_t lines = s.breadth + (int64_t)(fabsf(s.drift) * (float)s.steps) + 3;
    return scree_parallel(host, lines, LINES, sweep_lines, &s, error);
}

typedef struct {
    const scree_rings *rings;
    int index;
    const scree_exposure *exposure;
} opening;

/* Raises each sample's horizon, as a slope, to that of the sample (east, south) cells from it. */
static void look(const scree_ring *ring, int64_t y, int64_t east, int64_t south, float *restrict horizons)
{
    const int64_t width = ring->window.width;
    const float *here = ring->values + y * width;
    const float *there = ring->values + scree_bound(y + south, 0, ring->window.height - 1) * width;
    const float nearness = ring->density / sqrtf((float)(east * east + south * south));
    for (int64_t x = scree_max(0, -east); x < scree_min(width, width - east); x++)
        horizons[x] = scree_maxf(horizons[x], (there[x + east] - here[x]) * nearness);
}

/* `horizons` is a row of zeros, and is left so. */
static void open_row(const scree_ring *ring, int64_t y, float *restrict horizons, float *restrict sky)
{
    static const int bearings[][2] = {{2, 1}, {1, 2}, {-1, 2}, {-2, 1}, {-2, -1}, {-1, -2}, {1, -2}, {2, -1}};
    static const int reaches[] = {1, 4, 14};
    for (size_t b = 0; b < SCREE_COUNT(bearings); b++) {
        for (size_t r = 0; r < SCREE_COUNT(reaches); r++)
            look(ring, y, bearings[b][0] * reaches[r], bearings[b][1] * reaches[r], horizons);
        for (int64_t x = 0; x < ring->window.width; x++) {
            sky[x] = (b ? sky[x] : 0) + 0.125F / (1 + horizons[x] * horizons[x]);
            horizons[x] = 0;
        }
    }
}

static void shelter_row(const scree_ring *ring, int64_t y, float *restrict shelter)
{
    enum { SPAN = 4 };
    const int64_t width = ring->window.width;
    const float *here = ring->values + y * width, per_span = ring->density / (2 * SPAN);
    const float *north = ring->values + scree_max(y - SPAN, 0) * width;
    const float *south = ring->values + scree_min(y + SPAN, ring->window.height - 1) * width;
    for (int64_t x = SPAN; x < width - SPAN; x++) {
        float across = (here[x + SPAN] - here[x - SPAN]) * per_span, down = (south[x] - north[x]) * per_span;
        float hollow = (here[x + SPAN] + here[x - SPAN] + south[x] + north[x] - 4 * here[x]) * per_span;
        shelter[x] = 1 / sqrtf(1 + across * across + down * down) + 0.15F * scree_clampf(hollow, -1, 1);
    }
    for (int64_t x = 0; x < SPAN; x++)
        shelter[x] = shelter[width - 1 - x] = 1;
}

static bool open_rows(void *data, int64_t first, int64_t last)
{
    const opening *o = data;
    const scree_ring *ring = &o->rings->at[o->index];
    float *const *sky = o->exposure->sky + o->index, *const *shelter = o->exposure->shelter + o->index;
    float *horizons = scree_zalloc(ring->window.width, sizeof *horizons);
    if (!horizons)
        return false;
    for (int64_t y = first; y < last; y++) {
        open_row(ring, y, horizons, sky[0] + y * ring->window.width);
        shelter_row(ring, y, shelter[0] + y * ring->window.width);
        if (o->index + 1 < o->rings->count) {
            scree_rings_fade(o->rings, o->index, y, sky[0], sky[1]);
            scree_rings_fade(o->rings, o->index, y, shelter[0], shelter[1]);
        }
    }
    free(horizons);
    return true;
}

bool scree_expose(scree_exposure *exposure, const scree_ground *ground, scree_vec3 sun, const scree_host *host,
                  scree_arena *arena, scree_error *error)
{
    for (int i = ground->rings.count; i-- > 0;) {
        const scree_ring *ring = &ground->rings.at[i];
        if (!exposure->sun[i]) {
            exposure->sun[i] = scree_arena_raw(arena, scree_ring_area(ring), sizeof(float));
            exposure->sky[i] = scree_arena_raw(arena, scree_ring_area(ring), sizeof(float));
            exposure->shelter[i] = scree_arena_raw(arena, scree_ring_area(ring), sizeof(float));
        }
        if (arena->failed)
            return scree_no_memory(error);
        if (!cast_shadows(ground, i, exposure->sun[i], sun, host, error) ||
            !scree_parallel(host, ring->window.height, scree_band_rows(ring->window.width), open_rows,
                            &(opening){&ground->rings, i, exposure}, error))
            return false;
    }
    return true;
}
