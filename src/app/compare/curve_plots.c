/* The curves span many decades and lie close together, so a second panel shows how each departs from the slope. */

#include "compare/curve_plots.h"

#include "output/draw/plot.h"

#include <stdlib.h>

enum { PANEL_WIDTH = 640, LEGEND_WIDTH = 300, HEIGHT = 520 };

const char *curves_name(standing_curve which)
{
    return which == STANDING_VARIOGRAM ? "variogram" : "spectrum";
}

/* The height at x = 1 of the line of this slope that lies nearest to the curves. */
static double fit_coefficient(const plot_series *all, size_t count, double slope)
{
    double sum = 0;
    int points = 0;
    for (const plot_series *each = all; each < all + count; each++)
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

static void draw(scree_picture *picture, const standings *s, standing_curve which, plot_series *all)
{
    bool lags = which == STANDING_VARIOGRAM;
    plot p = {lags ? "Variogram" : "Power spectrum", lags ? "lag, in samples" : "frequency, in cycles per width",
              lags ? "mean square of the second difference" : "power", all};
    for (size_t i = 0; i < s->count; i++)
        if (s->rows[i].curves[which].count > 1)
            all[p.count++] = (plot_series){s->rows[i].label, plot_colour(i), false, s->rows[i].curves[which]};
    double slope = ideal_slope(s, which), coefficient = fit_coefficient(all, p.count, slope);
    scree_short_text name = scree_short_printf("ideal slope, %.2f", slope);
    if (isfinite(coefficient)) {
        plot_series *ideal = &all[p.count++];
        *ideal = (plot_series){name.text, 0xFFFFFF, true, all->curve};
        for (int i = 0; i < ideal->curve.count; i++)
            ideal->curve.y[i] = coefficient * pow(ideal->curve.x[i], slope);
    }
    plot_draw(picture, (scree_window){0, 0, PANEL_WIDTH, HEIGHT}, &p);
    if (!isfinite(coefficient))
        return;
    plot_legend(picture, (scree_window){2 * PANEL_WIDTH + 8, 0, LEGEND_WIDTH - 8, HEIGHT}, &p);

    for (plot_series *each = all; each < all + p.count; each++) {
        coefficient = fit_coefficient(each, 1, slope);
        for (int i = 0; i < each->curve.count; i++)
            each->curve.y[i] /= coefficient * pow(each->curve.x[i], slope);
    }
    p.title = "Each divided by the nearest line of the ideal slope";
    p.y_label = "ratio";
    plot_draw(picture, (scree_window){PANEL_WIDTH, 0, PANEL_WIDTH, HEIGHT}, &p);
}

scree_picture *curves_picture(const standings *s, standing_curve which, scree_error *error)
{
    plot_series *all = calloc(s->count + 1, sizeof *all);
    scree_picture *picture =
        all || scree_no_memory(error) ? scree_picture_new(2 * PANEL_WIDTH + LEGEND_WIDTH, HEIGHT, error) : NULL;
    if (picture) {
        canvas_fill(picture, (scree_window){0, 0, picture->width, picture->height}, CANVAS_BACKGROUND);
        draw(picture, s, which, all);
    }
    free(all);
    return picture;
}
