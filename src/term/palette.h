/* Colours as the indices of a terminal with 256 or 16 of them. */

#ifndef TERM_PALETTE_H
#define TERM_PALETTE_H

#include "term/mode.h"

/* The 0xRRGGBB of an index. Themes change the first 16, so those are only typical. */
uint32_t term_palette_colour(int index);

/* Matches row `y` of a picture for TERM_256, which uses no index below 16, or TERM_16. The dither depends only on a
 * pixel's colour and place, so what stays still in a sequence does not shimmer. Any thread may call it. */
void term_palette_match(term_mode mode, const uint32_t *pixels, int64_t count, int64_t y, uint32_t *indices);

#endif
