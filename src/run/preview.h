/* A plan's pictures at the size of a terminal. A smaller grid shows the same landscape, so they cost little. */

#ifndef RUN_PREVIEW_H
#define RUN_PREVIEW_H

#include "graph/plan.h"

typedef struct preview preview;

/* Pictures will be as large as fits in a box of square pixels. The plan is not needed afterwards, but what its setting
 * borrows is. The caller frees the preview. */
preview *preview_new(const scree_plan *plan, int64_t box_width, int64_t box_height, const scree_host *host,
                     scree_error *error);
void preview_free(preview *p);

/* What stays still is kept from one frame to the next. One thread at a time may call it; the caller frees the result.
 */
scree_picture *preview_frame(preview *p, int64_t frame, const scree_host *host, scree_error *error);

#endif
