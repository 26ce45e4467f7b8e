#include "format/mesh.h"

#include "core/vector.h"

#include <inttypes.h>
#include <string.h>

enum { STL_TITLE = 80, STL_TRIANGLE = 50 };

typedef struct {
    const scree_layout *layout;
    scree_patch band;
    double cell, scale; /* the length of one sample, and of one unit of value */
    scree_buffer *out;
} meshing;

static meshing meshing_of(const scree_layout *layout, scree_patch band, scree_buffer *out)
{
    const scree_field *shape = &layout->shape;
    double cell = layout->width / (double)(shape->width - 1);
    return (meshing){layout, band, cell, cell * scree_field_steepness(shape), out};
}

/* NaN for a void. */
static double height_at(const meshing *m, int64_t x, int64_t y)
{
    return ((double)scree_patch_row(m->band, y - m->band.y)[x] - m->layout->shape.range.low) * m->scale;
}

void scree_obj_head(scree_buffer *head)
{
    scree_buffer_puts(head, "o terrain\ns 1\n");
}

/* The corners are a sample, and those a step from it along its column and its row. */
static void add_face(const meshing *m, int64_t x, int64_t y, int64_t step)
{
    int64_t width = m->layout->shape.width, corner = y * width + x + 1;
    if (!isnan(height_at(m, x, y) + height_at(m, x, y + step) + height_at(m, x + step, y)))
        scree_buffer_printf(m->out, "f %" PRId64 " %" PRId64 " %" PRId64 "\n", corner, corner + step * width,
                            corner + step);
}

void scree_obj_band(const scree_layout *layout, scree_patch band, scree_buffer *out)
{
    const meshing m = meshing_of(layout, band, out);
    for (int64_t y = band.y; y < band.y + band.height; y++) {
        for (int64_t x = 0; x < band.width; x++) {
            double height = height_at(&m, x, y);
            scree_buffer_printf(out, "v %.7g %.7g %.7g\n", (double)x * m.cell, isnan(height) ? 0 : height,
                                (double)y * m.cell);
        }
        for (int64_t x = 1; y > 0 && x < band.width; x++) {
            add_face(&m, x - 1, y - 1, 1);
            add_face(&m, x, y, -1);
        }
    }
}

/* Each edge of the rim has two triangles of wall, and one of the floor. */
int64_t scree_stl_triangles(scree_field shape)
{
    return 2 * (shape.width - 1) * (shape.height - 1) + 6 * (shape.width - 1 + shape.height - 1);
}

void scree_stl_head(const scree_layout *layout, scree_buffer *head)
{
    scree_buffer_add(head, (char[STL_TITLE]){"terrain"}, STL_TITLE);
    scree_buffer_add(head, &(uint32_t){(uint32_t)scree_stl_triangles(layout->shape)}, sizeof(uint32_t));
}

static scree_vec3 top_at(const meshing *m, int64_t x, int64_t y)
{
    double height = m->layout->base + fmax(height_at(m, x, y), 0);
    return (scree_vec3){(float)((double)x * m->cell), (float)((double)(m->layout->shape.height - 1 - y) * m->cell),
                        (float)height};
}

/* The corners run anticlockwise as seen from outside. */
static void add_triangle(const meshing *m, scree_vec3 a, scree_vec3 b, scree_vec3 c)
{
    const scree_vec3 parts[] = {scree_normalise(scree_cross(scree_subtract(b, a), scree_subtract(c, a))), a, b, c};
    char bytes[STL_TRIANGLE] = {0};
    memcpy(bytes, parts, sizeof parts);
    scree_buffer_add(m->out, bytes, sizeof bytes);
}

/* An edge of the rim, which runs anticlockwise as seen from above. */
static void add_wall(const meshing *m, scree_vec3 from, scree_vec3 to)
{
    const scree_field *shape = &m->layout->shape;
    scree_vec3 under_from = {from.x, from.y, 0}, under_to = {to.x, to.y, 0};
    scree_vec3 middle = {(float)(m->layout->width / 2), (float)((double)(shape->height - 1) * m->cell / 2), 0};
    add_triangle(m, under_from, under_to, to);
    add_triangle(m, under_from, to, from);
    add_triangle(m, middle, under_to, under_from);
}

void scree_stl_band(const scree_layout *layout, scree_patch band, scree_buffer *out)
{
    const meshing m = meshing_of(layout, band, out);
    for (int64_t y = scree_max(band.y, 1); y < band.y + band.height; y++)
        for (int64_t x = 1; x < band.width; x++) {
            scree_vec3 north_west = top_at(&m, x - 1, y - 1), north_east = top_at(&m, x, y - 1);
            scree_vec3 south_west = top_at(&m, x - 1, y), south_east = top_at(&m, x, y);
            add_triangle(&m, north_west, south_west, north_east);
            add_triangle(&m, south_east, north_east, south_west);
            if (y == 1)
                add_wall(&m, north_east, north_west);
            if (x == 1)
                add_wall(&m, north_west, south_west);
            if (y == layout->shape.height - 1)
                add_wall(&m, south_west, south_east);
            if (x == band.width - 1)
                add_wall(&m, south_east, north_east);
        }
}
