/* An evaluator takes a plan from its keys to samples and pixels, for every caller: it fits the ranges, moves a scene
 * from frame to frame, and names the cause of a failure. One thread at a time may call it.
 *
 * With a cache (core/cache.h), it computes no whole field that an earlier evaluator has left there. The cache never
 * changes a bit of a result. */

#ifndef SCREE_GRAPH_EVALUATOR_H
#define SCREE_GRAPH_EVALUATOR_H

#include "graph/plan.h"

typedef struct scree_evaluator {
    const scree_plan *plan;
    bool many_frames;  /* so still fields are worth keeping; true for a sequence, unless the caller clears it */
    scree_scene scene; /* for reading ports (core/scene.h) once they are ready; its host may be changed at any time */
} scree_evaluator;

/* First finds the ranges that are `fit`, and keeps what it computed for that. If there are any, it rebuilds the plan,
 * and nodes and ports from before are no longer valid. `cache` may be NULL. The plan, the host and the cache are
 * borrowed; the caller frees the evaluator. */
scree_evaluator *scree_evaluator_new(scree_plan *plan, const scree_host *host, scree_cache *cache, scree_error *error);

/* The same for a plan whose ranges are fitted already. It is only read, so other threads may use it meanwhile. */
scree_evaluator *scree_evaluator_of_fitted(const scree_plan *plan, const scree_host *host, scree_cache *cache,
                                           scree_error *error);

void scree_evaluator_free(scree_evaluator *evaluator);

/* Drops all that it has computed, so that the next frame can be timed from the start. */
void scree_evaluator_reset(scree_evaluator *evaluator);

/* Makes `node` ready to be read or painted at `frame`. For many frames, the still fields under it are computed once. */
bool scree_evaluator_seek(scree_evaluator *evaluator, const scree_node *node, int64_t frame, scree_error *error);

/* Seeks, and fills a patch from a port. */
bool scree_evaluator_read(scree_evaluator *evaluator, const scree_port *port, int64_t frame, scree_patch patch,
                          scree_error *error);

/* Seeks, and paints the plan's view. The caller frees the picture. */
scree_picture *scree_evaluator_picture(scree_evaluator *evaluator, int64_t frame, scree_error *error);

/* For callers that read the scene themselves. An op's `fill` or `paint` can say only that it failed, which is reported
 * as a lack of memory. If the true cause was a file that can no longer be read, this puts that in `error`. It returns
 * false. */
bool scree_evaluator_explain(const scree_evaluator *evaluator, scree_error *error);

/* How many rows of a view's picture make one short task. A pixel in perspective costs far more than a sample. */
static inline int64_t scree_view_rows(const scree_node *view)
{
    enum { PERSPECTIVE_COST = 8 };
    const int64_t rows = scree_band_rows(view->picture.width);
    return view->reach >= SCREE_WHOLE ? scree_max(1, rows / PERSPECTIVE_COST) : rows;
}

#endif
