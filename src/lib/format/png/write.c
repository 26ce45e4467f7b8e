#include "format/png/png.h"

#include "format/png/normals.h"
#include "kernel/kernel.h"

#include <png.h>
#include <string.h>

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
    scree_buffer_add(out, type, 4);
    return begun;
}

void scree_chunk_end(scree_buffer *out, size_t begun)
{
    if (out->failed)
        return;
    png_save_uint_32((png_bytep)out->data + begun, (png_uint_32)(out->size - begun - 8));
    scree_put_be32(out, scree_checksum_of(out->data + begun + 4, out->size - begun - 4).crc);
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
static bool write_info(png_structp png, png_infop info, const scree_layout *layout, scree_buffer *head)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    bool heights = layout->encoding == SCREE_PNG16;
    png_set_write_fn(png, head, to_buffer, flush_nothing);
    png_set_user_limits(png, SCREE_LONGEST_SIDE, SCREE_LONGEST_SIDE);
    png_set_IHDR(png, info, (png_uint_32)layout->shape.width, (png_uint_32)layout->shape.height, heights ? 16 : 8,
                 heights || layout->grey ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    png_write_info(png, info);
    return true;
}

void scree_png_add_profile(const char *profile, scree_buffer *out)
{
    if (!profile || !*profile)
        return;
    size_t text = scree_chunk_begin(out, "iTXt");
    scree_buffer_puts(out, SCREE_PNG_PROFILE);
    scree_buffer_add(out, "\0\0\0\0\0", 5); /* not compressed, and in no stated language */
    scree_buffer_puts(out, profile);
    scree_chunk_end(out, text);
}

void scree_png_head(const scree_layout *layout, scree_buffer *head)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png_create_info_struct(png);
    head->failed |= !info || !write_info(png, info, layout, head);
    png_destroy_write_struct(&png, &info);

    scree_png_add_profile(layout->profile, head);
    size_t data = scree_chunk_begin(head, "IDAT");
    scree_buffer_add(head, "\x78\x01", 2); /* zlib's header */
    scree_chunk_end(head, data);
}

/* `room` holds a row of pixels. */
static void pack_row(const scree_layout *layout, scree_patch band, int64_t y, void *room, uint8_t *bytes)
{
    const scree_kernels *kernels = scree_kernels_get();
    const void *items = scree_patch_row(band, y);
    if (layout->encoding == SCREE_PNG16) {
        kernels->quantise(items, band.width, layout->shape.range, UINT16_MAX, 0, room);
        kernels->pack_levels(room, band.width, bytes);
        return;
    }
    if (layout->encoding == SCREE_NORMALS)
        scree_normals_row(layout, band, y, room);
    kernels->pack_pixels(layout->encoding == SCREE_NORMALS ? room : items, band.width, layout->grey, bytes);
}

/* Each row is stored as its difference from the row above. A band's first row takes the pixel to the left instead, so
 * that it needs nothing from the band before. */
bool scree_png_band(const scree_layout *layout, scree_patch band, scree_piece *piece)
{
    const scree_kernels *kernels = scree_kernels_get();
    int64_t width = band.width, rows = band.height, pixel = layout->encoding == SCREE_PNG16 ? 2 : layout->grey ? 1 : 3;
    int64_t size = width * pixel, pitch = (size + 1) / 2 * 2;
    uint32_t *room = scree_buffer_extend(&piece->room[1], (size_t)(4 * width + 2 * pitch + rows * (size + 1)));
    if (!room)
        return false;
    uint8_t *plain = (uint8_t *)(room + width), *filtered = plain + 2 * pitch;

    for (int64_t y = 0; y < rows; y++) {
        uint8_t *row = plain + y % 2 * pitch, *to = filtered + y * (size + 1);
        pack_row(layout, band, y, room, row);
        *to++ = y ? PNG_FILTER_VALUE_UP : PNG_FILTER_VALUE_SUB;
        if (y) {
            kernels->subtract(row, plain + (y - 1) % 2 * pitch, size, to);
        } else {
            memcpy(to, row, (size_t)pixel);
            kernels->subtract(row + pixel, row, size - pixel, to + pixel);
        }
    }
    size_t chunk = scree_chunk_begin(&piece->room[0], "IDAT");
    piece->filtered = rows * (size + 1);
    piece->adler = scree_deflate(filtered, (size_t)piece->filtered, &piece->room[0], &piece->room[2]);
    scree_chunk_end(&piece->room[0], chunk);
    return !piece->room[0].failed;
}

void scree_png_tail(uint32_t adler, scree_buffer *tail)
{
    size_t data = scree_chunk_begin(tail, "IDAT");
    scree_buffer_add(tail, "\x03\x00", 2); /* the last block, empty */
    scree_put_be32(tail, adler);
    scree_chunk_end(tail, data);
    scree_chunk_end(tail, scree_chunk_begin(tail, "IEND"));
}
