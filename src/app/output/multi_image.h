/* What a format that combines many finished pictures into one file is given. */

#ifndef OUTPUT_MULTI_IMAGE_H
#define OUTPUT_MULTI_IMAGE_H

#include "format/format.h"

#include <stdio.h>

/* One PNG, open for reading. */
typedef struct listed_image {
    FILE *file; /* NULL if there is no picture */
    scree_buffer name;
    scree_buffer label; /* if it is left empty, the picture is labelled as a frame */
} listed_image;

typedef struct scree_image_list {
    int64_t count;
    int64_t period; /* if not 0, the pictures come in groups of this many, which make good rows */

    /* Fills in an image that is {0}, which the format closes. It is asked in order, and may be asked for only some. */
    bool (*open)(void *context, int64_t index, listed_image *image, scree_error *error);
    void *context;
} scree_image_list;

/* Opens a file of a folder as an image. */
bool listed_image_open(listed_image *image, const char *folder, const char *name, scree_error *error);
void listed_image_close(listed_image *image);

#endif
