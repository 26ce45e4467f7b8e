/* The curves span many decades and lie close together, so a second panel shows how each departs from the ideal power
 * law. */

#include "compare/curve_plots.h"

#include "output/draw/plot.h"

#include <stdlib.h>

enum { PANEL_WIDTH = 640, LEGEND_WIDTH = 300, LEGEND_GAP = 8, HEIGHT = 520 }; /* pixels */
enum { IDEAL_COLOUR = 0xFFFFFF };

const char *curve_plots_name(scores_curve which)
{
    return which == SCORES_VARIOGRAM ? "variogram" : "spectrum";
}

/* The c for which y = c x^slope fits the curves best, by least squares in log y. */
static double fit_coefficient(const plot_series *all, size_t count, double slope)
{
    double sum = 0;
    int points = 0;
    for (const plot_series *each = all; each < all + count; each++)
        for (int i = 0; i < each->curve.count; i++, points++)
            sum += log(each->curve.y[i]) - slope * log(each->curve.x[i]);
    return exp(sum / points);
}

/* The log-log slope for a fractional Brownian surface: 2H for the variogram, and -2H - 2 for the spectrum. If no H was
 * requested, as when files are compared, the first measured H is used. */
static double ideal_slope(const score_table *s, scores_curve which)
{
    double hurst = s->hurst;
    for (size_t i = 0; isnan(hurst) && i < s->count; i++)
        if (s->rows[i].measures[SCREE_HURST].count)
            hurst = s->rows[i].measures[SCREE_HURST].mean;
    return which == SCORES_VARIOGRAM ? 2 * hurst : -2 * hurst - 2;
}

static plot_series ideal_series(const char *label, scree_curve like, double coefficient, double slope)
{
    plot_series ideal = {.label = label, .colour = IDEAL_COLOUR, .dashed = true, .curve = like};
    for (int i = 0; i < ideal.curve.count; i++)
        ideal.curve.y[i] = coefficient * pow(ideal.curve.x[i], slope);
    return ideal;
}

static void divide_by_fit(plot_series *series, double slope)
{
    double coefficient = fit_coefficient(series, 1, slope);
    for (int i = 0; i < series->curve.count; i++)
        series->curve.y[i] /= coefficient * pow(series->curve.x[i], slope);
}

/* `all` has room for a series for each method, and one for the ideal. */
static void draw(scree_picture *picture, const score_table *s, scores_curve which, plot_series *all)
{
    plot p = {.title = "Power spectrum", .x_label = "frequency, in cycles per width", .y_label = "power"};
    if (which == SCORES_VARIOGRAM)
        p = (plot){
            .title = "Variogram", .x_label = "lag, in samples", .y_label = "mean square of the second difference"};
    p.series = all;
    for (size_t i = 0; i < s->count; i++)
        if (s->rows[i].curves[which].count > 1)
            all[p.count++] =
                (plot_series){.label = s->rows[i].label, .colour = plot_colour(i), .curve = s->rows[i].curves[which]};
    double slope = ideal_slope(s, which), coefficient = fit_coefficient(all, p.count, slope);
    scree_short_text ideal_label = scree_short_printf("ideal slope, %.2f", slope);
    if (isfinite(coefficient))
        all[p.count++] = ideal_series(ideal_label.text, all[0].curve, coefficient, slope);
    plot_draw(picture, (scree_window){0, 0, PANEL_WIDTH, HEIGHT}, &p);
    if (!isfinite(coefficient))
        return;
    plot_legend(picture, (scree_window){2 * PANEL_WIDTH + LEGEND_GAP, 0, LEGEND_WIDTH - LEGEND_GAP, HEIGHT}, &p);

    for (size_t i = 0; i < p.count; i++)
        divide_by_fit(&all[i], slope);
    p.title = "Each divided by the nearest line of the ideal slope";
    p.y_label = "ratio";
    plot_draw(picture, (scree_window){PANEL_WIDTH, 0, PANEL_WIDTH, HEIGHT}, &p);
}

scree_picture *curve_plots_picture(const score_table *s, scores_curve which, scree_error *error)
{
    plot_series *all = calloc(s->count + 1, sizeof *all);
    if (!all) {
        scree_no_memory(error);
        return NULL;
    }
    scree_picture *picture = scree_picture_new(2 * PANEL_WIDTH + LEGEND_WIDTH, HEIGHT, error);
    if (picture) {
        canvas_fill(picture, (scree_window){0, 0, picture->width, picture->height}, CANVAS_BACKGROUND);
        draw(picture, s, which, all);
    }
    free(all);
    return picture;
}
