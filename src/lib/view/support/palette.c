/* The colours of each palette, and the look-up from samples to pixels. */

#include "view/support/palette.h"

#include "core/colour.h"
#include "kernel/kernel.h"

#include <string.h>

/* A colour at a position from 0 to 1 in a gradient. Colours are blended in Oklab, so that equal steps between two
 * stops look equal. */
typedef struct {
    float at;
    uint32_t colour;
} stop;

/* Most values of a fractal lie near the middle of its range, so the stops are closest there. */
static const stop SEA[] = {{0, 0x0C2340}, {0.45F, 0x143B62}, {0.78F, 0x1F5C88}, {0.94F, 0x3A89A8}, {1, 0x72B8BF}};
static const stop LAND[] = {{0, 0xCFC79B},     {0.006F, 0xA9B57E}, {0.018F, 0x5F8D57}, {0.12F, 0x769B5E},
                            {0.23F, 0x9FAE70}, {0.32F, 0xBFB581},  {0.4F, 0xB29A72},   {0.49F, 0x95806C},
                            {0.57F, 0x978D89}, {0.62F, 0xBAB7B8},  {0.67F, 0xE2E5EA},  {0.8F, 0xF8F9FB},
                            {1, 0xFFFFFF}};
static const stop CLOUDS[] = {{0, 0x2558A3},    {0.36F, 0x3F7DC6}, {0.46F, 0x639BD8}, {0.53F, 0xA9C7EA},
                              {0.6F, 0xE6EEF8}, {0.68F, 0xFCFDFE}, {0.78F, 0xEFF2F6}, {1, 0xB9C2D0}};
static const stop DESERT[] = {{0, 0x45282A},     {0.25F, 0x854A38}, {0.4F, 0xB9774A},
                              {0.54F, 0xD49F64}, {0.74F, 0xEBCB96}, {1, 0xFDF6E3}};
static const stop ICE[] = {{0, 0x0A1A38},     {0.25F, 0x22497A}, {0.4F, 0x4A86B0},
                           {0.54F, 0x82B5D1}, {0.74F, 0xCDE4EE}, {1, 0xFFFFFF}};

/* The pair of stops that was used last, kept to save converting them to Oklab again. */
typedef struct {
    const stop *stops;
    scree_vec3 from, to;
} stop_pair;

static uint32_t gradient_at(const stop *stops, float at, stop_pair *last)
{
    while (stops[1].at < at)
        stops++;
    if (last->stops != stops)
        *last = (stop_pair){stops, scree_oklab_from_linear(scree_linear_from_srgb(stops[0].colour)),
                            scree_oklab_from_linear(scree_linear_from_srgb(stops[1].colour))};
    float share = (at - stops[0].at) / (stops[1].at - stops[0].at);
    return scree_srgb_from_linear(scree_linear_from_oklab(scree_mix_vec3(last->from, last->to, share)));
}

/* A helix in Oklab from indigo through red to pale yellow. Its lightness rises evenly, and so its steps are equal. */
static uint32_t ember(float at)
{
    double turn = 0.68 + 0.69 * (double)at;
    scree_vec3 lab = {0.19F + 0.76F * at, (float)(0.055 + 0.095 * scree_cos(turn)),
                      (float)(0.012 + 0.095 * scree_sin(turn))};
    return scree_srgb_from_linear(scree_linear_from_oklab(lab));
}

/* `shore` is the share of the range that lies under the sea. Land with no sea has no beach. */
static uint32_t terrain(float at, float shore, stop_pair *last)
{
    if (at < shore)
        return gradient_at(SEA, at / shore, last);
    if (shore <= 0)
        return gradient_at(LAND, 0.02F + 0.82F * at * sqrtf(at), last);
    return gradient_at(LAND, scree_clampf((at - shore) / (1 - shore), 0, 1), last);
}

static uint32_t colour_at(scree_palette_name name, float at, float shore, stop_pair *last)
{
    switch (name) {
    case SCREE_TERRAIN:
        return terrain(at, shore, last);
    case SCREE_CLOUDS:
        return gradient_at(CLOUDS, at, last);
    case SCREE_EMBER:
        return ember(at);
    case SCREE_DESERT:
        return gradient_at(DESERT, at, last);
    case SCREE_ICE:
        return gradient_at(ICE, at, last);
    case SCREE_GREY:
        break;
    }
    return (uint32_t)lroundf(255 * at) * 0x010101; /* the same level in all three channels */
}

/* Each thread keeps the last table that it made. Every point of a sweep needs the same one, and making it takes
 * longer than making a small field. */
static const uint32_t *cached_colours(scree_palette_name name, float shore)
{
    static _Thread_local struct {
        bool made;
        scree_palette_name name;
        float shore;
        uint32_t colours[SCREE_SHADES + 1];
    } cached;
    if (cached.made && cached.name == name && cached.shore == shore)
        return cached.colours;
    stop_pair last = {0};
    for (int i = 0; i < SCREE_SHADES; i++)
        cached.colours[i] = colour_at(name, (float)i / (SCREE_SHADES - 1), shore, &last);
    cached.colours[SCREE_SHADES] = name == SCREE_GREY ? 0 : SCREE_VOID_COLOUR;
    cached.made = true;
    cached.name = name;
    cached.shore = shore;
    return cached.colours;
}

void scree_palette_make(scree_palette *palette, scree_palette_name name, scree_range range, scree_reals sea)
{
    palette->range = range;
    palette->sea = name == SCREE_TERRAIN ? scree_sea_level(sea, range) : -(double)INFINITY;
    float shore = (float)fmax((palette->sea - range.low) / (range.high - range.low), 0);
    memcpy(palette->colours, cached_colours(name, shore), sizeof palette->colours);
}

void scree_palette_apply(const scree_palette *palette, const float *samples, int64_t count, uint32_t *pixels)
{
    uint16_t shades[1024];
    for (int64_t done = 0; done < count; done += (int64_t)SCREE_COUNT(shades)) {
        int64_t chunk = scree_min(count - done, SCREE_COUNT(shades));
        scree_kernels_get()->quantise(samples + done, chunk, palette->range, SCREE_SHADES - 1, SCREE_SHADES, shades);
        for (int64_t i = 0; i < chunk; i++)
            pixels[done + i] = palette->colours[shades[i]];
    }
}
