/* Text in pictures, in a stroke font of our own, so that no machine needs a font file. It has ASCII and a few signs;
 * any other character is drawn as a box. */

#ifndef OUTPUT_DRAW_FONT_H
#define OUTPUT_DRAW_FONT_H

#include "output/draw/canvas.h"

typedef struct font_style {
    float size; /* the height of a capital, in pixels */
    uint32_t colour;
    float anchor;    /* the point of the text that is placed: 0 is its start, 0.5 its middle and 1 its end */
    float max_width; /* if not 0, text that is wider is made smaller, and at last cut short */
    bool vertical;
} font_style;

/* `at` is on the baseline. */
void font_write(scree_picture *picture, canvas_position at, const char *text, font_style style);

#endif
