/* Binary STL: a closed solid with z up. Voids, and samples under the range, lie on its base. */

#include "core/vector.h"
#include "format/mesh/mesh.h"

#include <string.h>

enum { TITLE_BYTES = 80, TRIANGLE_BYTES = 50 };

typedef struct {
    scree_surface_mesh_options mesh;
    double base;
} options;

static const scree_param params[] = {
    SCREE_LAYER_KEY,
    SCREE_MESH_WIDTH_KEY,
    {SCREE_PARAM(options, base), .initial = "2", .min = 1e-3, .max = 1e9,
     .help = "the solid's thickness under the low end of the range, in the same units"},
    {0},
};

/* Each cell has two triangles. Each edge of the rim has two of wall, and one of the floor. */
static int64_t count_triangles(int64_t width, int64_t height)
{
    const int64_t cells = (width - 1) * (height - 1), rim_edges = 2 * (width - 1 + height - 1);
    return 2 * cells + 3 * rim_edges;
}

static const char *size_fault(int64_t width, int64_t height)
{
    if (count_triangles(width, height) > UINT32_MAX)
        return "STL holds at most 4,294,967,295 triangles; choose a smaller size";
    return scree_mesh_size_fault(width, height);
}

static void head(const scree_layout *layout, scree_buffer *bytes)
{
    const uint32_t triangles = (uint32_t)count_triangles(layout->field.width, layout->field.height);
    scree_buffer_add(bytes, (char[TITLE_BYTES]){"terrain"}, TITLE_BYTES);
    scree_buffer_add(bytes, &triangles, sizeof triangles);
}

static scree_vec3 top_at(const scree_mesh_band *m, int64_t x, int64_t y)
{
    const options *o = m->layout->options;
    double height = o->base + fmax(scree_mesh_height(m, x, y), 0);
    return (scree_vec3){(float)((double)x * m->cell), (float)((double)(m->layout->field.height - 1 - y) * m->cell),
                        (float)height};
}

/* The corners run anticlockwise as seen from outside. */
static void add_triangle(const scree_mesh_band *m, scree_vec3 a, scree_vec3 b, scree_vec3 c)
{
    const scree_vec3 parts[] = {scree_normalise(scree_cross(scree_subtract(b, a), scree_subtract(c, a))), a, b, c};
    char bytes[TRIANGLE_BYTES] = {0};
    memcpy(bytes, parts, sizeof parts);
    scree_buffer_add(m->out, bytes, sizeof bytes);
}

/* An edge of the rim, which runs anticlockwise as seen from above. */
static void add_wall(const scree_mesh_band *m, scree_vec3 from, scree_vec3 to)
{
    const options *o = m->layout->options;
    const scree_description *shape = &m->layout->field;
    scree_vec3 under_from = {from.x, from.y, 0}, under_to = {to.x, to.y, 0};
    scree_vec3 middle = {(float)(o->mesh.width / 2), (float)((double)(shape->height - 1) * m->cell / 2), 0};
    add_triangle(m, under_from, under_to, to);
    add_triangle(m, under_from, to, from);
    add_triangle(m, middle, under_to, under_from);
}

static void band(const scree_layout *layout, scree_patch samples, scree_encoded_band *encoded)
{
    const scree_mesh_band m = scree_mesh_band_of(layout, samples, &encoded->bytes);
    for (int64_t y = scree_max(samples.y, 1); y < samples.y + samples.height; y++)
        for (int64_t x = 1; x < samples.width; x++) {
            scree_vec3 north_west = top_at(&m, x - 1, y - 1), north_east = top_at(&m, x, y - 1);
            scree_vec3 south_west = top_at(&m, x - 1, y), south_east = top_at(&m, x, y);
            add_triangle(&m, north_west, south_west, north_east);
            add_triangle(&m, south_east, north_east, south_west);
            if (y == 1)
                add_wall(&m, north_east, north_west);
            if (x == 1)
                add_wall(&m, north_west, south_west);
            if (y == layout->field.height - 1)
                add_wall(&m, south_west, south_east);
            if (x == samples.width - 1)
                add_wall(&m, south_east, north_east);
        }
}

const scree_format scree_stl_format = {
    .name = "stl",
    .help = "a closed solid for printing, mesh.stl",
    .table = {params, sizeof(options)},
    .content = SCREE_WRITES_SAMPLES,
    .stem = "mesh",
    .ending = "stl",
    .margin = 1,
    .bytes_each = 2 * TRIANGLE_BYTES,
    .size_fault = size_fault,
    .head = head,
    .band = band,
};
