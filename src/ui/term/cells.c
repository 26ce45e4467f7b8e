#include "term/cells.h"

#include "core/colour.h"
#include "term/palette.h"

#include <assert.h>
#include <stdlib.h>

enum { MAX_SIDE_PIXELS = 1 << 20 };

/* From the least ink to the most, which is from dark to light on a dark terminal. */
static const char RAMP[] = " .:-=+*#%@";

/* The Oklab lightness at which the ramp starts, and the range that it covers. Few pixels of a landscape are darker. The
 * range is the same for every picture, because one fitted to each frame would flicker. */
static const float RAMP_START = 0.4F, RAMP_RANGE = 0.54F;

/* How much darker blue counts for each unit of Oklab's negative b. Without it, shallow water would look like grass. */
static const float BLUE_DARKENING = 1.5F;

/* The ASCII character for the mean of two pixels. */
static term_cell ramp_cell(uint32_t top, uint32_t bottom)
{
    scree_vec3 lab =
        scree_oklab_from_linear(scree_mix_vec3(scree_linear_from_srgb(top), scree_linear_from_srgb(bottom), 0.5F));
    float lightness = lab.x + BLUE_DARKENING * scree_minf(lab.z, 0);
    float share = scree_clampf((lightness - RAMP_START) / RAMP_RANGE, 0, 0.999F);
    return (term_cell){(uint32_t)RAMP[(int)(share * (sizeof RAMP - 1))], TERM_NO_COLOUR, TERM_NO_COLOUR};
}

/* Fonts draw the lower half block more exactly than the upper, so that is the usual one. */
static term_cell block_cell(uint32_t top, uint32_t bottom)
{
    if (bottom == TERM_NO_COLOUR)
        return (term_cell){TERM_UPPER_HALF, top, TERM_NO_COLOUR};
    return (term_cell){top == bottom ? ' ' : TERM_LOWER_HALF, bottom, top};
}

/* The one of a shade's two colours that covers more of the cell. */
static uint32_t main_colour(term_shade shade)
{
    return shade.quarters > 2 ? shade.light : shade.dark;
}

static float squared_distance(uint32_t a, uint32_t b)
{
    scree_vec3 difference = scree_subtract(scree_oklab_from_linear(scree_linear_from_srgb(a)),
                                           scree_oklab_from_linear(scree_linear_from_srgb(b)));
    return scree_dot(difference, difference);
}

/* A cell in 16 colours. A shade character mixes two colours, but can show only the mean of the two pixels. Half blocks
 * show each pixel, in one unmixed colour. Whichever has the smaller error is used, so edges stay sharp. */
static term_cell shade_cell(uint32_t top, uint32_t bottom)
{
    uint32_t upper = main_colour(term_palette_shade(top)), lower = main_colour(term_palette_shade(bottom));
    float solid_error = squared_distance(top, term_palette_colour((int)upper)) +
                        squared_distance(bottom, term_palette_colour((int)lower));
    if (solid_error < squared_distance(top, bottom) / 2)
        return block_cell(upper, lower);
    term_shade shade = term_palette_shade(
        scree_srgb_from_linear(scree_mix_vec3(scree_linear_from_srgb(top), scree_linear_from_srgb(bottom), 0.5F)));
    if (shade.quarters % 4 == 0)
        return block_cell(main_colour(shade), main_colour(shade));
    return (term_cell){(uint32_t)(TERM_LIGHT_SHADE + shade.quarters - 1), shade.light, shade.dark};
}

/* For the pixel at (x, y), and the one under it if there is one. */
static term_cell cell_at(const scree_picture *picture, term_mode mode, int64_t x, int64_t y)
{
    bool no_bottom = y + 1 == picture->height;
    uint32_t top = picture->pixels[y * picture->width + x];
    uint32_t bottom = no_bottom ? top : picture->pixels[(y + 1) * picture->width + x];
    if (mode == TERM_ASCII)
        return ramp_cell(top, bottom);
    if (mode == TERM_16)
        return no_bottom ? block_cell(main_colour(term_palette_shade(top)), TERM_NO_COLOUR) : shade_cell(top, bottom);
    if (mode == TERM_256) {
        top = term_palette_dither(top, x, y);
        bottom = term_palette_dither(bottom, x, y + 1);
    }
    return block_cell(top, no_bottom ? TERM_NO_COLOUR : bottom);
}

term_cells *term_cells_new(const scree_picture *picture, term_mode mode, scree_error *error)
{
    assert(mode != TERM_AUTO);
    if (picture->width > MAX_SIDE_PIXELS || picture->height > MAX_SIDE_PIXELS) {
        scree_error_set(error, SCREE_REFUSED, "a picture in a terminal has at most %d pixels a side", MAX_SIDE_PIXELS);
        return NULL;
    }
    int64_t columns = picture->width, rows = scree_ceil_div(picture->height, 2);
    term_cells *cells = scree_alloc((int64_t)sizeof *cells + columns * rows * (int64_t)sizeof(term_cell), 1);
    if (!cells) {
        scree_no_memory(error);
        return NULL;
    }
    *cells = (term_cells){mode, (int)columns, (int)rows};
    for (int64_t row = 0; row < rows; row++)
        for (int64_t x = 0; x < columns; x++)
            cells->cells[row * columns + x] = cell_at(picture, mode, x, 2 * row);
    return cells;
}

void term_cells_free(term_cells *cells)
{
    free(cells);
}

static int colours_shared(term_cell a, term_cell b)
{
    return (a.foreground == b.foreground) + (a.background == b.background);
}

term_cell term_cell_reuse_colours(term_cell cell, term_cell before)
{
    if (cell.glyph == ' ')
        cell.foreground = before.foreground;
    if (cell.glyph != TERM_LOWER_HALF)
        return cell;
    term_cell flipped = {TERM_UPPER_HALF, cell.background, cell.foreground};
    return colours_shared(flipped, before) > colours_shared(cell, before) ? flipped : cell;
}
