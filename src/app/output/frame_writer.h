/* Writes one frame of a plan to all its outputs, for a run folder and for -o alike. Outputs that take the same rows of
 * the same field share one pass over it. The caller says only where the bytes go. */

#ifndef OUTPUT_FRAME_WRITER_H
#define OUTPUT_FRAME_WRITER_H

#include "core/statistics.h"
#include "graph/evaluator.h"
#include "host/progress.h"
#include "output/output.h"

/* Where a frame's bytes go. `index` is an output's.
 *
 * For most formats these are called for each file. For an array they are called once for the frame, and only its
 * samples are written in between: the array's head is the caller's to write. */
typedef struct frame_destination {
    scree_file_writer *(*open)(void *context, size_t index, output_part part, scree_error *error);
    bool (*close)(void *context, size_t index, output_part part, const scree_layout *layout, scree_error *error);
    void *context;
} frame_destination;

typedef struct frame_request {
    scree_evaluator *evaluator;
    int64_t frame; /* counted from the plan's first */

    /* Those that combine pictures are left out, and so are those marked in `skip`, which may be NULL. */
    const output *outputs;
    size_t output_count;
    const bool *skip;
    frame_destination destination;

    counting_host *counter;  /* the evaluator's host */
    progress_share progress; /* of the whole frame */
    double slow_share;       /* the part of that for computing whole fields, before any band is made */

    /* If `statistics` is not NULL, the main field is read even if no output writes it. Its samples are added to that,
     * and if `copy` has samples, that part of the view's section is copied into them. */
    scree_statistics *statistics;
    scree_patch copy;
} frame_request;

bool write_frame(const frame_request *request, scree_error *error);

#endif
