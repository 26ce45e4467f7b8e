/* Computes the light maps. Shadows cost one step for each sample. The map is scanned along lines that lead away from
 * the sun. Each line carries the height of the shadow over it, which sinks at the sun's slope until the ground rises
 * through it:
 *
 *     shadow' = max(shadow, ground) - step * tan(elevation)
 *
 * That is the shadow of the sun's lower edge. The penumbra lies under it, and deepens with the distance from the ridge.
 *
 * The sky that a sample sees is the mean, over eight bearings, of cos² of the horizon's elevation. */

#include "view/perspective/lighting.h"

#include <string.h>

enum { LINES = 64 };                       /* in a task */
enum { MIDDLE_STEPS = 4, FAR_STEPS = 14 }; /* to the second and third samples that estimate a horizon */
enum { MAP_COUNT = 3 };                    /* sun, sky and shelter, which share one allocation */

static const float STEEPEST_SUN = 20;   /* the tangent of its elevation, which must stay finite */
static const float SUN_RADIUS = 0.015F; /* in radians: thrice the true one, as haze spreads it */
static const float SOFTNESS = 0.6F;     /* the least penumbra, in cells, which hides the grid */

typedef struct {
    float height, distance; /* the shadow's height, and the distance from the ridge that casts it */
} shadow;

/* The shadows on a task's lines, laid out for vector loops. */
typedef struct {
    float heights[LINES + 1], distances[LINES + 1];
} line_shadows;

/* The geometry of the lines that scan one ring. */
typedef struct {
    const scree_ground *ground;
    const scree_lod_ring *ring;
    uint8_t *map;
    scree_vec3 sunwards;           /* horizontal, of length 1 */
    float slope, spread;           /* the slope of the sun's lower edge, and how much steeper its upper edge is */
    int64_t steps, breadth;        /* samples along the axis nearest to the lines, and across it */
    int64_t origin, along, across; /* the first sample's index, and what a step on each axis adds */
    float drift, step;             /* in one step: how many samples a line moves across, and how far it goes */
    float softness;
    int64_t first_line;
} shadow_scan;

static uint8_t byte_of(float share)
{
    return (uint8_t)(int32_t)(share * SCREE_LIGHT_MAP_ONE + 0.5F);
}

static shadow_scan scan_of(const scree_ground *ground, const scree_lod_ring *ring, uint8_t *map, scree_vec3 sun)
{
    const int64_t width = ring->window.width, height = ring->window.height;
    const scree_vec3 level = {sun.x, sun.y + (sun.x == 0 && sun.y == 0 ? 1e-6F : 0), 0};
    shadow_scan s = {.ground = ground, .ring = ring, .map = map, .sunwards = scree_normalise(level)};
    float slope = scree_minf(sun.z / scree_horizontal_length(sun), STEEPEST_SUN);
    s.spread = 2 * SUN_RADIUS * (1 + slope * slope);
    s.softness = SOFTNESS * ring->cell;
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
static shadow shadow_from_beyond(const shadow_scan *s, int64_t index)
{
    const scree_lod_ring *ring = s->ring;
    const int64_t column = index % ring->window.width, row = index / ring->window.width;
    const scree_vec3 at = {ring->west + (float)column * ring->cell, ring->north + (float)row * ring->cell};
    shadow highest = {ring->values[index] - s->step * s->slope, s->step};
    float distance = 8 * ring->cell;
    while (distance < 2 * ring->radius && s->ground->top - distance * s->slope > highest.height) {
        scree_vec3 ridge = scree_add_scaled(at, s->sunwards, distance);
        float height = scree_lod_finest_value(&s->ground->rings, ridge.x, ridge.y) - distance * s->slope;
        if (height > highest.height)
            highest = (shadow){height, distance};
        distance *= 1.1F;
    }
    return highest;
}

/* Returns the share of sunlight on ground of this height under a line, and moves the line's shadow on by one step. */
static inline float step_line(const shadow_scan *s, line_shadows *cast, int64_t line, float height)
{
    const float shade = cast->heights[line], distance = cast->distances[line], depth = shade - height;
    cast->heights[line] = scree_maxf(shade, height) - s->step * s->slope;
    cast->distances[line] = (depth > 0 ? distance : 0) + s->step;
    return scree_clampf(1 - depth / (distance * s->spread + s->softness), 0, 1);
}

static void begin_line(const shadow_scan *s, line_shadows *cast, int64_t line, int64_t index)
{
    shadow first = shadow_from_beyond(s, index);
    cast->heights[line] = first.height;
    cast->distances[line] = first.distance;
}

/* Lines pass between samples, and each sample takes its light from the two lines beside it, so a task follows one
 * line more than it owns. Lines enter the map from its sides. A distance of 0 marks a line that has not yet entered. */
static bool scan_lines(void *data, int64_t first, int64_t last)
{
    const shadow_scan s = *(const shadow_scan *)data;
    const float *heights = s.ring->values, sea = s.ground->sea;
    line_shadows cast = {0};
    float ground[LINES + 2], lit[LINES + 1];
    uint8_t bytes[LINES + 1];
    for (int64_t step = 0; step < s.steps; step++) {
        const float drift = s.drift * (float)step, whole = floorf(drift), part = drift - whole;
        const int64_t start = s.origin + step * s.along, offset = s.first_line + first + (int64_t)whole;
        const int64_t from = scree_max(0, -1 - offset), to = scree_min(last - first, s.breadth - 1 - offset);
        if (from > to)
            continue;
        for (int64_t i = from; i <= to && cast.distances[i] == 0; i++)
            begin_line(&s, &cast, i, start + scree_max(offset + i, 0) * s.across);
        for (int64_t i = to; i >= from && cast.distances[i] == 0; i--)
            begin_line(&s, &cast, i, start + scree_max(offset + i, 0) * s.across);

        ground[from] = heights[start + scree_max(offset + from, 0) * s.across];
        for (int64_t i = from + 1; i <= to; i++)
            ground[i] = heights[start + (offset + i) * s.across];
        ground[to + 1] = heights[start + scree_min(offset + to + 1, s.breadth - 1) * s.across];
        for (int64_t i = from; i <= to; i++)
            lit[i] = step_line(&s, &cast, i, scree_maxf(scree_mix(ground[i], ground[i + 1], part), sea));
        for (int64_t i = from + 1; i <= to; i++)
            bytes[i] = byte_of(scree_mix(lit[i], lit[i - 1], part));
        for (int64_t i = from + 1; i <= to; i++)
            s.map[start + (offset + i) * s.across] = bytes[i];
    }
    return true;
}

static bool cast_shadows(const scree_ground *ground, int index, uint8_t *map, scree_vec3 sun, const scree_host *host,
                         scree_error *error)
{
    shadow_scan s = scan_of(ground, &ground->rings.at[index], map, sun);
    int64_t lines = s.breadth + (int64_t)(fabsf(s.drift) * (float)s.steps) + 3;
    return scree_parallel(host, lines, LINES, scan_lines, &s, error);
}

typedef struct {
    const scree_lod_ring *ring;
    const scree_camera *camera;
    uint8_t *sky, *shelter;
} sky_task;

/* Adds the sky that some samples of a row see in the direction (east, south). The horizon is estimated from three
 * samples in that direction. One that is off the map hides nothing. */
static void add_visible_sky(const scree_lod_ring *ring, int64_t y, scree_column_range columns, int east, int south,
                            float *restrict sky)
{
    static const int64_t steps[] = {1, MIDDLE_STEPS, FAR_STEPS};
    const int64_t width = ring->window.width;
    const float *here = ring->values + y * width, *there[3];
    const float per_step = ring->density / sqrtf((float)(east * east + south * south));
    there[0] = there[1] = there[2] = here;
    for (int r = 0; r < 3; r++)
        if (columns.first + east * steps[r] >= 0 && columns.last + east * steps[r] <= width)
            there[r] = ring->values + scree_clamp_int(y + south * steps[r], 0, ring->window.height - 1) * width +
                       east * steps[r];
    for (int64_t x = columns.first; x < columns.last; x++) {
        float near = scree_maxf(there[0][x] - here[x], (there[1][x] - here[x]) * (1 / (float)steps[1]));
        float horizon = scree_maxf(near, scree_maxf((there[2][x] - here[x]) * (1 / (float)steps[2]), 0)) * per_step;
        sky[x] += 0.125F / (1 + horizon * horizon); /* cos² of its elevation, over eight directions */
    }
}

/* Computes a row of the sky map. The row is cut into parts at the columns where the samples that `add_visible_sky`
 * reads leave the map. `sums` is scratch space for a row. */
static void sky_row(const scree_lod_ring *ring, int64_t y, scree_column_range columns, float *restrict sums,
                    uint8_t *restrict sky)
{
    static const int directions[][2] = {{2, 1}, {1, 2}, {-1, 2}, {-2, 1}, {-2, -1}, {-1, -2}, {1, -2}, {2, -1}};
    enum { MIDDLE = 2 * MIDDLE_STEPS, FAR = 2 * FAR_STEPS }; /* a step is at most 2 columns */
    const int64_t width = ring->window.width, cuts[] = {MIDDLE, FAR, width - FAR, width - MIDDLE, width};
    memset(sums, 0, (size_t)width * sizeof *sums);
    scree_column_range part = {.last = columns.first};
    for (size_t c = 0; c < SCREE_COUNT(cuts); c++) {
        part = (scree_column_range){part.last, scree_clamp_int(cuts[c], part.last, columns.last)};
        for (size_t b = 0; part.first < part.last && b < SCREE_COUNT(directions); b++)
            add_visible_sky(ring, y, part, directions[b][0], directions[b][1], sums);
    }
    for (int64_t x = columns.first; x < columns.last; x++)
        sky[x] = byte_of(sums[x]);
}

/* Shelter is the cosine of the slope, plus a little of the Laplacian, which is positive in hollows. */
static void shelter_row(const scree_lod_ring *ring, int64_t y, scree_column_range columns, uint8_t *restrict shelter)
{
    enum { SPAN = 4 };
    const int64_t width = ring->window.width, last = scree_min(columns.last, width - SPAN);
    const float *here = ring->values + y * width, per_span = ring->density / (2 * SPAN);
    const float *north = ring->values + scree_max(y - SPAN, 0) * width;
    const float *south = ring->values + scree_min(y + SPAN, ring->window.height - 1) * width;
    for (int64_t x = scree_max(columns.first, SPAN); x < last; x++) {
        float across = (here[x + SPAN] - here[x - SPAN]) * per_span, down = (south[x] - north[x]) * per_span;
        float hollow = (here[x + SPAN] + here[x - SPAN] + south[x] + north[x] - 4 * here[x]) * per_span;
        float level = 1 / sqrtf(1 + across * across + down * down);
        shelter[x] = byte_of(scree_maxf(level + 0.15F * scree_clampf(hollow, -1, 1), 0));
    }
}

static bool sky_and_shelter_rows(void *data, int64_t first, int64_t last)
{
    const sky_task *task = data;
    const int64_t width = task->ring->window.width;
    float *sums = scree_alloc(width, sizeof *sums);
    if (!sums)
        return false;
    memset(task->sky + first * width, SCREE_LIGHT_MAP_ONE, (size_t)((last - first) * width));
    memset(task->shelter + first * width, SCREE_LIGHT_MAP_ONE, (size_t)((last - first) * width));
    for (int64_t y = first; y < last; y++) {
        scree_column_range columns = scree_lod_visible_columns(task->ring, task->camera, y);
        sky_row(task->ring, y, columns, sums, task->sky + y * width);
        shelter_row(task->ring, y, columns, task->shelter + y * width);
    }
    free(sums);
    return true;
}

bool scree_light_maps_compute(scree_light_maps *light_maps, const scree_ground *ground, const scree_camera *camera,
                              scree_vec3 sun, const scree_host *host, scree_arena *arena, scree_error *error)
{
    for (int i = 0; i < ground->rings.count; i++) {
        const scree_lod_ring *ring = &ground->rings.at[i];
        const int64_t area = scree_lod_ring_area(ring);
        if (!light_maps->sun[i])
            light_maps->sun[i] = scree_arena_raw(arena, area, MAP_COUNT);
        if (!light_maps->sun[i])
            return scree_no_memory(error);
        light_maps->sky[i] = light_maps->sun[i] + area;
        light_maps->shelter[i] = light_maps->sky[i] + area;
        if (!cast_shadows(ground, i, light_maps->sun[i], sun, host, error))
            return false;
        sky_task task = {.ring = ring, .camera = camera, .sky = light_maps->sky[i], .shelter = light_maps->shelter[i]};
        if (!scree_parallel(host, ring->window.height, scree_band_rows(ring->window.width), sky_and_shelter_rows, &task,
                            error))
            return false;
    }
    return true;
}
