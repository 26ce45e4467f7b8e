/* PNG. libpng reads files and writes their heads. It compresses on one thread, so the image data is made here: each
 * band of rows is filtered and deflated alone, into an IDAT chunk of its own. */

#ifndef SCREE_FORMAT_PNG_PNG_H
#define SCREE_FORMAT_PNG_PNG_H

#include "format/encoder.h"

#include <stdio.h>

/* The keyword of the text chunk that holds a picture's profile. */
#define SCREE_PNG_PROFILE "scree profile"

void scree_png_head(const scree_layout *layout, scree_buffer *head);
bool scree_png_band(const scree_layout *layout, scree_patch band, scree_piece *piece);
void scree_png_tail(uint32_t adler, scree_buffer *tail);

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

/* Whether a file is in 16-bit grey, as heights are and pictures are not. */
bool scree_png_holds_heights(const char *path);

/* Appends the profile that a PNG carries, and refuses one that has none. */
bool scree_png_profile(FILE *file, const char *name, scree_buffer *profile, scree_error *error);

#endif
