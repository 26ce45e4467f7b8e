/* A sequence of pictures to display, each scaled to fit a box. They come from a plan, a run folder or a PNG stream. */

#ifndef PREVIEW_FRAME_SOURCE_H
#define PREVIEW_FRAME_SOURCE_H

#include "format/png/apng.h"
#include "preview/preview.h"

#include <stdio.h>

typedef struct frame_source {
    int64_t count;         /* of frames; INT64_MAX for a stream, until it ends */
    int64_t width, height; /* of the box */
    bool piped;            /* each frame can be read only once, and in order */

    preview *preview;            /* renders the frames of a plan; or NULL */
    int64_t first_frame;         /* the plan's frame for index 0 */
    char **paths;                /* a PNG file for each frame; or NULL */
    FILE *stream;                /* or NULL */
    scree_apng_reader animation; /* has frames only if the stream is an animated PNG */
    const char *name;            /* of the stream, for error messages */
    scree_arena arena;
} frame_source;

/* Set only `width` and `height`, and then call one of the frame_source_of functions. Call frame_source_free afterwards,
 * even on failure. */
bool frame_source_of_plan(frame_source *frames, const scree_plan *plan, const scree_host *host, scree_error *error);

/* The pictures that a run or one of its points has finished; the count may be 0. */
bool frame_source_of_folder(frame_source *frames, const char *folder, scree_error *error);

/* A point's saved pictures or, if it has none, previews rendered from the run's profile. A negative index means the
 * first point, or a comparison's contact sheet. */
bool frame_source_of_point(frame_source *frames, const char *run, int64_t index, const scree_host *host,
                           scree_error *error);

/* One picture: the frame that a run finished last, or its first frame if it has finished none. Appends the frame's name
 * to `title`. */
bool frame_source_of_newest(frame_source *frames, const char *run, scree_buffer *title, const scree_host *host,
                            scree_error *error);

/* An animated PNG, or concatenated PNGs, which can be read only in order. The stream and its name are borrowed. */
bool frame_source_of_stream(frame_source *frames, FILE *stream, const char *name, scree_error *error);

void frame_source_free(frame_source *frames);

/* The caller frees the picture. */
scree_picture *frame_source_picture(frame_source *frames, int64_t index, const scree_host *host, scree_error *error);

#endif
