/* Which colour stands for which value, and how common each is. */

#ifndef TUI_PREVIEW_LEGEND_H
#define TUI_PREVIEW_LEGEND_H

#include "preview/preview.h"
#include "tui/widget/draw.h"

enum { LEGEND_BINS = 64 };

typedef struct colour_legend {
    scree_range range;
    uint32_t colours[LEGEND_BINS];
    int64_t counts[LEGEND_BINS]; /* the ends also count what lies beyond them */
} colour_legend;

/* Of the samples in a preview's window. */
bool legend_make(colour_legend *legend, preview *p, int64_t frame, const scree_host *host, scree_error *error);

/* The scale on the box's last row, between its end values, and the histogram above it. */
void legend_draw(const colour_legend *legend, const canvas *c, rectangle box, term_mode mode);

#endif
