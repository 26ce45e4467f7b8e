/* A field with no bounds is computed again on each ring's grid. One with bounds would come out differently there, or
 * slowly, so it is halved again and again, and mirrored or repeated. */

#include "view/rings.h"

#include "view/pyramid.h"

/* Radii grow more slowly than cells, since haze hides the detail of far land. */
static const float GROWTH = 1.7F;
static const float FADE_FROM = 0.75F; /* of the radius */
static const float BORDER = 0.03F;    /* of the radius: land out of sight still shades what is in sight */
static const float LARGEST = 1e6F;    /* of a value: its square must be finite */

enum { LEAST_BORDER = 4, LONGEST_SIDE = 1 << 14 };

static bool is_bounded(const scree_ring *ring)
{
    return ring->port->node->bounded;
}

static int64_t halved(int64_t width, int halvings)
{
    return scree_max(1, width >> halvings);
}

/* `shrink` is how many samples of the plan's grid make one of the ring's. */
static void cover(scree_ring *ring, scree_window sight, double shrink, scree_box box)
{
    double cell = shrink / (double)sight.width, border = LEAST_BORDER + (double)(BORDER * ring->radius) / cell;
    double x = ((double)sight.x + (double)sight.width / 2) / shrink;
    double y = ((double)sight.y + (double)sight.height / 2) / shrink;
    double left = floor(x + (double)box.west / cell - border), top = floor(y + (double)box.north / cell - border);
    ring->window =
        (scree_window){(int64_t)left, (int64_t)top, (int64_t)((double)(box.east - box.west) / cell + 2 * border) + 2,
                       (int64_t)((double)(box.south - box.north) / cell + 2 * border) + 2};
    ring->west = (float)((left - x) * cell);
    ring->north = (float)((top - y) * cell);
    ring->cell = (float)cell;
    ring->density = (float)(1 / cell);
}

bool scree_rings_place(scree_rings *rings, scree_node *node, scree_builder *builder, const scree_camera *camera,
                       const scree_survey *survey)
{
    const scree_port *whole = builder->link(builder, node, survey->key, survey->name, (scree_shift){0, survey->lead});
    if (!whole)
        return false;
    *rings = (scree_rings){.eye = camera->eye, .scale = 1};
    int halvings = 0;
    float finest = survey->cells / (float)node->window.width; /* the radius of a ring that has every sample */
    for (; finest < survey->near / 2; halvings++)
        finest *= 2;

    for (float radius = scree_minf(finest, survey->near); scree_rings_reach(rings) < survey->far; halvings++) {
        scree_ring *ring = &rings->at[rings->count++];
        *ring = (scree_ring){whole, halvings, .radius = radius};
        double shrink = ldexp(1, halvings);
        if (!is_bounded(ring)) {
            scree_shift shift = {halved(node->grid.width, halvings), survey->lead};
            if (!(ring->port = builder->link(builder, node, survey->key, survey->name, shift)))
                return false;
            shrink = (double)node->grid.width / (double)shift.width;
        }
        cover(ring, node->window, shrink, scree_camera_sees(camera, radius, survey->drop));
        if (scree_max(ring->window.width, ring->window.height) > LONGEST_SIDE)
            return scree_node_refuse(node, builder, "kind",
                                     "the window spans too many world units for this view; narrow it, or raise `size`");
        radius = radius * GROWTH * 1.2F < survey->far ? radius * GROWTH : survey->far;
    }
    return true;
}

double scree_rings_memory(const scree_rings *rings, double maps)
{
    double bytes = is_bounded(rings->at) ? scree_pyramid_memory(rings->at->port) : 0;
    for (int i = 0; i < rings->count; i++)
        bytes += (double)rings->at[i].window.width * (double)rings->at[i].window.height * maps * sizeof(float);
    return bytes;
}

void scree_rings_fade(const scree_rings *rings, int index, int64_t row, float *map, const float *next_map)
{
    const scree_ring *ring = &rings->at[index], *next = ring + 1;
    const float y = ring->north + (float)row * ring->cell, south = y - rings->eye.y;
    const float outer = ring->radius * ring->radius, inner = outer * FADE_FROM * FADE_FROM;
    map += row * ring->window.width;
    for (int64_t i = 0; i < ring->window.width; i++) {
        float x = ring->west + (float)i * ring->cell, east = x - rings->eye.x, square = east * east + south * south;
        if (square > inner)
            map[i] = scree_mix(map[i], scree_ring_read(next, next_map, scree_ring_spot(next, x, y)),
                               scree_ease(inner, outer, square));
    }
}

typedef struct {
    const scree_rings *rings;
    int index;
    const scree_scene *scene;
    const scree_pyramid *pyramid;
    int64_t section;
    float half_height;
} filling;

/* `half` is half the window's height, where its width is 1. */
static void crop(const scree_ring *ring, int64_t row, float half)
{
    float *values = ring->values + row * ring->window.width;
    bool beside = fabsf(ring->north + (float)row * ring->cell) > half;
    for (int64_t i = 0; i < ring->window.width; i++)
        if (beside || fabsf(ring->west + (float)i * ring->cell) > 0.5F)
            values[i] = (float)ring->port->range.low;
}

static bool fill_rows(void *data, int64_t first, int64_t last)
{
    const filling *f = data;
    const scree_ring *ring = &f->rings->at[f->index];
    int64_t plane = f->section * ring->port->node->grid.depth / f->rings->at->port->node->grid.depth;
    scree_patch patch = scree_patch_rows(scree_patch_of(ring->window, plane, ring->values), first, last - first);
    if (is_bounded(ring))
        scree_pyramid_read(f->pyramid, ring->halvings, patch);
    else if (!scree_read(ring->port, f->scene, patch))
        return false;

    for (int64_t row = first; f->rings->cropped && row < last; row++)
        crop(ring, row, f->half_height);

    const float zero = (float)f->rings->zero, scale = (float)f->rings->scale;
    for (int64_t i = 0; i < patch.width * patch.height; i++)
        patch.samples[i] =
            isnan(patch.samples[i]) ? 0 : scree_clampf((patch.samples[i] - zero) * scale, -LARGEST, LARGEST);
    for (int64_t row = first; f->index + 1 < f->rings->count && row < last; row++)
        scree_rings_fade(f->rings, f->index, row, ring->values, ring[1].values);
    return true;
}

bool scree_rings_fill(scree_rings *rings, const scree_node *node, const scree_scene *scene, scree_arena *arena,
                      scree_error *error)
{
    scree_pyramid pyramid = {0};
    filling f = {rings,
                 rings->count,
                 scene,
                 &pyramid,
                 node->section * rings->at->port->node->grid.depth / node->grid.depth,
                 (float)node->window.height / (float)(2 * node->window.width)};
    bool filled = !is_bounded(rings->at) || scree_pyramid_build(&pyramid, rings->at->port, scene, f.section, error);
    while (filled && f.index-- > 0) {
        scree_ring *ring = &rings->at[f.index];
        if (!ring->values)
            ring->values = scree_arena_raw(arena, scree_ring_area(ring), sizeof(float));
        filled =
            (ring->values || scree_no_memory(error)) &&
            scree_parallel(scene->host, ring->window.height, scree_band_rows(ring->window.width), fill_rows, &f, error);
    }
    scree_arena_free(&pyramid.arena);
    return filled;
}

static bool holds(const scree_ring *ring, float x, float y)
{
    float u = (x - ring->west) * ring->density, v = (y - ring->north) * ring->density;
    return u >= 1 && v >= 1 && u <= (float)(ring->window.width - 3) && v <= (float)(ring->window.height - 3);
}

float scree_rings_anywhere(const scree_rings *rings, float x, float y)
{
    const scree_ring *ring = rings->at;
    while (ring + 1 < rings->at + rings->count && !holds(ring, x, y))
        ring++;
    return scree_ring_value(ring, x, y);
}
