#include "term/cells.h"

#include "core/colour.h"
#include "term/palette.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PIXELS = 1 << 20 }; /* a side */

/* By the ink that they use, which is light on a dark terminal. */
static const char RAMP[] = " .:-=+*#%@";

/* Few pixels of a landscape are darker than 0.4 in Oklab, so the ramp is spent on the rest. It is the same for every
 * picture: one that was fitted to each frame would flicker. Blue counts as darker, or shallow water would be the
 * same as grass. */
static term_cell ramp_cell(uint32_t top, uint32_t bottom)
{
    scree_vec3 lab = scree_oklab(scree_blend(scree_linear(top), scree_linear(bottom), 0.5F));
    float lightness = lab.x + 1.5F * scree_minf(lab.z, 0);
    float share = scree_clampf((lightness - 0.4F) / 0.54F, 0, 0.999F);
    return (term_cell){(uint32_t)RAMP[(int)(share * (sizeof RAMP - 1))], TERM_NO_COLOUR, TERM_NO_COLOUR};
}

/* Fonts draw the lower half block more exactly than the upper, so that is the usual one. */
static term_cell block_cell(uint32_t top, uint32_t bottom)
{
    if (bottom == TERM_NO_COLOUR)
        return (term_cell){TERM_UPPER_HALF, top, TERM_NO_COLOUR};
    return (term_cell){top == bottom ? ' ' : TERM_LOWER_HALF, bottom, top};
}

static void colour_row(const scree_picture *picture, int64_t y, term_mode mode, uint32_t *colours)
{
    if (y >= picture->height) {
        for (int64_t x = 0; x < picture->width; x++)
            colours[x] = TERM_NO_COLOUR;
    } else if (mode == TERM_256 || mode == TERM_16) {
        term_palette_match(mode, picture->pixels + y * picture->width, picture->width, y, colours);
    } else {
        memcpy(colours, picture->pixels + y * picture->width, (size_t)picture->width * sizeof *colours);
    }
}

static void fill_cells(term_cells *cells, const scree_picture *picture, uint32_t *top, uint32_t *bottom)
{
    bool ramp = cells->mode == TERM_ASCII;
    term_cell *cell = cells->cells;
    for (int64_t y = 0; y < picture->height; y += 2) {
        colour_row(picture, y, cells->mode, top);
        colour_row(picture, ramp ? scree_min(y + 1, picture->height - 1) : y + 1, cells->mode, bottom);
        for (int x = 0; x < cells->columns; x++)
            *cell++ = ramp ? ramp_cell(top[x], bottom[x]) : block_cell(top[x], bottom[x]);
    }
}

term_cells *term_cells_new(const scree_picture *picture, term_mode mode, scree_error *error)
{
    assert(mode != TERM_AUTO);
    if (picture->width > MOST_PIXELS || picture->height > MOST_PIXELS) {
        scree_error_set(error, SCREE_REFUSED, "a picture in a terminal has at most %d pixels a side", MOST_PIXELS);
        return NULL;
    }
    int64_t columns = picture->width, rows = scree_ceil_div(picture->height, 2);
    term_cells *cells = scree_alloc((int64_t)sizeof *cells + columns * rows * (int64_t)sizeof(term_cell), 1);
    uint32_t *colours = scree_alloc(2 * columns, sizeof *colours);
    if (cells && colours) {
        *cells = (term_cells){mode, (int)columns, (int)rows};
        fill_cells(cells, picture, colours, colours + columns);
    } else {
        scree_no_memory(error);
        free(cells);
        cells = NULL;
    }
    free(colours);
    return cells;
}

void term_cells_free(term_cells *cells)
{
    free(cells);
}
