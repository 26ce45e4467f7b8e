/* Writing PNG. */

#include "format/png/png.h"

#include "kernel/kernel.h"

#include <png.h>
#include <string.h>
#include <zlib.h>

enum { LENGTH_BYTES = 4, TYPE_BYTES = 4 }; /* which come before a chunk's data */

void scree_put_be32(scree_buffer *out, uint32_t value)
{
    png_bytep room = scree_buffer_extend(out, 4);
    if (room)
        png_save_uint_32(room, value);
}

size_t scree_chunk_begin(scree_buffer *out, const char *type)
{
    size_t begun = out->size;
    scree_put_be32(out, 0);
    scree_buffer_add(out, type, TYPE_BYTES);
    return begun;
}

void scree_chunk_end(scree_buffer *out, size_t begun)
{
    if (out->failed)
        return;
    png_save_uint_32((png_bytep)out->data + begun, (png_uint_32)(out->size - begun - LENGTH_BYTES - TYPE_BYTES));
    scree_put_be32(out, scree_checksum_of(out->data + begun + LENGTH_BYTES, out->size - begun - LENGTH_BYTES).crc);
}

static void to_buffer(png_structp png, png_bytep bytes, size_t size)
{
    scree_buffer_add(png_get_io_ptr(png), bytes, size);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static void give_up(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

/* Heights are data, and pictures are sRGB as every viewer assumes, so there is no gamma or colour chunk. */
static bool write_info(png_structp png, png_infop info, const scree_layout *layout, scree_png_pixel pixel,
                       scree_buffer *head)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_write_fn(png, head, to_buffer, flush_nothing);
    png_set_user_limits(png, SCREE_LONGEST_SIDE, SCREE_LONGEST_SIDE);
    png_set_IHDR(png, info, (png_uint_32)layout->field.width, (png_uint_32)layout->field.height,
                 pixel == SCREE_PNG_GREY_16 ? 16 : 8,
                 pixel == SCREE_PNG_COLOUR ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    png_write_info(png, info);
    return true;
}

static void add_text(const char *keyword, const char *text, scree_buffer *out)
{
    if (!text || !*text)
        return;
    size_t chunk = scree_chunk_begin(out, "iTXt");
    scree_buffer_puts(out, keyword);
    scree_buffer_add(out, "\0\0\0\0\0", 5); /* not compressed, and in no stated language */
    scree_buffer_puts(out, text);
    scree_chunk_end(out, chunk);
}

void scree_png_add_profile(const char *profile, scree_buffer *out)
{
    add_text(SCREE_PNG_PROFILE, profile, out);
}

void scree_png_head(const scree_layout *layout, scree_png_pixel pixel, const char *description, scree_buffer *head)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png_create_info_struct(png);
    head->failed |= !info || !write_info(png, info, layout, pixel, head);
    png_destroy_write_struct(&png, &info);

    scree_png_add_profile(layout->profile, head);
    add_text(SCREE_PNG_DESCRIPTION, description, head);
    size_t data = scree_chunk_begin(head, "IDAT");
    scree_buffer_add(head, "\x78\x01", 2); /* zlib's header */
    scree_chunk_end(head, data);
}

/* Each row is stored as its difference from the row above. A band's first row takes the pixel to the left instead, so
 * that it needs nothing from the band before. `above` is NULL for that row. */
static void filter_row(const uint8_t *row, const uint8_t *above, int64_t size, int64_t pixel, uint8_t *filtered)
{
    const scree_kernels *kernels = scree_kernels_get();
    *filtered++ = above ? PNG_FILTER_VALUE_UP : PNG_FILTER_VALUE_SUB;
    if (above) {
        kernels->subtract(row, above, size, filtered);
    } else {
        memcpy(filtered, row, (size_t)pixel);
        kernels->subtract(row + pixel, row, size - pixel, filtered + pixel);
    }
}

void scree_png_band(const scree_layout *layout, scree_png_pixel pixel, scree_png_packer *pack, scree_patch band,
                    scree_encoded_band *encoded)
{
    /* One block holds the packer's scratch, two packed rows that take turns, and all the filtered rows. */
    const int64_t row_size = band.width * pixel, row_pitch = (row_size + 1) / 2 * 2;
    const int64_t scratch_size = band.width * (int64_t)sizeof(uint32_t), filtered_size = band.height * (row_size + 1);
    uint8_t *scratch =
        scree_buffer_extend(&encoded->scratch[0], (size_t)(scratch_size + 2 * row_pitch + filtered_size));
    if (!scratch) {
        encoded->bytes.failed = true;
        return;
    }
    uint8_t *packed = scratch + scratch_size, *filtered = packed + 2 * row_pitch;

    const uint8_t *above = NULL;
    for (int64_t y = 0; y < band.height; y++) {
        uint8_t *row = packed + y % 2 * row_pitch;
        pack(layout, band, y, scratch, row);
        filter_row(row, above, row_size, pixel, filtered + y * (row_size + 1));
        above = row;
    }
    size_t chunk = scree_chunk_begin(&encoded->bytes, "IDAT");
    encoded->inner_bytes = filtered_size;
    encoded->inner_checksum = scree_deflate(filtered, (size_t)filtered_size, &encoded->bytes, &encoded->scratch[1]);
    scree_chunk_end(&encoded->bytes, chunk);
}

uint32_t scree_png_join(uint32_t adler, const scree_encoded_band *encoded)
{
    return (uint32_t)adler32_combine(adler, encoded->inner_checksum, encoded->inner_bytes);
}

void scree_png_tail(uint32_t adler, scree_buffer *tail)
{
    size_t data = scree_chunk_begin(tail, "IDAT");
    scree_buffer_add(tail, "\x03\x00", 2); /* the last block, empty */
    scree_put_be32(tail, adler);
    scree_chunk_end(tail, data);
    scree_chunk_end(tail, scree_chunk_begin(tail, "IEND"));
}
