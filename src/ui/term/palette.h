/* Colours as the indices of a terminal with 256 or 16 of them. */

#ifndef TERM_PALETTE_H
#define TERM_PALETTE_H

#include "term/mode.h"

/* The 0xRRGGBB of an index. Themes change the first 16, so those are only typical. */
uint32_t term_palette_colour(int index);

/* The index, never below 16, for a pixel in TERM_256. The dither depends only on a pixel's colour and place, so what
 * stays still in a sequence does not shimmer. Any thread may call it. */
uint32_t term_palette_dither(uint32_t colour, int64_t x, int64_t y);

/* Two of the first 16 indices, and how many quarters of a cell the lighter one covers. */
typedef struct term_shade {
    uint32_t dark, light;
    int quarters;
} term_shade;

term_shade term_palette_shade(uint32_t colour);

#endif
