/* One plane of a field, or one picture, into encoders. Bands are made and compressed on all threads and written in
 * order, so memory does not grow with the height, and the bytes do not depend on the threads. */

#ifndef OUTPUT_BAND_STREAM_H
#define OUTPUT_BAND_STREAM_H

#include "core/scene.h"
#include "core/statistics.h"
#include "format/encoder.h"
#include "host/progress.h"

enum { STREAM_MAX_ENCODERS = 8 };

typedef struct band_stream {
    const scree_scene *scene; /* ready for the view or the port */
    const scree_node *view;   /* NULL for a field, which the next three members give */
    const scree_port *port;
    scree_window window;
    int64_t z;

    /* The caller starts and finishes them. One that begins with the south row or needs a margin must be alone, with no
     * statistics or copy. */
    scree_encoder *encoders;
    size_t count;
    scree_statistics *statistics; /* if not NULL, the samples are added to it */
    scree_patch copy;             /* if it has samples, that part of the window is copied into them */
    progress_share progress;
} band_stream;

bool band_stream_run(const band_stream *s, scree_error *error);

/* About how many bytes one encoder adds to a stream of this size. */
double band_stream_memory(int64_t width, int64_t height);

#endif
