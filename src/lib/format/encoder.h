/* Fields and pictures to the bytes of a file. A file is a head, a piece for each band of rows, and a tail. Pieces do
 * not depend on each other, so they can be made on any threads as long as they are written in order. */

#ifndef SCREE_FORMAT_ENCODER_H
#define SCREE_FORMAT_ENCODER_H

#include "core/field.h"
#include "format/support/file_writer.h"

/* SCREE_PNG takes pixels, and the others take samples. */
typedef enum {
    SCREE_PNG,
    SCREE_PNG16,
    SCREE_R16,
    SCREE_RAW,
    SCREE_NPY,
    SCREE_NORMALS,
    SCREE_OBJ,
    SCREE_STL
} scree_encoding;

static inline bool scree_encoding_is_png(scree_encoding encoding)
{
    return encoding == SCREE_PNG || encoding == SCREE_PNG16 || encoding == SCREE_NORMALS;
}

/* The samples that it needs around a band. */
static inline int64_t scree_encoding_margin(scree_encoding encoding)
{
    return encoding >= SCREE_NORMALS;
}

typedef struct scree_layout {
    scree_encoding encoding;
    scree_field shape;   /* with no samples */
    bool sequence;       /* an array has an axis for its frames, even if there is one */
    bool annotated;      /* an array says what its axes, range and rise are, as it does in a pipe */
    bool grey;           /* a picture needs one channel */
    bool flipped;        /* the file begins with the south row: whoever makes the bands sees to that */
    bool green_down;     /* in a normal map */
    double width, base;  /* of a mesh, in its own units */
    const char *profile; /* text for a PNG to carry, or NULL */
} scree_layout;

/* It starts as {0}, and can be reused. */
typedef struct scree_piece {
    const void *bytes; /* which may be the band's own */
    scree_checksum checksum;
    uint32_t adler; /* of a PNG's filtered rows, and how long they are */
    int64_t filtered;
    scree_buffer room[3];
} scree_piece;

/* The band's y is its first row in the file. Its rows follow each other with no gap, unless they have a margin. Pixels
 * are the same size as samples, and stand in their place. Returns false only when memory is short. */
bool scree_piece_make(scree_piece *piece, const scree_layout *layout, scree_patch band);
void scree_piece_free(scree_piece *piece);

typedef struct scree_encoder {
    scree_layout layout;
    scree_file_writer *output;
    uint32_t adler;
} scree_encoder;

void scree_layout_head(const scree_layout *layout, scree_buffer *head);

/* Writes the head, a piece, and the tail. */
bool scree_encoder_start(scree_encoder *encoder, scree_error *error);
bool scree_encoder_add(scree_encoder *encoder, const scree_piece *piece, scree_error *error);
bool scree_encoder_finish(scree_encoder *encoder, scree_error *error);

/* Makes and adds the pieces of some rows of samples or pixels, on the calling thread. */
bool scree_encoder_rows(scree_encoder *encoder, const void *items, int64_t rows, scree_error *error);

/* A whole PNG of a picture in memory. `profile` may be NULL. */
bool scree_encode_picture(const scree_picture *picture, const char *profile, scree_file_writer *output,
                          scree_error *error);

#endif
