/* Animated PNG. A frame's data is the same as a PNG's, so frames that scree has written are joined without being
 * decoded. */

#ifndef SCREE_FORMAT_APNG_H
#define SCREE_FORMAT_APNG_H

#include "format/output.h"

#include <stdio.h>

/* It starts with only the first four members set. */
typedef struct scree_apng {
    scree_output *output;
    int64_t frames, fps;
    const char *profile; /* text to carry in place of the first frame's, or NULL */
    int64_t added;
    uint32_t sequence; /* numbers the chunks of the animation */
} scree_apng;

/* Adds a PNG of the same size and colour type as the first. Adding the last one ends the file, which plays for ever. */
bool scree_apng_add(scree_apng *apng, FILE *png, const char *name, scree_error *error);

#endif
