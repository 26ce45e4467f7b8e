/* One frame of a point: its files, its parts of the arrays, its measures, and its record. */

#ifndef RUN_RUN_FRAME_H
#define RUN_RUN_FRAME_H

#include "graph/evaluator.h"
#include "run/point_state.h"

/* `frame` counts from the point's first. `counter` is the evaluator's host. */
bool run_frame(const point_state *p, scree_evaluator *evaluator, counting_host *counter, int64_t frame,
               scree_error *error);

/* Whether an earlier attempt left the frame's files and its parts of the arrays. It notes those parts' checksums. */
bool frame_is_kept(const point_state *p, int64_t frame);

#endif
