/* Places and fills the levels of detail. An unbounded field is computed afresh on each ring's grid. A bounded field
 * would come out differently on another grid, or slowly, so its rings are read from a pyramid, which mirrors or
 * repeats it. */

#include "view/perspective/lod_rings.h"

#include "view/perspective/pyramid.h"

/* Radii grow more slowly than cells, since haze hides the detail of far land. */
static const float RADIUS_GROWTH = 1.7F;
/* Added around a ring, as a share of its radius, since unseen land casts shadows into view. */
static const float BORDER = 0.03F;
static const float LARGEST_VALUE = 1e6F; /* the limit on values, which keeps their squares finite */

enum { MIN_BORDER = 4, LONGEST_SIDE = 1 << 14 }; /* in cells */

static bool is_bounded(const scree_lod_ring *ring)
{
    return ring->port->node->bounded;
}

static int64_t halved(int64_t width, int halvings)
{
    return scree_max(1, width >> halvings);
}

/* Gives a ring the window and cell size that cover `box`. `shrink` is how many samples of the plan's grid make one
 * of the ring's. */
static void cover_box(scree_lod_ring *ring, scree_window view_window, double shrink, scree_box box)
{
    double cell = shrink / (double)view_window.width, border = MIN_BORDER + (double)(BORDER * ring->radius) / cell;
    double x = ((double)view_window.x + (double)view_window.width / 2) / shrink;
    double y = ((double)view_window.y + (double)view_window.height / 2) / shrink;
    double left = floor(x + (double)box.west / cell - border), top = floor(y + (double)box.north / cell - border);
    ring->window =
        (scree_window){(int64_t)left, (int64_t)top, (int64_t)((double)(box.east - box.west) / cell + 2 * border) + 2,
                       (int64_t)((double)(box.south - box.north) / cell + 2 * border) + 2};
    ring->west = (float)((left - x) * cell);
    ring->north = (float)((top - y) * cell);
    ring->last_column = (float)(ring->window.width - 3);
    ring->last_row = (float)(ring->window.height - 3);
    ring->cell = (float)cell;
    ring->density = (float)(1 / cell);
}

/* The part of a box that is within the bounds, or else their nearest edge. */
static scree_box clamp_box(scree_box box, const scree_box *bounds)
{
    if (!bounds)
        return box;
    return (scree_box){
        scree_clampf(box.west, bounds->west, bounds->east), scree_clampf(box.north, bounds->north, bounds->south),
        scree_clampf(box.east, bounds->west, bounds->east), scree_clampf(box.south, bounds->north, bounds->south)};
}

bool scree_lod_place(scree_lod_rings *rings, scree_node *node, scree_builder *builder, const scree_camera *camera,
                     const scree_lod_request *request)
{
    const scree_port *whole =
        builder->link(builder, node, request->key, request->name, (scree_shift){0, request->lead});
    if (!whole)
        return false;
    *rings = (scree_lod_rings){.eye = camera->eye, .scale = 1};
    int halvings = 0;
    float finest = request->cells / (float)node->window.width; /* the radius of a ring that has every sample */
    for (; finest < request->near / 2; halvings++)
        finest *= 2;

    for (float radius = scree_minf(finest, request->near); scree_lod_outer_radius(rings) < request->far; halvings++) {
        scree_lod_ring *ring = &rings->at[rings->count++];
        *ring = (scree_lod_ring){.port = whole, .halvings = halvings, .radius = radius};
        double shrink = ldexp(1, halvings);
        if (!is_bounded(ring)) {
            scree_shift shift = {halved(node->grid.width, halvings), request->lead};
            ring->port = builder->link(builder, node, request->key, request->name, shift);
            if (!ring->port)
                return false;
            shrink = (double)node->grid.width / (double)shift.width;
        }
        cover_box(ring, node->window, shrink,
                  clamp_box(scree_camera_visible_box(camera, radius, request->drop), request->bounds));
        if (scree_max(ring->window.width, ring->window.height) > LONGEST_SIDE)
            return scree_node_refuse(node, builder, "kind",
                                     "the window spans too many world units for this view; narrow it, or raise `size`");
        /* A ring that would end just short of `far` is stretched to it, which saves a thin last ring. */
        radius = radius * RADIUS_GROWTH * 1.2F < request->far ? radius * RADIUS_GROWTH : request->far;
    }
    return true;
}

scree_lod_rings scree_lod_of_product(const scree_lod_rings *rings, const char *name)
{
    const scree_port *port = scree_port_product(rings->at->port, name);
    if (!port || !port->node->bounded)
        return (scree_lod_rings){0};
    scree_lod_rings product = *rings;
    product.zero = 0;
    for (int i = 0; i < product.count; i++)
        product.at[i].port = port;
    return product;
}

double scree_lod_memory(const scree_lod_rings *rings, double floats_per_sample)
{
    double bytes = rings->count && is_bounded(rings->at) ? scree_pyramid_memory(rings->at->port) : 0;
    for (int i = 0; i < rings->count; i++)
        bytes +=
            (double)rings->at[i].window.width * (double)rings->at[i].window.height * floats_per_sample * sizeof(float);
    return bytes;
}

static int64_t column_at(const scree_lod_ring *ring, float x)
{
    return (int64_t)scree_clampf((x - ring->west) * ring->density, 0, (float)ring->window.width);
}

scree_column_range scree_lod_visible_columns(const scree_lod_ring *ring, const scree_camera *camera, int64_t row)
{
    const float border = MIN_BORDER * ring->cell, radius = ring->radius + border;
    const float south = ring->north + (float)row * ring->cell - camera->eye.y;
    float east = sqrtf(scree_maxf(radius * radius - south * south, 0)), west = -east;
    for (int side = -1; side <= 1 && isfinite(camera->spread); side += 2) {
        /* What is in sight has dot(point, inwards) + margin >= 0. */
        scree_vec3 aside = {camera->ahead.y, -camera->ahead.x, 0};
        scree_vec3 inwards =
            scree_normalise(scree_add_scaled(scree_scale(camera->ahead, camera->spread), aside, (float)side));
        float edge = -(south * inwards.y + border) / inwards.x;
        if (inwards.x > 0)
            west = scree_maxf(edge, west);
        else if (inwards.x < 0)
            east = scree_minf(edge, east);
    }
    return (scree_column_range){column_at(ring, camera->eye.x + west),
                                column_at(ring, camera->eye.x + scree_maxf(west, east))};
}

/* Fades some columns of a row into the next ring. Reading that ring cannot be vectorised, so it has a loop of its
 * own. */
static void fade_columns(const scree_lod_ring *ring, scree_vec3 eye, int64_t row, scree_column_range columns)
{
    enum { CHUNK = 256 };
    const scree_lod_ring here = ring[0], next = ring[1];
    const float y = here.north + (float)row * here.cell;
    for (int32_t first = (int32_t)columns.first; first < columns.last; first += CHUNK) {
        const int32_t count = (int32_t)scree_min(CHUNK, columns.last - first);
        float coarse[CHUNK], *values = here.values + row * here.window.width + first;
        for (int32_t i = 0; i < count; i++)
            coarse[i] = scree_lod_value(&next, here.west + (float)(first + i) * here.cell, y);
        for (int32_t i = 0; i < count; i++) {
            float map_distance =
                scree_horizontal_length((scree_vec3){here.west + (float)(first + i) * here.cell - eye.x, y - eye.y});
            values[i] = scree_mix(values[i], coarse[i], scree_lod_fade(&here, map_distance));
        }
    }
}

/* Fades the parts of a row that lie to the west and to the east of the circle where fading starts. */
static void fade_row(const scree_lod_ring *ring, scree_vec3 eye, int64_t row)
{
    const float south = ring->north + (float)row * ring->cell - eye.y, inner = SCREE_LOD_FADE_FROM * ring->radius;
    const float half = sqrtf(scree_maxf(inner * inner - south * south, 0));
    fade_columns(ring, eye, row, (scree_column_range){0, column_at(ring, eye.x - half)});
    fade_columns(ring, eye, row, (scree_column_range){column_at(ring, eye.x + half), ring->window.width});
}

typedef struct {
    const scree_lod_rings *rings;
    int index;
    const scree_scene *scene;
    const scree_pyramid *pyramid;
    int64_t section;
    float half_height;
} fill_task;

/* Sets the samples of a row that lie outside the view's window to the low end of the range. `half` is half the
 * window's height, where its width is 1. */
static void crop_row(const scree_lod_ring *ring, int64_t row, float half)
{
    float *values = ring->values + row * ring->window.width;
    bool beside = fabsf(ring->north + (float)row * ring->cell) > half;
    const float west = ring->west, cell = ring->cell, low = (float)ring->port->description.range.low;
    const float side = beside ? -1 : 0.5F; /* every sample is farther out than -1 */
    for (int32_t i = 0; i < (int32_t)ring->window.width; i++)
        values[i] = fabsf(west + (float)i * cell) > side ? low : values[i];
}

static bool fill_rows(void *data, int64_t first, int64_t last)
{
    const fill_task *task = data;
    const scree_lod_ring *ring = &task->rings->at[task->index];
    int64_t plane = task->section * ring->port->node->grid.depth / task->rings->at->port->node->grid.depth;
    scree_patch patch = scree_patch_rows(scree_patch_of(ring->window, plane, ring->values), first, last - first);
    if (is_bounded(ring))
        scree_pyramid_read(task->pyramid, ring->halvings, patch);
    else if (!scree_read(ring->port, task->scene, patch))
        return false;

    for (int64_t row = first; task->rings->cropped && row < last; row++)
        crop_row(ring, row, task->half_height);

    const float zero = (float)task->rings->zero, scale = (float)task->rings->scale;
    for (int64_t i = 0; i < patch.width * patch.height; i++)
        patch.samples[i] = isnan(patch.samples[i])
                               ? 0
                               : scree_clampf((patch.samples[i] - zero) * scale, -LARGEST_VALUE, LARGEST_VALUE);
    for (int64_t row = first; task->index + 1 < task->rings->count && row < last; row++)
        fade_row(ring, task->rings->eye, row);
    return true;
}

static bool fill_ring(scree_lod_ring *ring, fill_task *task, scree_arena *arena, scree_error *error)
{
    if (!ring->values)
        ring->values = scree_arena_raw(arena, scree_lod_ring_area(ring), sizeof(float));
    if (!ring->values)
        return scree_no_memory(error);
    return scree_parallel(task->scene->host, ring->window.height, scree_band_rows(ring->window.width), fill_rows, task,
                          error);
}

/* The rings are filled from the coarsest, since each fades into the next coarser one. */
bool scree_lod_fill(scree_lod_rings *rings, const scree_node *node, const scree_scene *scene, scree_arena *arena,
                    scree_error *error)
{
    scree_arena holder = {0};
    fill_task task = {
        .rings = rings,
        .scene = scene,
        .section = node->section * rings->at->port->node->grid.depth / node->grid.depth,
        .half_height = (float)node->window.height / (float)(2 * node->window.width),
    };
    if (is_bounded(rings->at))
        task.pyramid = scree_pyramid_of(rings->at->port, scene, task.section, &holder, error);
    bool filled = task.pyramid || !is_bounded(rings->at);
    for (task.index = rings->count - 1; filled && task.index >= 0; task.index--)
        filled = fill_ring(&rings->at[task.index], &task, arena, error);
    scree_arena_free(&holder);
    return filled;
}

static bool contains(const scree_lod_ring *ring, float x, float y)
{
    float u = (x - ring->west) * ring->density, v = (y - ring->north) * ring->density;
    return u >= 1 && v >= 1 && u <= ring->last_column && v <= ring->last_row;
}

float scree_lod_finest_value(const scree_lod_rings *rings, float x, float y)
{
    const scree_lod_ring *ring = rings->at;
    while (ring + 1 < rings->at + rings->count && !contains(ring, x, y))
        ring++;
    return scree_lod_value(ring, x, y);
}
