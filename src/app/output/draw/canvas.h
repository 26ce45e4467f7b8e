/* Drawing on pictures, with smooth edges. Positions are in pixels from the top left corner of the top left one, and
 * whatever falls outside the picture is left out. */

#ifndef OUTPUT_DRAW_CANVAS_H
#define OUTPUT_DRAW_CANVAS_H

#include "core/field.h"

typedef struct spot {
    float x, y;
} spot;

typedef struct segment {
    spot from, to;
} segment;

typedef struct pen {
    uint32_t colour;
    float width;
} pen;

/* The colours that sheets and plots share. */
enum { CANVAS_PAPER = 0x14171C, CANVAS_INK = 0xE4E7EB, CANVAS_FAINT = 0x98A1AE, CANVAS_RULE = 0x2C323B };

void canvas_fill(scree_picture *picture, scree_window box, uint32_t colour);

/* Copies `part` into the middle of a box. */
void canvas_paste(scree_picture *picture, scree_window box, const scree_picture *part);

/* One shape with round ends: where its segments overlap, the ink is laid once. */
void canvas_stroke(scree_picture *picture, const segment *segments, size_t count, pen p);

static inline void canvas_line(scree_picture *picture, spot from, spot to, pen p)
{
    canvas_stroke(picture, &(segment){from, to}, 1, p);
}

#endif
