/* Curves on log-log axes. */

#ifndef OUTPUT_DRAW_PLOT_H
#define OUTPUT_DRAW_PLOT_H

#include "measure/scale_curves.h"
#include "output/draw/canvas.h"

typedef struct plot_series {
    const char *label;
    uint32_t colour;
    bool dashed; /* and so straight */
    scree_curve curve;
} plot_series;

typedef struct plot {
    const char *title, *x_label, *y_label;
    const plot_series *series;
    size_t count;
} plot;

/* Colours that stay apart from each other on the canvas's paper. */
uint32_t plot_colour(size_t index);

/* The axes, with their numbers and names, and the curves; all inside a box. */
void plot_draw(scree_picture *picture, scree_window box, const plot *p);

/* A line for each series, from the top of a box. */
void plot_legend(scree_picture *picture, scree_window box, const plot *p);

#endif
