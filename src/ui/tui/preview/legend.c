#include "tui/preview/legend.h"

#include "core/vector.h"
#include "term/text.h"
#include "view/support/palette.h"

#include <math.h>
#include <stdlib.h>

/* A legend that would be narrower than this is not drawn. */
enum { MIN_SCALE_COLUMNS = 8 };

/* The block characters divide a cell's height into eighths. */
enum { EIGHTHS = 8 };

static void find_colours(colour_legend *legend, const scree_node *view)
{
    scree_palette palette;
    scree_palette_make(&palette, view->legend.palette, legend->range, view->legend.sea);
    float values[LEGEND_BINS];
    for (int i = 0; i < LEGEND_BINS; i++)
        values[i] = (float)(legend->range.low + (legend->range.high - legend->range.low) * (i + 0.5) / LEGEND_BINS);
    scree_palette_apply(&palette, values, LEGEND_BINS, legend->colours);
}

static void count_samples(colour_legend *legend, scree_patch surface)
{
    float low = (float)legend->range.low, scale = (float)(LEGEND_BINS / (legend->range.high - legend->range.low));
    for (int64_t i = 0; i < surface.width * surface.height; i++)
        if (!isnan(surface.samples[i]))
            legend->counts[(int)scree_clampf((surface.samples[i] - low) * scale, 0, LEGEND_BINS - 1)]++;
}

bool legend_make(colour_legend *legend, preview *p, int64_t frame, const scree_host *host, scree_error *error)
{
    scree_patch surface;
    bool read = preview_surface(p, frame, host, &surface, error);
    *legend = (colour_legend){.range = preview_plan(p)->field->description.range};
    find_colours(legend, preview_plan(p)->view);
    if (read)
        count_samples(legend, surface);
    free(surface.samples);
    return read;
}

/* The sum of the bins that fall in one column of a histogram. `width` must divide LEGEND_BINS. */
static int64_t count_at(const colour_legend *legend, int column, int width)
{
    int64_t count = 0;
    for (int bin = column * LEGEND_BINS / width; bin < (column + 1) * LEGEND_BINS / width; bin++)
        count += legend->counts[bin];
    return count;
}

static void draw_histogram(const colour_legend *legend, const canvas *c, rectangle box)
{
    static const char *const BARS[][2] = {{" ", " "}, {"▁", "_"}, {"▂", "_"}, {"▃", "."}, {"▄", "."},
                                          {"▅", ":"}, {"▆", ":"}, {"▇", "|"}, {"█", "|"}};
    int64_t most = 1;
    for (int x = 0; x < box.width; x++)
        most = scree_max(most, count_at(legend, x, box.width));
    for (int x = 0; x < box.width; x++) {
        int64_t eighths = scree_ceil_div(count_at(legend, x, box.width) * EIGHTHS * box.height, most);
        for (int y = box.y + box.height - 1; y >= box.y; y--) {
            const char *const *bar = BARS[scree_clamp_int(eighths, 0, EIGHTHS)];
            draw_text(c, &(rectangle){box.x + x, y, 1, 1}, STYLE_FAINT, symbol(bar[0], bar[1]));
            eighths -= EIGHTHS;
        }
    }
}

/* The scale is a picture two pixels tall. Each column has the colour of the bin at its middle. */
static void draw_scale(const colour_legend *legend, const canvas *c, rectangle line, term_mode mode)
{
    uint32_t pixels[2 * LEGEND_BINS];
    for (int x = 0; x < line.width; x++)
        pixels[x] = pixels[line.width + x] = legend->colours[(2 * x + 1) * LEGEND_BINS / (2 * line.width)];
    term_cells *cells = term_cells_new(&(scree_picture){line.width, 2, pixels}, mode, NULL);
    if (cells)
        draw_cells(c, line, cells);
    term_cells_free(cells);
}

void legend_draw(const colour_legend *legend, const canvas *c, rectangle box, term_mode mode)
{
    scree_short_text low = scree_short_printf("%.4g ", legend->range.low),
                     high = scree_short_printf(" %.4g", legend->range.high);
    int ends = term_width(low.text) + term_width(high.text), width = LEGEND_BINS;
    while (width > 0 && width + ends > box.width)
        width /= 2;
    if (width < MIN_SCALE_COLUMNS)
        return;
    box = centred(box, width + ends, box.height);
    rectangle line = cut_bottom(&box, 1);
    draw_text(c, &line, STYLE_FAINT, low.text);
    draw_text_right(c, &line, STYLE_FAINT, high.text);
    draw_scale(legend, c, line, mode);
    draw_histogram(legend, c, (rectangle){line.x, box.y, width, box.height});
}
