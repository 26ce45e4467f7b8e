/* Writes a file of samples or pixels through its format's descriptor: the head, the bands and the tail. */

#ifndef SCREE_FORMAT_ENCODER_H
#define SCREE_FORMAT_ENCODER_H

#include "format/format.h"

/* Encodes a band, on any thread. Returns false only when memory is short. */
bool scree_encode_band(const scree_layout *layout, scree_patch band, scree_encoded_band *encoded);
void scree_encoded_band_free(scree_encoded_band *encoded);

typedef struct scree_encoder {
    scree_layout layout;
    scree_file_writer *output;
    uint32_t inner_checksum;
} scree_encoder;

/* The length of a file's head; negative when memory is short. */
int64_t scree_head_size(const scree_layout *layout);

/* Writes the head, the next band, and the tail. */
bool scree_encoder_start(scree_encoder *encoder, scree_error *error);
bool scree_encoder_add(scree_encoder *encoder, const scree_encoded_band *encoded, scree_error *error);
bool scree_encoder_finish(scree_encoder *encoder, scree_error *error);

/* Encodes and adds some rows of samples or pixels, on the calling thread. */
bool scree_encoder_rows(scree_encoder *encoder, const void *items, int64_t rows, scree_error *error);

/* An encoder for a PNG picture. `profile` may be NULL. */
scree_encoder scree_picture_encoder(int64_t width, int64_t height, const char *profile, scree_file_writer *output);

/* A whole PNG of a picture in memory. */
bool scree_encode_picture(const scree_picture *picture, const char *profile, scree_file_writer *output,
                          scree_error *error);

#endif
