/* Animated PNG. A frame's data is the same as a PNG's, so frames that scree has written are joined, and taken apart,
 * without being decoded. */

#ifndef SCREE_FORMAT_PNG_APNG_H
#define SCREE_FORMAT_PNG_APNG_H

#include "format/support/file_writer.h"

#include <stdio.h>

/* It starts with only the first four members set. */
typedef struct scree_apng_writer {
    scree_file_writer *output;
    int64_t frames, fps;
    const char *profile; /* text to carry in place of the first frame's, or NULL */
    int64_t added;
    uint32_t sequence; /* numbers the chunks of the animation */
} scree_apng_writer;

/* Adds a PNG of the same size and colour type as the first. Adding the last one ends the file, which plays for ever. */
bool scree_apng_add(scree_apng_writer *apng, FILE *png, const char *name, scree_error *error);

/* An animation that is being read. It starts with only its file set. */
typedef struct scree_apng_reader {
    FILE *file;
    off_t *starts; /* of each frame's chunks */
    size_t count;
    scree_buffer head; /* what a PNG of any frame begins with */
} scree_apng_reader;

/* Finds the frames, up to the first that does not replace the whole picture, and leaves the file where it was. A pipe
 * has none, and nor has a PNG that is no animation. Either way the animation is to be freed. */
bool scree_apng_reader_open(scree_apng_reader *animation, scree_error *error);
void scree_apng_reader_free(scree_apng_reader *animation);

/* Appends one frame as a PNG. Where the file is cut short, so is that. */
void scree_apng_reader_frame(const scree_apng_reader *animation, size_t index, scree_buffer *png);

#endif
