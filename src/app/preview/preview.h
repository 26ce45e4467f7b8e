/* A plan's pictures at the size of a terminal. A smaller grid shows the same landscape, so they cost little. */

#ifndef PREVIEW_PREVIEW_H
#define PREVIEW_PREVIEW_H

#include "graph/plan.h"

typedef struct preview preview;

/* Lends all previews a cache, or NULL for none. It must not change while there is a preview. */
void preview_set_cache(scree_cache *cache);
scree_cache *preview_cache(void);

/* The pan and zoom. {0} shows what the plan does. */
typedef struct preview_aim {
    int zoom;       /* doublings */
    double x, y;    /* east and south of the middle of the plan's window, in its widths */
    int64_t planes; /* past the plan's section of a volume, wrapping around */
} preview_aim;

/* Moves a plan's window, and enlarges its grid so that the window keeps its samples. A field that is computed whole is
 * enlarged only so far, and then cropped. Ranges are fitted first, so that they are the same wherever one looks. */
bool preview_aim_plan(scree_plan *plan, preview_aim aim, const scree_host *host, scree_error *error);

/* Pictures will be as large as fits in a box of square pixels. The plan is not needed afterwards, but what its context
 * borrows is. The caller frees the preview. */
preview *preview_new(const scree_plan *plan, int64_t box_width, int64_t box_height, const scree_host *host,
                     scree_error *error);

/* The same, panned and zoomed. Coarse pictures have the same size, and about a tenth of the samples. */
preview *preview_aimed(const scree_plan *plan, preview_aim aim, scree_size box, bool coarse, const scree_host *host,
                       scree_error *error);
void preview_free(preview *p);

/* The small plan that it runs. */
const scree_plan *preview_plan(const preview *p);

/* What stays still is kept from one frame to the next. One thread at a time may call it; the caller frees the result.
 */
scree_picture *preview_frame(preview *p, int64_t frame, const scree_host *host, scree_error *error);

/* The same for the main field's samples. Either way the caller frees them. */
bool preview_surface(preview *p, int64_t frame, const scree_host *host, scree_patch *surface, scree_error *error);

#endif
