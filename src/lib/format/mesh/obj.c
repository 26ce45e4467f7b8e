/* Wavefront OBJ: the surface alone, with y up and holes for voids. */

#include "format/mesh/mesh.h"

#include <inttypes.h>
#include <math.h>

static const scree_param params[] = {SCREE_LAYER_KEY, SCREE_MESH_WIDTH_KEY, {0}};

static void head(const scree_layout *layout, scree_buffer *bytes)
{
    (void)layout;
    scree_buffer_puts(bytes, "o terrain\ns 1\n");
}

/* The corners are a sample, and those a step from it along its column and its row. */
static void add_face(const scree_mesh_band *m, int64_t x, int64_t y, int64_t step)
{
    int64_t width = m->layout->field.width, corner = y * width + x + 1;
    if (!isnan(scree_mesh_height(m, x, y) + scree_mesh_height(m, x, y + step) + scree_mesh_height(m, x + step, y)))
        scree_buffer_printf(m->out, "f %" PRId64 " %" PRId64 " %" PRId64 "\n", corner, corner + step * width,
                            corner + step);
}

static void band(const scree_layout *layout, scree_patch samples, scree_encoded_band *encoded)
{
    const scree_mesh_band m = scree_mesh_band_of(layout, samples, &encoded->bytes);
    for (int64_t y = samples.y; y < samples.y + samples.height; y++) {
        for (int64_t x = 0; x < samples.width; x++) {
            double height = scree_mesh_height(&m, x, y);
            scree_buffer_printf(m.out, "v %.7g %.7g %.7g\n", (double)x * m.cell, isnan(height) ? 0 : height,
                                (double)y * m.cell);
        }
        for (int64_t x = 1; y > 0 && x < samples.width; x++) {
            add_face(&m, x - 1, y - 1, 1);
            add_face(&m, x, y, -1);
        }
    }
}

const scree_format scree_obj_format = {
    .name = "obj",
    .help = "the surface as triangles, mesh.obj",
    .table = {params, sizeof(scree_surface_mesh_options)},
    .content = SCREE_WRITES_SAMPLES,
    .stem = "mesh",
    .ending = "obj",
    .margin = 1,
    .bytes_each = 75,
    .size_is_guess = true,
    .size_fault = scree_mesh_size_fault,
    .head = head,
    .band = band,
};
