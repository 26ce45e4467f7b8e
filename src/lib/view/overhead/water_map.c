/* Blends lakes and rivers over the land. Water is darker the deeper it is. */

#include "view/overhead/water_map.h"

#include "core/colour.h"
#include "view/overhead/samples.h"

enum { SHALLOW = 0x4592B4, DEEP = 0x1B4F7C };

/* Depths as shares of the field's range: where water hides the ground, and where it is half way to its darkest. */
static const float OPAQUE_DEPTH = 0.0008F, HALF_DARK_DEPTH = 0.02F;

static void paint_row(const float *ground, const float *depths, int64_t count, const scree_palette *palette,
                      uint32_t *pixels)
{
    const scree_gamma *gamma = scree_gamma_get();
    const scree_vec3 shallow = scree_srgb_decode(gamma, SHALLOW), deep = scree_srgb_decode(gamma, DEEP);
    const float unit = (float)(1 / (palette->range.high - palette->range.low)), sea = (float)palette->sea;
    for (int64_t i = 0; i < count; i++) {
        float depth = depths[i] * unit;
        if (!(depth > 0 && ground[i] >= sea))
            continue;
        scree_vec3 water = scree_mix_vec3(shallow, deep, depth / (depth + HALF_DARK_DEPTH));
        pixels[i] = scree_srgb_encode(
            gamma, scree_mix_vec3(scree_srgb_decode(gamma, pixels[i]), water, scree_minf(depth / OPAQUE_DEPTH, 1)),
            0.5F);
    }
}

bool scree_water_map_paint(const scree_node *node, const scree_scene *scene, scree_palette_name name,
                           const scree_palette *palette, int64_t first, int64_t last, uint32_t *pixels)
{
    const scree_port *water = scree_port_product(node->input, "water");
    if (!water || !scree_palette_is_land(name))
        return true;
    scree_patch ground = scree_view_samples(node, node->input, scene, first, last);
    scree_patch depths = scree_view_samples(node, water, scene, first, last);
    bool read = ground.samples && depths.samples;
    for (int64_t row = 0, margin = node->margin; read && row < last - first; row++)
        paint_row(scree_patch_row(ground, row + margin) + margin, scree_patch_row(depths, row + margin) + margin,
                  node->window.width, palette, pixels + row * node->window.width);
    free(ground.samples);
    free(depths.samples);
    return read;
}
