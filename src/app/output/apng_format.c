/* The `apng` output: a sequence's pictures as one animated PNG. */

#include "core/parallel.h"
#include "format/png/apng.h"
#include "format/png/png.h"
#include "output/multi_image.h"

typedef struct {
    scree_write_options common;
    int64_t fps;
} options;

static const scree_param params[] = {
    {SCREE_PARAM(options, fps), .initial = "12", .min = 1, .max = 1000, .help = "frames a second"},
    {0},
};

static bool write_pictures(const scree_layout *layout, const scree_image_list *pictures, scree_file_writer *out,
                           const scree_host *host, scree_error *error)
{
    const options *o = layout->options;
    scree_apng_writer apng = {out, pictures->count, o->fps, layout->profile};
    bool written = true;
    for (int64_t i = 0; written && i < pictures->count; i++) {
        listed_image image = {0};
        written = scree_check_cancel(host, error) && pictures->open(pictures->context, i, &image, error) &&
                  scree_apng_add(&apng, image.file, scree_buffer_text(&image.name), error);
        listed_image_close(&image);
    }
    return written;
}

const scree_format apng_format = {
    .name = "apng",
    .help = "the pictures of a sequence as an animated PNG, animation.png",
    .table = {params, sizeof(options)},
    .content = SCREE_WRITES_PICTURES,
    .stem = "animation",
    .ending = "png",
    .carries_profile = true,
    .bytes_each = SCREE_PNG_BYTES_EACH,
    .size_is_guess = true,
    .write_pictures = write_pictures,
};
