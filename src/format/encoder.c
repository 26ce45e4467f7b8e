#include "format/encoder.h"

#include "format/npy.h"
#include "format/png.h"
#include "kernel/kernel.h"

#include <zlib.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "samples are written as they lie in memory");

static bool is_png(const scree_layout *layout)
{
    return layout->encoding == SCREE_PNG || layout->encoding == SCREE_PNG16;
}

bool scree_piece_make(scree_piece *piece, const scree_layout *layout, const void *band, int64_t rows)
{
    int64_t count = rows * layout->shape.width;
    size_t size = (size_t)count * sizeof(float);
    for (size_t i = 0; i < SCREE_COUNT(piece->room); i++)
        scree_buffer_cut(&piece->room[i], 0);

    piece->bytes = band;
    if (layout->encoding == SCREE_R16) {
        size = (size_t)count * sizeof(uint16_t);
        uint16_t *levels = scree_buffer_extend(&piece->room[0], size);
        if (!levels)
            return false;
        scree_kernels_get()->quantise(band, count, layout->shape.range, UINT16_MAX, 0, levels);
        piece->bytes = levels;
    } else if (is_png(layout)) {
        if (!scree_png_band(layout, band, rows, piece))
            return false;
        piece->bytes = piece->room[0].data;
        size = piece->room[0].size;
    }
    piece->checksum = scree_checksum_of(piece->bytes, size);
    return true;
}

void scree_piece_free(scree_piece *piece)
{
    for (size_t i = 0; i < SCREE_COUNT(piece->room); i++)
        scree_buffer_free(&piece->room[i]);
}

void scree_layout_head(const scree_layout *layout, scree_buffer *head)
{
    if (is_png(layout))
        scree_png_head(layout, head);
    else if (layout->encoding == SCREE_NPY)
        scree_npy_head(layout, head);
}

bool scree_encoder_start(scree_encoder *encoder, scree_error *error)
{
    scree_buffer head = {0};
    scree_layout_head(&encoder->layout, &head);
    encoder->adler = 1;
    bool written = scree_output_add(encoder->output, &head, error);
    scree_buffer_free(&head);
    return written;
}

bool scree_encoder_add(scree_encoder *encoder, const scree_piece *piece, scree_error *error)
{
    if (is_png(&encoder->layout))
        encoder->adler = (uint32_t)adler32_combine(encoder->adler, piece->adler, piece->filtered);
    return scree_output_put(encoder->output, piece->bytes, piece->checksum, error);
}

bool scree_encoder_finish(scree_encoder *encoder, scree_error *error)
{
    scree_buffer tail = {0};
    if (is_png(&encoder->layout))
        scree_png_tail(encoder->adler, &tail);
    bool written = scree_output_add(encoder->output, &tail, error);
    scree_buffer_free(&tail);
    return written;
}

bool scree_encoder_rows(scree_encoder *encoder, const void *items, int64_t rows, scree_error *error)
{
    const scree_layout *layout = &encoder->layout;
    scree_piece piece = {0};
    int64_t width = layout->shape.width, band = scree_band_rows(width);
    bool written = true;
    for (int64_t row = 0; written && row < rows; row += band) {
        const uint32_t *from = (const uint32_t *)items + row * width; /* samples are the same size */
        written = (scree_piece_make(&piece, layout, from, scree_min(band, rows - row)) || scree_no_memory(error)) &&
                  scree_encoder_add(encoder, &piece, error);
    }
    scree_piece_free(&piece);
    return written;
}

bool scree_encode_picture(const scree_picture *picture, scree_output *output, scree_error *error)
{
    scree_encoder encoder = {{SCREE_PNG, {picture->width, picture->height, 1, 1}}, output};
    return scree_encoder_start(&encoder, error) &&
           scree_encoder_rows(&encoder, picture->pixels, picture->height, error) &&
           scree_encoder_finish(&encoder, error);
}
