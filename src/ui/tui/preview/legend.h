/* A preview's legend: which colour stands for which value, and a histogram of how common each value is. */

#ifndef TUI_PREVIEW_LEGEND_H
#define TUI_PREVIEW_LEGEND_H

#include "preview/preview.h"
#include "tui/widget/draw.h"

enum { LEGEND_BINS = 64 };

typedef struct colour_legend {
    scree_range range;
    uint32_t colours[LEGEND_BINS];
    int64_t counts[LEGEND_BINS]; /* the first and last bins also count the samples beyond the range */
} colour_legend;

/* Makes the legend for the samples in a preview's window. */
bool legend_make(colour_legend *legend, preview *p, int64_t frame, const scree_host *host, scree_error *error);

/* Draws the colour scale on the box's last row, between the values at its ends, and the histogram above it. */
void legend_draw(const colour_legend *legend, const canvas *c, rectangle box, term_mode mode);

#endif
