/* PNG. libpng reads files and writes their heads. It compresses on one thread, so the image data is made here: each
 * band of rows is filtered and deflated alone, into an IDAT chunk of its own. */

#ifndef SCREE_FORMAT_PNG_PNG_H
#define SCREE_FORMAT_PNG_PNG_H

#include "format/format.h"
#include "format/source.h"

#include <stdio.h>

/* The keywords of the text chunks that hold a picture's profile, and the description of a field of heights. */
#define SCREE_PNG_PROFILE "scree profile"
#define SCREE_PNG_DESCRIPTION "scree field"

enum { SCREE_PNG_FIRST_BYTE = 0x89 };

/* How a pixel is stored. The value is its size in bytes. */
typedef enum { SCREE_PNG_GREY = 1, SCREE_PNG_GREY_16 = 2, SCREE_PNG_COLOUR = 3 } scree_png_pixel;

/* Stores row `y` of a band as a PNG's bytes. `scratch` has room for four bytes a pixel. */
typedef void scree_png_packer(const scree_layout *layout, scree_patch band, int64_t y, void *scratch, uint8_t *bytes);

/* What a format's `head` and `band` call. `description` is a line for the file to carry, or NULL. */
void scree_png_head(const scree_layout *layout, scree_png_pixel pixel, const char *description, scree_buffer *head);
void scree_png_band(const scree_layout *layout, scree_png_pixel pixel, scree_png_packer *pack, scree_patch band,
                    scree_encoded_band *encoded);

uint32_t scree_png_join(uint32_t adler, const scree_encoded_band *encoded);
void scree_png_tail(uint32_t adler, scree_buffer *tail);

/* What a compressed pixel or height usually takes. */
#define SCREE_PNG_BYTES_EACH 1.5

/* The members that are the same in the descriptor of every format that is a PNG. Adler-32 starts from 1. */
#define SCREE_PNG_MEMBERS \
    .ending = "png", .carries_profile = true, .bytes_each = SCREE_PNG_BYTES_EACH, .size_is_guess = true, \
    .inner_checksum_start = 1, .join = scree_png_join, .tail = scree_png_tail

/* Appends the chunk that holds a profile, unless that is NULL or empty. */
void scree_png_add_profile(const char *profile, scree_buffer *out);

/* A chunk is begun, its data is appended, and it is ended with the offset that beginning it returned. */
size_t scree_chunk_begin(scree_buffer *out, const char *type);
void scree_chunk_end(scree_buffer *out, size_t begun);
void scree_put_be32(scree_buffer *out, uint32_t value);

/* Whether the next byte, which is left unread, is the one that every PNG begins with. */
bool scree_png_is_next(FILE *file);

/* Reads one PNG as a picture, and leaves `file` just after it. It is scaled to fit the box as it is read.
 * The caller frees it. */
scree_picture *scree_png_picture(FILE *file, const char *name, int64_t box_width, int64_t box_height,
                                 scree_error *error);

/* Loads one PNG into a source as heights, and appends its description, if it carries one, to `description`. */
bool scree_png_read_heights(scree_source *source, scree_buffer *description, scree_error *error);

/* Whether a file is in 16-bit grey, as heights are and pictures are not. */
bool scree_png_holds_heights(const char *path);

/* Appends the profile that a PNG carries, and refuses one that has none. */
bool scree_png_profile(FILE *file, const char *name, scree_buffer *profile, scree_error *error);

#endif
