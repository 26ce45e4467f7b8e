/* Draws text in a built-in stroke font, so that no font file is needed. It has ASCII and a few symbols. Any other
 * character is drawn as a box. */

#ifndef OUTPUT_DRAW_FONT_H
#define OUTPUT_DRAW_FONT_H

#include "output/draw/canvas.h"

typedef struct font_style {
    float size; /* the height of a capital, in pixels */
    uint32_t colour;
    float anchor;    /* the point of the text that is placed: 0 is its start, 0.5 its middle and 1 its end */
    float max_width; /* if not 0, wider text is shrunk to fit, and cut short if that is not enough */
    bool vertical;   /* the text reads upwards */
} font_style;

/* `at` is on the baseline. */
void font_write(scree_picture *picture, canvas_position at, const char *text, font_style style);

#endif
