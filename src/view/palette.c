#include "view/palette.h"

#include "core/colour.h"
#include "kernel/kernel.h"

/* Colours are blended in Oklab, so that equal steps between two stops look equal. */
typedef struct {
    float at;
    uint32_t colour;
} stop;

/* Fractal values crowd the middle of their range, so the stops do too. */
static const stop SEA[] = {{0, 0x0B2545}, {0.45F, 0x13406C}, {0.8F, 0x21669A}, {0.95F, 0x4296B8}, {1, 0x7CC3CF}};
static const stop LAND[] = {{0, 0xD5CB9C},     {0.015F, 0x8FAE6B}, {0.08F, 0x5E9355}, {0.2F, 0x7FA55E},
                            {0.32F, 0xB9B570}, {0.44F, 0xB59463},  {0.56F, 0x8E7160}, {0.66F, 0xA39A94},
                            {0.76F, 0xEDEDF0}, {1, 0xFFFFFF}};
static const stop CLOUDS[] = {{0, 0x1F56A8},     {0.42F, 0x3F80CF}, {0.5F, 0x6BA0DC}, {0.57F, 0xC2D7F0},
                              {0.66F, 0xFBFCFE}, {0.76F, 0xF1F3F7}, {1, 0xAEB7C6}};
static const stop DESERT[] = {{0, 0x4E2A20}, {0.3F, 0x9A5533}, {0.5F, 0xCE9156}, {0.7F, 0xE8C286}, {1, 0xFBF0D2}};
static const stop ICE[] = {{0, 0x071633}, {0.3F, 0x1D4C82}, {0.5F, 0x4A8FBA}, {0.7F, 0xA3D2E2}, {1, 0xFFFFFF}};

/* The two stops that were used last, in Oklab. */
typedef struct {
    const stop *stops;
    scree_vec3 from, to;
} segment;

static uint32_t between(const stop *stops, float at, segment *last)
{
    while (stops[1].at < at)
        stops++;
    if (last->stops != stops)
        *last =
            (segment){stops, scree_oklab(scree_linear(stops[0].colour)), scree_oklab(scree_linear(stops[1].colour))};
    float share = (at - stops[0].at) / (stops[1].at - stops[0].at);
    return scree_srgb(scree_from_oklab(scree_blend(last->from, last->to, share)));
}

/* A helix in Oklab from indigo through red to pale yellow, whose lightness rises evenly. */
static uint32_t ember(float at)
{
    double hue = 0.76 + 0.53 * (double)at, chroma = 0.075 + 0.085 * scree_sin(0.5 * (double)at);
    scree_vec3 lab = {0.17F + 0.79F * at, (float)(chroma * scree_cos(hue)), (float)(chroma * scree_sin(hue))};
    return scree_srgb(scree_from_oklab(lab));
}

/* `shore` is the share of the range that lies under the sea. Land with no sea has no beach. */
static uint32_t terrain(float at, float shore, segment *last)
{
    if (at < shore)
        return between(SEA, at / shore, last);
    if (shore <= 0)
        return between(LAND, 0.08F + 0.74F * at, last);
    return between(LAND, scree_clampf((at - shore) / (1 - shore), 0, 1), last);
}

static uint32_t colour_at(scree_palette_name name, float at, float shore, segment *last)
{
    switch (name) {
    case SCREE_TERRAIN:
        return terrain(at, shore, last);
    case SCREE_CLOUDS:
        return between(CLOUDS, at, last);
    case SCREE_EMBER:
        return ember(at);
    case SCREE_DESERT:
        return between(DESERT, at, last);
    case SCREE_ICE:
        return between(ICE, at, last);
    case SCREE_GREY:
        break;
    }
    return (uint32_t)lroundf(255 * at) * 0x010101;
}

/* A range of more than a few units is taken for real elevations, whose sea is at 0. A fractal is centred on 0, and
 * would be half drowned by that. */
double scree_sea_level(scree_reals sea, scree_range range)
{
    if (sea.count)
        return sea.at[0];
    if (sea.word != 0 || range.low >= 0)
        return -INFINITY;
    return range.high - range.low > 64 ? 0 : range.low / 5;
}

void scree_palette_make(scree_palette *palette, scree_palette_name name, scree_range range, scree_reals sea)
{
    palette->range = range;
    palette->sea = name == SCREE_TERRAIN ? scree_sea_level(sea, range) : -(double)INFINITY;
    float shore = (float)fmax((palette->sea - range.low) / (range.high - range.low), 0);
    segment last = {0};
    for (int i = 0; i < SCREE_SHADES; i++)
        palette->colours[i] = colour_at(name, (float)i / (SCREE_SHADES - 1), shore, &last);
    palette->colours[SCREE_SHADES] = name == SCREE_GREY ? 0 : SCREE_VOID_COLOUR;
}

void scree_palette_apply(const scree_palette *palette, const float *samples, int64_t count, uint32_t *pixels)
{
    uint16_t shades[1024];
    for (int64_t done = 0; done < count; done += (int64_t)SCREE_COUNT(shades)) {
        int64_t some = scree_min(count - done, SCREE_COUNT(shades));
        scree_kernels_get()->quantise(samples + done, some, palette->range, SCREE_SHADES - 1, SCREE_SHADES, shades);
        for (int64_t i = 0; i < some; i++)
            pixels[done + i] = palette->colours[shades[i]];
    }
}
