/* Curves on log-log axes. */

#ifndef OUTPUT_DRAW_PLOT_H
#define OUTPUT_DRAW_PLOT_H

#include "measure/scale_curves.h"
#include "output/draw/canvas.h"

typedef struct plot_series {
    const char *label;
    uint32_t colour;
    bool dashed; /* drawn as one straight dashed line from its first point to its last */
    scree_curve curve;
} plot_series;

typedef struct plot {
    const char *title, *x_label, *y_label;
    const plot_series *series;
    size_t count;
} plot;

/* The colour for series `index`, from a palette that is easy to tell apart on CANVAS_BACKGROUND. */
uint32_t plot_colour(size_t index);

/* Draws the title, the labelled axes and the curves inside a box. */
void plot_draw(scree_picture *picture, scree_window box, const plot *p);

/* Draws a row for each series, starting at the top of a box. */
void plot_legend(scree_picture *picture, scree_window box, const plot *p);

#endif
