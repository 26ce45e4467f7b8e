/* One point of a run: finding what earlier attempts left, making the other frames, and recording it as done. */

#ifndef RUN_RUN_POINT_H
#define RUN_RUN_POINT_H

#include "run/point_state.h"

/* Frames [first, last) of a point, counted from its first. */
typedef struct point_task {
    int64_t point, first, last;
    bool frames_in_parallel; /* the frames are small, so each thread takes whole frames and not bands */
    bool finish_only;        /* make no frame, but finish the point if they are all there */
} point_task;

/* Makes the frames that the folder lacks. If the point then has them all, it finishes it: it writes the files that
 * cover all its frames, and records it as done. */
bool run_point(run_state *run, point_task task, scree_error *error);

/* Records that a point has failed. */
bool run_record_failure(run_state *run, int64_t index, const char *message, scree_error *error);

#endif
