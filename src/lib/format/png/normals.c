/* A tangent-space normal map: red is east, green is north or south, and blue is up. */

#include "core/vector.h"
#include "format/png/png.h"
#include "kernel/kernel.h"

typedef struct {
    scree_write_options common;
    enum { GREEN_UP, GREEN_DOWN } green;
} options;

static const scree_param params[] = {
    SCREE_LAYER_KEY,
    {SCREE_PARAM(options, green), .initial = "up", .words = "up down",
     .help = "which way green points in the picture: up for OpenGL and Unity, down for DirectX and Unreal"},
    {0},
};

static const float STEEPEST = 1e9F; /* so that a slope's square is finite */

/* From [-1, 1] to a byte. */
static uint32_t level_of(float component)
{
    return (uint32_t)(scree_clampf(component, -1, 1) * 127.5F + 128);
}

/* Ground beside a void counts as level. */
static float slope_of(float rise, float scale)
{
    return isnan(rise) ? 0 : scree_clampf(rise * scale, -STEEPEST, STEEPEST);
}

static void pack_row(const scree_layout *layout, scree_patch band, int64_t y, void *scratch, uint8_t *bytes)
{
    const options *o = layout->options;
    const float *samples = scree_patch_row(band, y);
    const float east_scale = (float)(scree_field_steepness(&layout->field) / 2);
    const float north_scale = o->green == GREEN_DOWN ? -east_scale : east_scale;
    uint32_t *pixels = scratch;
    for (int64_t x = 0; x < band.width; x++) {
        const float east = slope_of(samples[x - 1] - samples[x + 1], east_scale);
        const float north = slope_of(samples[x + band.stride] - samples[x - band.stride], north_scale);
        const scree_vec3 normal = scree_normalise((scree_vec3){east, north, 1});
        pixels[x] = level_of(normal.x) << 16 | level_of(normal.y) << 8 | level_of(normal.z);
    }
    scree_kernels_get()->pack_pixels(pixels, band.width, false, bytes);
}

static void head(const scree_layout *layout, scree_buffer *bytes)
{
    scree_png_head(layout, SCREE_PNG_COLOUR, NULL, bytes);
}

static void band(const scree_layout *layout, scree_patch samples, scree_encoded_band *encoded)
{
    scree_png_band(layout, SCREE_PNG_COLOUR, pack_row, samples, encoded);
}

const scree_format scree_normals_format = {
    .name = "normals",
    .help = "a normal map, as normals.png",
    .table = {params, sizeof(options)},
    .content = SCREE_WRITES_SAMPLES,
    .stem = "normals",
    .margin = 1,
    .head = head,
    .band = band,
    SCREE_PNG_MEMBERS,
};
