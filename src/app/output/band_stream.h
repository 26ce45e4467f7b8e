/* One plane of a field, or one picture, into encoders. Bands are made and compressed on all threads and written in
 * order, so memory does not grow with the height, and the bytes do not depend on the threads. */

#ifndef OUTPUT_BAND_STREAM_H
#define OUTPUT_BAND_STREAM_H

#include "core/statistics.h"
#include "format/encoder.h"
#include "graph/plan.h"
#include "host/progress.h"

enum { STREAM_MAX_ENCODERS = 8 };

typedef struct stream {
    const scree_scene *scene; /* ready for the view or the port */
    const scree_node *view;   /* NULL for a field, which is then: */
    const scree_port *port;
    scree_window window;
    int64_t z;

    /* Started, and not finished here. One that is flipped or needs a margin is alone, with no statistics or copy. */
    scree_encoder *encoders[STREAM_MAX_ENCODERS];
    size_t count;
    scree_statistics *statistics; /* if not NULL, the samples are added to it */
    scree_patch copy;             /* if it has samples, that part of the window is copied into them */
    progress_share progress;
} stream;

bool stream_run(const stream *s, scree_error *error);

/* About how many bytes one encoder adds to a stream of this size. */
double stream_memory(int64_t width, int64_t height);

#endif
