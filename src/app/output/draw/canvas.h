/* Anti-aliased drawing on pictures. Positions are in pixels from the picture's top left corner, so the first pixel's
 * centre is (0.5, 0.5). Drawing is clipped to the picture. */

#ifndef OUTPUT_DRAW_CANVAS_H
#define OUTPUT_DRAW_CANVAS_H

#include "core/field.h"

typedef struct canvas_position {
    float x, y;
} canvas_position;

typedef struct canvas_segment {
    canvas_position from, to;
} canvas_segment;

typedef struct canvas_pen {
    uint32_t colour;
    float width;
} canvas_pen;

/* The colours that sheets and plots share. */
enum { CANVAS_BACKGROUND = 0x14171C, CANVAS_TEXT = 0xE4E7EB, CANVAS_DIM_TEXT = 0x98A1AE, CANVAS_GRID_LINE = 0x2C323B };

void canvas_fill(scree_picture *picture, scree_window box, uint32_t colour);

/* Copies `part` into the middle of a box. */
void canvas_paste(scree_picture *picture, scree_window box, const scree_picture *part);

/* Draws the segments as one shape with round ends. A pixel where several overlap is blended only once. */
void canvas_stroke(scree_picture *picture, const canvas_segment *segments, size_t count, canvas_pen p);

static inline void canvas_line(scree_picture *picture, canvas_position from, canvas_position to, canvas_pen p)
{
    canvas_stroke(picture, &(canvas_segment){from, to}, 1, p);
}

#endif
