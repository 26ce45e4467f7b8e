/* Pictures to look at, at the size of a box: those of a plan, of a run folder, or of a PNG stream. */

#ifndef PREVIEW_FRAME_SOURCE_H
#define PREVIEW_FRAME_SOURCE_H

#include "format/png/apng.h"
#include "preview/preview.h"

#include <stdio.h>

typedef struct frame_source {
    int64_t count;         /* of frames; INT64_MAX for a stream, until it ends */
    int64_t width, height; /* of the box */
    bool piped;            /* its frames can be had only once, and in order */

    preview *preview;
    int64_t first_frame;
    char **paths;
    FILE *stream;
    scree_animation animation;
    const char *name;
    scree_arena arena;
} frame_source;

/* A reel starts with only its box set, and is then loaded by one of these. It is to be freed even if that fails. */
bool frame_source_of_plan(frame_source *frames, const scree_plan *plan, const scree_host *host, scree_error *error);

/* The pictures that a run or one of its points has finished; the count may be 0. */
bool frame_source_of_folder(frame_source *frames, const char *folder, scree_error *error);

/* A point's pictures, or if it has none, those that the run's profile gives. With a negative index it is the first
 * point, or a comparison's sheet. */
bool frame_source_of_point(frame_source *frames, const char *run, int64_t index, const scree_host *host,
                           scree_error *error);

/* One picture, of the frame that a run finished last or else of the one that it begins with. `title` says which. */
bool frame_source_of_newest(frame_source *frames, const char *run, scree_buffer *title, const scree_host *host,
                            scree_error *error);

/* An animated PNG, or PNGs that follow each other and can be read only in order. It borrows the file and its name. */
bool frame_source_of_stream(frame_source *frames, FILE *stream, const char *name, scree_error *error);

void frame_source_free(frame_source *frames);

/* The caller frees the picture. */
scree_picture *frame_source_picture(frame_source *frames, int64_t index, const scree_host *host, scree_error *error);

#endif
