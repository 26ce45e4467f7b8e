/* Fills a patch in spans, for methods that are a function of position. A span is a short piece of a row that starts
 * at a multiple of its width in the grid. A method places its start in double precision, and the rest of it in
 * vectors of floats, so a sample gets the same value in any window. */

#ifndef SCREE_METHOD_SUPPORT_ROW_SPANS_H
#define SCREE_METHOD_SUPPORT_ROW_SPANS_H

#include "core/scene.h"

#include <string.h>

enum { SCREE_SPAN_WIDTH = 32 };

typedef struct scree_row_span {
    double x, y; /* the position of its first sample, in samples */
    double time;
} scree_row_span;

typedef void scree_span_fill(const scree_node *node, scree_row_span span, float samples[SCREE_SPAN_WIDTH]);

/* Calls `make` for every span that overlaps the patch, and copies the overlap. It always returns true. */
static inline bool scree_fill_spans(const scree_node *node, scree_patch patch, double time, scree_span_fill *make)
{
    const int64_t end = patch.x + patch.width;
    for (int64_t j = 0; j < patch.height; j++)
        for (int64_t x = patch.x - scree_mod(patch.x, SCREE_SPAN_WIDTH); x < end; x += SCREE_SPAN_WIDTH) {
            float samples[SCREE_SPAN_WIDTH];
            make(node, (scree_row_span){(double)x, (double)(patch.y + j), time}, samples);
            int64_t first = scree_max(x, patch.x), count = scree_min(x + SCREE_SPAN_WIDTH, end) - first;
            memcpy(scree_patch_row(patch, j) + (first - patch.x), samples + (first - x), (size_t)count * sizeof(float));
        }
    return true;
}

#endif
