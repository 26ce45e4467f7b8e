/* The field from above, hill-shaded. Each sample is lit by the sun according to Lambert's law, and by the sky in
 * proportion to how much it faces upwards. Slopes are central differences, scaled by the field's `rise`. Nothing
 * casts a shadow. */

#include "kernel/kernel.h"
#include "view/overhead/forest_map.h"
#include "view/overhead/samples.h"
#include "view/overhead/soil.h"
#include "view/overhead/water_map.h"
#include "view/support/common_keys.h"
#include "view/support/ground_texture.h"

typedef struct {
    scree_palette_name palette;
    scree_reals sea;
    scree_sun sun;
    double ambient, tint, texture;
} options;

/* How much of the shading shows: `below` up to the value `from`, `above` from `to` on, and a blend between. */
typedef struct {
    float from, to, below, above;
} shading_strength;

typedef struct {
    scree_palette palette;
    shading_strength shading;
    scree_light light;
    scree_soil soil; /* its tile is NULL when the soil is not drawn */
} state;

static const scree_param params[] = {
    SCREE_PALETTE_KEY(options),
    SCREE_SEA_KEY(options),
    SCREE_SUN_KEYS(options, "315", "45"),
    SCREE_AMBIENT_KEY(options),
    {SCREE_PARAM(options, tint), .initial = "auto", .words = "auto", .min = 0, .max = 1,
     .help = "how much of the palette shows; 0 is shading alone, and auto is 0 for grey and 1 for the rest"},
    {SCREE_PARAM(options, texture), .initial = "1", .min = 0, .max = 2,
     .help = "how strongly dry patches show on the terrain palette; 0 also leaves out sand and scree"},
    {0},
};

/* Blends a colour towards plain plaster. A tint of 1 leaves it unchanged. */
static uint32_t fade(uint32_t colour, float tint)
{
    enum { PLASTER = 190 }; /* light enough to look white, with room for slopes that face the sun */
    uint32_t faded = 0;
    for (int shift = 0; shift < 24; shift += 8)
        faded |= (uint32_t)lroundf(scree_mix(PLASTER, (float)(colour >> shift & 0xFF), tint)) << shift;
    return faded;
}

/* The sea bed shows only faintly. Clear sky has no relief at all, and cloud a soft one. */
static shading_strength shading_strength_of(scree_palette_name name, const scree_palette *palette)
{
    float low = (float)palette->range.low, high = (float)palette->range.high;
    if (name == SCREE_CLOUDS)
        return (shading_strength){scree_mix(low, high, 0.48F), scree_mix(low, high, 0.7F), 0, 0.22F};
    if (isfinite(palette->sea))
        return (shading_strength){(float)palette->sea - (high - low) / SCREE_SHADES, (float)palette->sea, 0.12F, 1};
    return (shading_strength){low, high, 1, 1};
}

/* Moves each shade towards 1, which is no shading, by as much as `strength` says for its sample. */
static void weaken_shading(shading_strength shading, const float *restrict samples, int64_t count,
                           float *restrict shades)
{
    const float scale = 1 / (shading.to - shading.from);
    for (int64_t i = 0; i < count; i++) {
        float share = scree_clampf((samples[i] - shading.from) * scale, 0, 1);
        shades[i] = scree_mix(1, shades[i], scree_mix(shading.below, shading.above, share));
    }
}

static void place_soil(const scree_node *node, state *s, float strength)
{
    const scree_range range = s->palette.range;
    const bool has_sea = s->palette.sea > range.low;
    s->soil = (scree_soil){.tile = scree_ground_texture(),
                           .strength = strength,
                           .shore = (float)fmax(s->palette.sea, range.low),
                           .unit = (float)(1 / (range.high - range.low)),
                           .barren = has_sea ? 0.36F : 0.75F,
                           .beach = has_sea ? 1 : 0,
                           .slope = (float)(scree_port_scale(node->input) * (double)node->grid.width / 2),
                           .step = UINT64_MAX / (uint64_t)node->grid.width};
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    node->margin = 1;
    node->grey = o->palette == SCREE_GREY;
    node->legend.palette = o->palette;
    node->legend.sea = o->sea;
    scree_palette_make(&s->palette, o->palette, node->input->description.range, o->sea);
    s->shading = shading_strength_of(o->palette, &s->palette);
    float tint = isnan(o->tint) ? !node->grey : (float)o->tint;
    for (int i = 0; tint < 1 && i < SCREE_SHADES; i++)
        s->palette.colours[i] = fade(s->palette.colours[i], tint);

    /* Level ground keeps its palette colour, unless the sun is so low that slopes facing it would burn out. */
    scree_vec3 sun = scree_bearing(o->sun.azimuth, o->sun.elevation);
    float slope = (float)(scree_port_scale(node->input) * (double)node->grid.width / 2);
    float direct = (float)(1 - o->ambient) / scree_maxf(sun.z, 0.5F);
    s->light = (scree_light){
        .east = sun.x, .south = sun.y, .up = sun.z, .slope = slope, .ambient = (float)o->ambient, .direct = direct};
    if (o->palette == SCREE_TERRAIN && tint == 1 && o->texture > 0)
        place_soil(node, s, (float)o->texture);
    return true;
}

static bool paint_land(const scree_node *node, const scree_scene *scene, int64_t first, int64_t last, uint32_t *pixels)
{
    const state *s = node->state;
    const scree_kernels *kernels = scree_kernels_get();
    const int64_t width = node->window.width;
    scree_patch patch = scree_view_samples(node, node->input, scene, first, last);
    const scree_port *sediment_port = s->soil.tile ? scree_port_product(node->input, "sediment") : NULL;
    scree_patch sediment =
        sediment_port ? scree_view_samples(node, sediment_port, scene, first, last) : (scree_patch){0};
    float *shades = scree_alloc(width, sizeof *shades);
    bool ready = patch.samples && shades && (!sediment_port || sediment.samples);
    for (int64_t row = 0; ready && row < last - first; row++) {
        uint32_t *line = pixels + row * width;
        const float *samples = scree_patch_row(patch, row + 1) + 1;
        scree_palette_apply(&s->palette, samples, width, line);
        if (s->soil.tile)
            scree_soil_tint(&s->soil, patch, sediment_port ? scree_patch_row(sediment, row + 1) + 1 : NULL, row + 1,
                            line);
        kernels->hillshade(samples, patch.stride, width, &s->light, shades);
        if (s->shading.below < 1)
            weaken_shading(s->shading, samples, width, shades);
        if (node->grey)
            kernels->darken(shades, width, line);
        else
            kernels->illuminate(shades, width, line);
    }
    free(patch.samples);
    free(sediment.samples);
    free(shades);
    return ready;
}

static bool paint(const scree_node *node, const scree_scene *scene, int64_t first, int64_t last, uint32_t *pixels)
{
    const options *o = node->options;
    const state *s = node->state;
    if (!paint_land(node, scene, first, last, pixels))
        return false;
    scree_forest_map_paint(node, scene, o->palette, s->palette.sea, first, last, pixels);
    return scree_water_map_paint(node, scene, o->palette, &s->palette, first, last, pixels);
}

const scree_op scree_relief = {
    .name = "relief",
    .help = "the field from above, hill-shaded",
    .role = SCREE_VIEW,
    .table = {params, sizeof(options)},
    .reach = SCREE_MARGIN,
    .uses = "water sediment plants",
    .prepare = prepare,
    .paint = paint,
};
