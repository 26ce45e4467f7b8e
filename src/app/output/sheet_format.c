/* The `sheet` output: the pictures of a sequence or a sweep in a labelled grid. */

#include "core/parallel.h"
#include "format/png/png.h"
#include "output/draw/sheet.h"
#include "output/multi_image.h"

enum {
    USUAL_WIDTH = 2048, /* of the sheet, in pixels */
    MAX_WIDTH = 16384,
    MIN_CELL_WIDTH = 128,
    MAX_GROUP_IN_A_ROW = 8,
};

typedef struct {
    scree_write_options common;
    int64_t columns, width, limit;
} options;

static const scree_param params[] = {
    {SCREE_PARAM(options, columns), .initial = "auto", .words = "auto", .min = 1, .max = 128,
     .help = "pictures in a row"},
    {SCREE_PARAM(options, width), .initial = "auto", .words = "auto", .min = 16, .max = 4096,
     .help = "of each picture, in pixels"},
    {SCREE_PARAM(options, limit), .initial = "100", .min = 1, .max = 10000,
     .help = "the most pictures to show; of more, an even spread is taken"},
    {0},
};

static sheet lay_out(const scree_layout *layout, const scree_image_list *pictures)
{
    const options *o = layout->options;
    const int64_t picture_width = layout->field.width, picture_height = layout->field.height;
    sheet s = {scree_min(pictures->count, o->limit), o->columns, o->width, .profile = layout->profile};
    const bool group_to_a_row =
        s.count == pictures->count && pictures->period > 1 && pictures->period <= MAX_GROUP_IN_A_ROW;
    if (s.columns == SCREE_WORD)
        s.columns = group_to_a_row ? pictures->period : sheet_columns(s.count);
    s.columns = scree_min(s.columns, s.count);
    if (s.width == SCREE_WORD)
        s.width = scree_max(MIN_CELL_WIDTH, scree_min(picture_width, USUAL_WIDTH / s.columns));
    s.width = scree_min(s.width, MAX_WIDTH / s.columns);
    s.height = scree_clamp_int(s.width * picture_height / picture_width, 1, 2 * s.width);
    return s;
}

static bool add_image(sheet *s, listed_image *image, scree_error *error)
{
    scree_picture *picture = NULL;
    if (image->file) {
        picture = scree_png_picture(image->file, scree_buffer_text(&image->name), s->width, s->height, error);
        if (!picture)
            return false;
    }
    const bool added = sheet_add(s, picture, scree_buffer_text(&image->label), error);
    scree_picture_free(picture);
    return added;
}

static bool add_cell(sheet *s, const scree_image_list *pictures, int64_t index, scree_error *error)
{
    listed_image image = {0};
    bool added = pictures->open(pictures->context, index, &image, error);
    if (image.label.size == 0 && pictures->count > 1)
        scree_buffer_printf(&image.label, "frame %lld", (long long)index);
    added = added && add_image(s, &image, error);
    listed_image_close(&image);
    return added;
}

static bool write_pictures(const scree_layout *layout, const scree_image_list *pictures, scree_file_writer *out,
                           const scree_host *host, scree_error *error)
{
    sheet s = lay_out(layout, pictures);
    bool written = sheet_start(&s, out, error);
    for (int64_t i = 0; written && i < s.count; i++)
        written = scree_check_cancel(host, error) && add_cell(&s, pictures, i * pictures->count / s.count, error);
    sheet_free(&s);
    return written;
}

const scree_format sheet_format = {
    .name = "sheet",
    .help = "the pictures of a sequence or a sweep in a labelled grid, as sheet.png",
    .table = {params, sizeof(options)},
    .content = SCREE_WRITES_PICTURES,
    .stem = "sheet",
    .ending = "png",
    .carries_profile = true,
    .is_overview = true,
    .bytes_each = SCREE_PNG_BYTES_EACH,
    .size_is_guess = true,
    .most_items = (double)USUAL_WIDTH * USUAL_WIDTH,
    .write_pictures = write_pictures,
};
