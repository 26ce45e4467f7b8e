/* Heights as a 16-bit grey PNG, whose levels span the field's range. Any PNG is read as the levels that it stores, so
 * the description in its text chunk is that of the levels: the range from 0 to 65535 stands as tall as the field's. */

#include "format/png/png.h"
#include "format/support/description_text.h"
#include "kernel/kernel.h"

#include <inttypes.h>

static const scree_param params[] = {SCREE_LAYER_KEY, SCREE_FIRST_ROW_KEY, {0}};

static scree_layout layout_of_levels(const scree_layout *layout)
{
    scree_layout levels = *layout;
    scree_description *field = &levels.field;
    field->depth = field->frames = 1;
    field->wraps &= SCREE_WRAPS_X | SCREE_WRAPS_Y;
    if (scree_range_is_usable(layout->levels_range)) {
        field->range = layout->levels_range;
    } else {
        field->range = (scree_range){0, UINT16_MAX};
        field->unit[0] = '\0';
    }
    if (scree_layout_options(layout).first_row == SCREE_FROM_SOUTH)
        field->georeference.has_origin = false; /* the first sample is not the one that the origin refers to */
    return levels;
}

static void head(const scree_layout *layout, scree_buffer *bytes)
{
    const scree_layout levels = layout_of_levels(layout);
    scree_buffer line = {0};
    scree_description_line(&levels, &line);
    scree_buffer_printf(&line, " size=%" PRId64 ",%" PRId64, layout->field.width, layout->field.height);
    scree_png_head(layout, SCREE_PNG_GREY_16, line.data, bytes);
    bytes->failed |= line.failed;
    scree_buffer_free(&line);
}

static void pack_row(const scree_layout *layout, scree_patch band, int64_t y, void *scratch, uint8_t *bytes)
{
    const scree_kernels *kernels = scree_kernels_get();
    kernels->quantise(scree_patch_row(band, y), band.width, layout->field.range, UINT16_MAX, 0, scratch);
    kernels->pack_levels(scratch, band.width, bytes);
}

static void band(const scree_layout *layout, scree_patch samples, scree_encoded_band *encoded)
{
    scree_png_band(layout, SCREE_PNG_GREY_16, pack_row, samples, encoded);
}

/* An image editor keeps the text of a file that it crops, scales or reduces to 8 bits. */
static bool describes(const char *line, const scree_source *source)
{
    double width, height;
    return scree_parse_pair(scree_line_value(line, "size").text, &width, &height) &&
           width == (double)source->description.width && height == (double)source->description.height &&
           source->type.size == sizeof(uint16_t);
}

static bool take_description(scree_source *source, const char *line, scree_error *error)
{
    if (!scree_check_line_version(line, source->name, error))
        return false;
    if (!describes(line, source)) {
        scree_source_warn(source,
                          "%s has changed in size or bit depth since scree wrote it, so its description is ignored",
                          source->name);
        return true;
    }
    scree_read_description(source, scree_line_value, line);
    source->products = (scree_source_products){0}; /* a PNG has none, whatever its text says */
    return true;
}

static bool open_png(scree_source *source, const scree_read_options *options, scree_error *error)
{
    (void)options;
    scree_buffer line = {0};
    bool opened = scree_png_read_heights(source, &line, error);
    if (opened && scree_png_is_next(source->file))
        opened = scree_source_fail(source, error, "it holds several PNGs; send frames as .npy");
    if (opened && line.size)
        opened = take_description(source, line.data, error);
    scree_buffer_free(&line);
    return opened;
}

static scree_confidence recognise(const scree_file_clues *clues)
{
    return clues->first_byte == SCREE_PNG_FIRST_BYTE ? SCREE_MINE_BY_SIGNATURE : SCREE_NOT_MINE;
}

const scree_format scree_png16_format = {
    .name = "png16",
    .help = "16-bit grey heights, as height.png",
    .table = {params, sizeof(scree_write_options)},
    .content = SCREE_WRITES_SAMPLES,
    .stem = "height",
    .has_16_bit_levels = true,
    .is_read_back = true,
    .head = head,
    .band = band,
    SCREE_PNG_MEMBERS,
    .reads = "PNG",
    .header_endings = "png",
    .recognise = recognise,
    .open = open_png,
};
