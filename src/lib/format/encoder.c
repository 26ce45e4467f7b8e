#include "format/encoder.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "samples are written as they lie in memory");

bool scree_encode_band(const scree_layout *layout, scree_patch band, scree_encoded_band *encoded)
{
    if (!layout->format->band) {
        encoded->data = band.samples;
        encoded->checksum = scree_checksum_of(band.samples, (size_t)(band.width * band.height) * sizeof(float));
        return true;
    }
    scree_buffer_cut(&encoded->bytes, 0);
    for (size_t i = 0; i < SCREE_COUNT(encoded->scratch); i++)
        scree_buffer_cut(&encoded->scratch[i], 0);
    layout->format->band(layout, band, encoded);
    encoded->data = scree_buffer_text(&encoded->bytes);
    encoded->checksum = scree_checksum_of(encoded->data, encoded->bytes.size);
    return !encoded->bytes.failed;
}

void scree_encoded_band_free(scree_encoded_band *encoded)
{
    scree_buffer_free(&encoded->bytes);
    for (size_t i = 0; i < SCREE_COUNT(encoded->scratch); i++)
        scree_buffer_free(&encoded->scratch[i]);
}

static scree_buffer head_of(const scree_layout *layout)
{
    scree_buffer head = {0};
    if (layout->format->head)
        layout->format->head(layout, &head);
    return head;
}

int64_t scree_head_size(const scree_layout *layout)
{
    scree_buffer head = head_of(layout);
    const int64_t size = head.failed ? -1 : (int64_t)head.size;
    scree_buffer_free(&head);
    return size;
}

bool scree_encoder_start(scree_encoder *encoder, scree_error *error)
{
    scree_buffer head = head_of(&encoder->layout);
    encoder->inner_checksum = encoder->layout.format->inner_checksum_start;
    const bool written = scree_file_writer_add(encoder->output, &head, error);
    scree_buffer_free(&head);
    return written;
}

bool scree_encoder_add(scree_encoder *encoder, const scree_encoded_band *encoded, scree_error *error)
{
    if (encoder->layout.format->join)
        encoder->inner_checksum = encoder->layout.format->join(encoder->inner_checksum, encoded);
    return scree_file_writer_put(encoder->output, encoded->data, encoded->checksum, error);
}

bool scree_encoder_finish(scree_encoder *encoder, scree_error *error)
{
    scree_buffer tail = {0};
    if (encoder->layout.format->tail)
        encoder->layout.format->tail(encoder->inner_checksum, &tail);
    const bool written = scree_file_writer_add(encoder->output, &tail, error);
    scree_buffer_free(&tail);
    return written;
}

bool scree_encoder_rows(scree_encoder *encoder, const void *items, int64_t rows, scree_error *error)
{
    const int64_t width = encoder->layout.field.width, band_rows = scree_band_rows(width);
    float *samples = (float *)(uintptr_t)items; /* a patch has no const, but this one is only read */
    const scree_patch all = scree_patch_of((scree_window){0, 0, width, rows}, 0, samples);
    scree_encoded_band encoded = {0};
    bool written = true;
    for (int64_t row = 0; written && row < rows; row += band_rows) {
        if (scree_encode_band(&encoder->layout, scree_patch_rows(all, row, band_rows), &encoded))
            written = scree_encoder_add(encoder, &encoded, error);
        else
            written = scree_no_memory(error);
    }
    scree_encoded_band_free(&encoded);
    return written;
}

scree_encoder scree_picture_encoder(int64_t width, int64_t height, const char *profile, scree_file_writer *output)
{
    const scree_layout layout = {&scree_png_format, .field = scree_description_of_size(width, height, 1, 1),
                                 .profile = profile};
    return (scree_encoder){layout, output};
}

bool scree_encode_picture(const scree_picture *picture, const char *profile, scree_file_writer *output,
                          scree_error *error)
{
    scree_encoder encoder = scree_picture_encoder(picture->width, picture->height, profile, output);
    return scree_encoder_start(&encoder, error) &&
           scree_encoder_rows(&encoder, picture->pixels, picture->height, error) &&
           scree_encoder_finish(&encoder, error);
}
