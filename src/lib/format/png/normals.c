#include "format/png/normals.h"

#include "core/vector.h"

static uint32_t level_of(float component)
{
    return (uint32_t)(scree_clampf(component, -1, 1) * 127.5F + 128);
}

static float slope_of(float rise, float scale)
{
    return isnan(rise) ? 0 : scree_clampf(rise * scale, -1e9F, 1e9F);
}

void scree_normals_row(const scree_layout *layout, scree_patch band, int64_t row, uint32_t *pixels)
{
    const float *samples = scree_patch_row(band, row);
    float scale = (float)(scree_field_steepness(&layout->shape) / 2), north = layout->green_down ? -scale : scale;
    for (int64_t x = 0; x < band.width; x++) {
        scree_vec3 normal =
            scree_normalise((scree_vec3){slope_of(samples[x - 1] - samples[x + 1], scale),
                                         slope_of(samples[x + band.stride] - samples[x - band.stride], north), 1});
        pixels[x] = level_of(normal.x) << 16 | level_of(normal.y) << 8 | level_of(normal.z);
    }
}
