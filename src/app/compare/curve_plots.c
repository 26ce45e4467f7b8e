/* The curves span many decades and lie close together, so a second panel shows how each departs from the slope. */

#include "compare/curve_plots.h"

#include "output/draw/plot.h"

#include <stdlib.h>

enum { PANEL = 640, LEGEND = 300, HEIGHT = 520 };

const char *curves_name(standing_curve which)
{
    return which == STANDING_VARIOGRAM ? "variogram" : "spectrum";
}

/* The height at x = 1 of the line of this slope that lies nearest to the curves. */
static double level_of(const series *all, size_t count, double slope)
{
    double sum = 0;
    int points = 0;
    for (const series *each = all; each < all + count; each++)
        for (int i = 0; i < each->curve.count; i++, points++)
            sum += log(each->curve.y[i]) - slope * log(each->curve.x[i]);
    return exp(sum / points);
}

/* With no H to aim at, as among files, the ideal is the first one's own. */
static double ideal_slope(const standings *s, standing_curve which)
{
    double hurst = s->hurst;
    for (size_t i = 0; isnan(hurst) && i < s->count; i++)
        if (s->rows[i].measures[SCREE_HURST].count)
            hurst = s->rows[i].measures[SCREE_HURST].mean;
    return which == STANDING_VARIOGRAM ? 2 * hurst : -2 * hurst - 2;
}

static void draw(scree_picture *picture, const standings *s, standing_curve which, series *all)
{
    bool lags = which == STANDING_VARIOGRAM;
    plot p = {lags ? "Variogram" : "Power spectrum", lags ? "lag, in samples" : "frequency, in cycles per width",
              lags ? "mean square of the second difference" : "power", all};
    for (size_t i = 0; i < s->count; i++)
        if (s->rows[i].curves[which].count > 1)
            all[p.count++] = (series){s->rows[i].label, plot_colour(i), false, s->rows[i].curves[which]};
    double slope = ideal_slope(s, which), level = level_of(all, p.count, slope);
    scree_short_text name = scree_short_printf("ideal slope, %.2f", slope);
    if (isfinite(level)) {
        series *ideal = &all[p.count++];
        *ideal = (series){name.text, 0xFFFFFF, true, all->curve};
        for (int i = 0; i < ideal->curve.count; i++)
            ideal->curve.y[i] = level * pow(ideal->curve.x[i], slope);
    }
    plot_draw(picture, (scree_window){0, 0, PANEL, HEIGHT}, &p);
    if (!isfinite(level))
        return;
    plot_legend(picture, (scree_window){2 * PANEL + 8, 0, LEGEND - 8, HEIGHT}, &p);

    for (series *each = all; each < all + p.count; each++) {
        level = level_of(each, 1, slope);
        for (int i = 0; i < each->curve.count; i++)
            each->curve.y[i] /= level * pow(each->curve.x[i], slope);
    }
    p.title = "Each divided by the nearest line of the ideal slope";
    p.y_name = "ratio";
    plot_draw(picture, (scree_window){PANEL, 0, PANEL, HEIGHT}, &p);
}

scree_picture *curves_picture(const standings *s, standing_curve which, scree_error *error)
{
    series *all = calloc(s->count + 1, sizeof *all);
    scree_picture *picture =
        all || scree_no_memory(error) ? scree_picture_new(2 * PANEL + LEGEND, HEIGHT, error) : NULL;
    if (picture) {
        canvas_fill(picture, (scree_window){0, 0, picture->width, picture->height}, CANVAS_PAPER);
        draw(picture, s, which, all);
    }
    free(all);
    return picture;
}
