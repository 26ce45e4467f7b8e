/* The view's picture as a PNG. */

#include "format/png/png.h"
#include "kernel/kernel.h"

static scree_png_pixel pixel_of(const scree_layout *layout)
{
    return layout->grey ? SCREE_PNG_GREY : SCREE_PNG_COLOUR;
}

static void head(const scree_layout *layout, scree_buffer *bytes)
{
    scree_png_head(layout, pixel_of(layout), NULL, bytes);
}

static void pack_row(const scree_layout *layout, scree_patch band, int64_t y, void *scratch, uint8_t *bytes)
{
    (void)scratch;
    const void *pixels = scree_patch_row(band, y);
    scree_kernels_get()->pack_pixels(pixels, band.width, layout->grey, bytes);
}

static void band(const scree_layout *layout, scree_patch pixels, scree_encoded_band *encoded)
{
    scree_png_band(layout, pixel_of(layout), pack_row, pixels, encoded);
}

const scree_format scree_png_format = {
    .name = "png",
    .help = "the view, as picture.png",
    .table = {NULL, sizeof(scree_write_options)},
    .content = SCREE_WRITES_PIXELS,
    .stem = "picture",
    .head = head,
    .band = band,
    SCREE_PNG_MEMBERS,
};
