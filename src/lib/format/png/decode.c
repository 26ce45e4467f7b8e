/* Reading PNG, through libpng: as a picture, as heights, or for the profile that it carries. */

#include "format/png/png.h"

#include "core/arena.h"
#include "core/picture_scale.h"
#include "format/support/reader.h"

#include <math.h>
#include <png.h>
#include <string.h>
#include <sys/stat.h>

enum { BEST_RATIO = 1100 }; /* deflate cannot pack more than 1032 bytes into one */

enum { MAX_TEXTS = 64, LONGEST_TEXT = 2 << 20 }; /* libpng would keep a thousand, and inflate each to 8 MB */

/* One file being read. libpng reports an error by jumping out, so all that must be released is here. */
typedef struct reading {
    FILE *file;
    const char *name;
    scree_error *error;
    png_structp png;
    png_infop info;
    bool wants_text; /* then a damaged text chunk is an error, and those after the pixels are read too */
    int64_t width, height;
    scree_arena arena;
    void *result;
    scree_buffer *description; /* of heights */
} reading;

static void give_up(png_structp png, png_const_charp message)
{
    const reading *r = png_get_error_ptr(png);
    if (feof(r->file))
        scree_fail(r->error, "%s: the PNG ends too soon; it is truncated", r->name);
    else
        scree_fail(r->error, "%s: the PNG is damaged (%s)", r->name, message);
    png_longjmp(png, 1);
}

static void keep_quiet(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static bool read_head(reading *r)
{
    png_init_io(r->png, r->file);
    png_set_user_limits(r->png, SCREE_LONGEST_SIDE, SCREE_LONGEST_SIDE);
    png_set_chunk_cache_max(r->png, MAX_TEXTS);
    png_set_chunk_malloc_max(r->png, LONGEST_TEXT);
    if (r->wants_text)
        png_set_crc_action(r->png, PNG_CRC_DEFAULT, PNG_CRC_ERROR_QUIT);
    png_read_info(r->png, r->info);
    r->width = png_get_image_width(r->png, r->info);
    r->height = png_get_image_height(r->png, r->info);
    struct stat status;
    int64_t bytes = (int64_t)png_get_rowbytes(r->png, r->info) * r->height;
    if (fstat(fileno(r->file), &status) == 0 && S_ISREG(status.st_mode) && bytes / BEST_RATIO > status.st_size)
        return scree_fail(r->error, "%s: its header claims %lldx%lld pixels, more than the file can hold", r->name,
                          (long long)r->width, (long long)r->height);
    return true;
}

static bool guarded(reading *r, bool (*body)(reading *))
{
    if (setjmp(png_jmpbuf(r->png)))
        return false;
    return read_head(r) && body(r);
}

static bool read_png(reading *r, bool (*body)(reading *))
{
    r->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, r, give_up, keep_quiet);
    r->info = png_create_info_struct(r->png);
    bool read = (r->info || scree_no_memory(r->error)) && guarded(r, body);
    png_destroy_read_struct(&r->png, &r->info, NULL);
    scree_arena_free(&r->arena);
    return read;
}

/* Gives each row to `take`, if there is one, from the top, after the transformations that have been asked for. */
static bool read_rows(reading *r, void (*take)(reading *, int64_t y, const void *row))
{
    int passes = png_set_interlace_handling(r->png);
    png_read_update_info(r->png, r->info);
    size_t size = png_get_rowbytes(r->png, r->info);
    png_bytep rows = scree_arena_raw(&r->arena, passes > 1 ? r->height : 1, size);
    if (!rows)
        return scree_no_memory(r->error);
    for (int pass = 1; pass <= passes; pass++)
        for (int64_t y = 0; y < r->height; y++) {
            png_bytep row = rows + (passes > 1 ? (size_t)y * size : 0);
            png_read_row(r->png, row, NULL);
            if (take && pass == passes)
                take(r, y, row);
        }
    png_read_end(r->png, r->wants_text ? r->info : NULL);
    return true;
}

typedef struct {
    int64_t box_width, box_height;
    scree_scaler scaler;
} picture_reading;

static void take_pixels(reading *r, int64_t y, const void *row)
{
    (void)y;
    scree_scaler_add(&((picture_reading *)r->result)->scaler, row);
}

static bool read_pixels(reading *r)
{
    picture_reading *p = r->result;
    int64_t width = r->width, height = r->height;
    scree_fit_size(&width, &height, p->box_width, p->box_height);
    png_set_expand(r->png);
    png_set_scale_16(r->png);
    png_set_strip_alpha(r->png);
    png_set_gray_to_rgb(r->png);
    png_set_bgr(r->png);
    png_set_filler(r->png, 0, PNG_FILLER_AFTER);
    return scree_scaler_start(&p->scaler, r->width, r->height, width, height, r->error) && read_rows(r, take_pixels);
}

scree_picture *scree_png_picture(FILE *file, const char *name, int64_t box_width, int64_t box_height,
                                 scree_error *error)
{
    picture_reading p = {box_width, box_height};
    reading r = {.file = file, .name = name, .error = error, .result = &p};
    bool read = read_png(&r, read_pixels);
    scree_picture *picture = scree_scaler_finish(&p.scaler);
    if (!read)
        scree_picture_free(picture);
    return read ? picture : NULL;
}

/* The text of the chunk with this keyword, or NULL. */
static const char *find_text(const reading *r, const char *keyword)
{
    png_textp texts;
    for (int i = png_get_text(r->png, r->info, &texts, NULL); i-- > 0;)
        if (strcmp(texts[i].key, keyword) == 0)
            return texts[i].text;
    return NULL;
}

/* Colour is taken as its luminance by Rec. 709's weights, which sum to exactly one so that greys stay as they are. */
static void take_heights(reading *r, int64_t y, const void *row)
{
    const scree_source *source = r->result;
    int channels = png_get_channels(r->png, r->info), size = source->type.size;
    const uint8_t *at = row;
    for (int64_t x = 0; x < r->width; x++, at += channels * size) {
        int64_t levels[3];
        for (int i = 0; i < 3; i++) {
            const uint8_t *channel = channels > 2 ? at + i * size : at; /* a grey pixel has one for all three */
            levels[i] = size == 2 ? png_get_uint_16(channel) : *channel;
        }
        double height = (double)(2126 * levels[0] + 7152 * levels[1] + 722 * levels[2]) / 10000;
        source->samples[y * r->width + x] = height == source->void_value ? NAN : (float)height;
    }
}

/* Heights are data: no gamma, scaling or transparency is applied. */
static bool read_heights(reading *r)
{
    scree_source *source = r->result;
    source->type = (scree_sample_type){'u', png_get_bit_depth(r->png, r->info) == 16 ? 2 : 1, true};
    if (png_get_color_type(r->png, r->info) == PNG_COLOR_TYPE_PALETTE)
        png_set_palette_to_rgb(r->png);
    png_set_packing(r->png);
    const char *description = find_text(r, SCREE_PNG_DESCRIPTION);
    if (description)
        scree_buffer_puts(r->description, description);
    return scree_reader_shape(source, (int64_t[]){r->height, r->width}, 2, 0, r->error) &&
           scree_reader_hold(source, r->error) && read_rows(r, take_heights);
}

bool scree_png_is_next(FILE *file)
{
    return ungetc(getc(file), file) == SCREE_PNG_FIRST_BYTE;
}

bool scree_png_read_heights(scree_source *source, scree_buffer *description, scree_error *error)
{
    reading r = {
        .file = source->file, .name = source->name, .error = error, .result = source, .description = description};
    return read_png(&r, read_heights);
}

bool scree_png_holds_heights(const char *path)
{
    enum { DEPTH = 24, COLOUR = 25 }; /* the offsets of the bit depth and the colour type in the file */
    uint8_t head[COLOUR + 1];
    FILE *file = fopen(path, "rbe");
    bool heights =
        file && fread(head, sizeof head, 1, file) == 1 && head[DEPTH] == 16 && head[COLOUR] == PNG_COLOR_TYPE_GRAY;
    if (file)
        fclose(file);
    return heights;
}

/* Another program may have moved it behind the pixels. */
static bool take_profile(reading *r)
{
    if (!find_text(r, SCREE_PNG_PROFILE) && !read_rows(r, NULL))
        return false;
    const char *text = find_text(r, SCREE_PNG_PROFILE);
    if (!text)
        return scree_refuse(
            r->error, "%s carries no profile; to use it as a field, write `field: {method: file, path: ...}`", r->name);
    scree_buffer *profile = r->result;
    scree_buffer_puts(profile, text);
    return !profile->failed || scree_no_memory(r->error);
}

bool scree_png_profile(FILE *file, const char *name, scree_buffer *profile, scree_error *error)
{
    return read_png(&(reading){.file = file, .name = name, .error = error, .wants_text = true, .result = profile},
                    take_profile);
}
