#include "format/encoder.h"

#include "format/mesh.h"
#include "format/npy.h"
#include "format/png/png.h"
#include "kernel/kernel.h"

#include <zlib.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "samples are written as they lie in memory");

static void add_levels(const scree_layout *layout, scree_patch band, scree_buffer *out)
{
    int64_t count = band.width * band.height;
    uint16_t *levels = scree_buffer_extend(out, (size_t)count * sizeof *levels);
    if (levels)
        scree_kernels_get()->quantise(band.samples, count, layout->shape.range, UINT16_MAX, 0, levels);
}

bool scree_piece_make(scree_piece *piece, const scree_layout *layout, scree_patch band)
{
    scree_buffer *out = &piece->room[0];
    for (size_t i = 0; i < SCREE_COUNT(piece->room); i++)
        scree_buffer_cut(&piece->room[i], 0);

    bool as_it_is = layout->encoding == SCREE_RAW || layout->encoding == SCREE_NPY;
    if (scree_encoding_is_png(layout->encoding))
        out->failed |= !scree_png_band(layout, band, piece);
    else if (layout->encoding == SCREE_R16)
        add_levels(layout, band, out);
    else if (!as_it_is)
        (layout->encoding == SCREE_OBJ ? scree_obj_band : scree_stl_band)(layout, band, out);
    piece->bytes = as_it_is ? (const void *)band.samples : scree_buffer_text(out);
    piece->checksum =
        scree_checksum_of(piece->bytes, as_it_is ? (size_t)(band.width * band.height) * sizeof(float) : out->size);
    return !out->failed;
}

void scree_piece_free(scree_piece *piece)
{
    for (size_t i = 0; i < SCREE_COUNT(piece->room); i++)
        scree_buffer_free(&piece->room[i]);
}

void scree_layout_head(const scree_layout *layout, scree_buffer *head)
{
    if (scree_encoding_is_png(layout->encoding))
        scree_png_head(layout, head);
    else if (layout->encoding == SCREE_NPY)
        scree_npy_head(layout, head);
    else if (layout->encoding == SCREE_OBJ)
        scree_obj_head(head);
    else if (layout->encoding == SCREE_STL)
        scree_stl_head(layout, head);
}

bool scree_encoder_start(scree_encoder *encoder, scree_error *error)
{
    scree_buffer head = {0};
    scree_layout_head(&encoder->layout, &head);
    encoder->adler = 1;
    bool written = scree_file_writer_add(encoder->output, &head, error);
    scree_buffer_free(&head);
    return written;
}

bool scree_encoder_add(scree_encoder *encoder, const scree_piece *piece, scree_error *error)
{
    if (scree_encoding_is_png(encoder->layout.encoding))
        encoder->adler = (uint32_t)adler32_combine(encoder->adler, piece->adler, piece->filtered);
    return scree_file_writer_put(encoder->output, piece->bytes, piece->checksum, error);
}

bool scree_encoder_finish(scree_encoder *encoder, scree_error *error)
{
    scree_buffer tail = {0};
    if (scree_encoding_is_png(encoder->layout.encoding))
        scree_png_tail(encoder->adler, &tail);
    bool written = scree_file_writer_add(encoder->output, &tail, error);
    scree_buffer_free(&tail);
    return written;
}

bool scree_encoder_rows(scree_encoder *encoder, const void *items, int64_t rows, scree_error *error)
{
    const scree_layout *layout = &encoder->layout;
    scree_piece piece = {0};
    int64_t width = layout->shape.width, band = scree_band_rows(width);
    scree_patch all = scree_patch_of((scree_window){0, 0, width, rows}, 0, (float *)(uintptr_t)items); /* only read */
    bool written = true;
    for (int64_t row = 0; written && row < rows; row += band) {
        written = (scree_piece_make(&piece, layout, scree_patch_rows(all, row, band)) || scree_no_memory(error)) &&
                  scree_encoder_add(encoder, &piece, error);
    }
    scree_piece_free(&piece);
    return written;
}

bool scree_encode_picture(const scree_picture *picture, const char *profile, scree_file_writer *output,
                          scree_error *error)
{
    scree_encoder encoder = {{SCREE_PNG, {picture->width, picture->height, 1, 1}, .profile = profile}, output};
    return scree_encoder_start(&encoder, error) &&
           scree_encoder_rows(&encoder, picture->pixels, picture->height, error) &&
           scree_encoder_finish(&encoder, error);
}
