/* Approximating any colour with the palette of a terminal that has 256 or 16 colours. */

#ifndef TERM_PALETTE_H
#define TERM_PALETTE_H

#include "term/mode.h"

/* The 0xRRGGBB of an index. Themes change the first 16, so those are only typical. */
uint32_t term_palette_colour(int index);

/* The palette index, never below 16, for a pixel in TERM_256. The dither depends only on the pixel's colour and
 * position, so the still parts of a sequence do not shimmer. Any thread may call it. */
uint32_t term_palette_dither(uint32_t colour, int64_t x, int64_t y);

/* Two of the first 16 indices, and how many quarters of a cell the lighter one covers. */
typedef struct term_shade {
    uint32_t dark, light;
    int quarters;
} term_shade;

/* The shade that is nearest to a colour in TERM_16. */
term_shade term_palette_shade(uint32_t colour);

#endif
