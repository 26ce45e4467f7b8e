#include "tui/compare/pane.h"

#include "profile/point.h"
#include "term/text.h"

#include <math.h>
#include <stdlib.h>

/* Fields are measured through a preview of this size, which has up to 1024 samples a side. A larger field is measured
 * at that lower resolution. */
enum { MEASURED_PIXELS = 512 };

/* The width of one measure with its name, and of the gap between two. */
enum { MEASURE_COLUMNS = 18, GAP = 2 };

/* Values from this size up are shown without decimals. */
static const double LARGE_VALUE = 1000;

typedef struct measurement {
    task task;
    compare_pane *pane;
    profile *profile;
    scree_measure measures[SCREE_MEASURES];
} measurement;

static bool measure(task *t, const scree_host *host, scree_error *error)
{
    measurement *work = (measurement *)t;
    scree_patch surface = {0};
    point *first = point_first(work->profile, error);
    preview *field = first ? preview_new(first->plan, MEASURED_PIXELS, SCREE_LONGEST_SIDE, host, error) : NULL;
    bool measured = field && preview_surface(field, first->plan->first_frame, host, &surface, error) &&
                    scree_measure_surface(surface, host, work->measures, error);
    free(surface.samples);
    preview_free(field);
    point_free(first);
    return measured;
}

static void on_measured(task *t)
{
    measurement *work = (measurement *)t;
    compare_pane *pane = work->pane;
    if (work == pane->measurement) { /* else it has been cancelled */
        for (int i = 0; i < SCREE_MEASURES; i++)
            pane->measures[i] = t->error.status == SCREE_OK ? work->measures[i] : (scree_measure){(double)NAN};
        pane->measurement = NULL;
        pane->measured = true;
        pane->live.workstation->needs_redraw = true;
    }
    profile_free(work->profile);
    free(work);
}

static void start_measuring(compare_pane *pane)
{
    profile *copy = profile_copy(pane->live.profile, NULL);
    pane->measurement = copy ? malloc(sizeof *pane->measurement) : NULL;
    if (!pane->measurement) {
        profile_free(copy);
        return;
    }
    *pane->measurement = (measurement){.pane = pane, .profile = copy};
    task_start(&pane->measurement->task, pane->live.workstation->loop, measure, on_measured);
}

void compare_pane_set(compare_pane *pane, const char *label, profile *method)
{
    if (pane->measurement)
        task_cancel(&pane->measurement->task);
    pane->measurement = NULL;
    live_preview_set(&pane->live, method);
    pane->label = scree_short_printf("%s", label);
    pane->measured = false;
}

/* How many measures go on a line: four, two or one, so that every line is full. */
static int measures_across(rectangle box)
{
    int across = SCREE_MEASURES;
    while (across > 1 && across * (MEASURE_COLUMNS + GAP) - GAP > box.width)
        across /= 2;
    return across;
}

rectangle compare_pane_picture_box(rectangle box)
{
    box = inset(box, 1, 1);
    cut_bottom(&box, (int)scree_ceil_div(SCREE_MEASURES, measures_across(box)));
    return box;
}

static scree_short_text value_text(const compare_pane *pane, int which)
{
    if (!pane->measured)
        return scree_short_printf("%s", symbol("…", "..."));
    double value = pane->measures[which].value;
    if (isnan(value))
        return scree_short_printf("none");
    return scree_short_printf(fabs(value) < LARGE_VALUE ? "%.2f" : "%.0f", value);
}

static void draw_measures(const compare_pane *pane, rectangle box)
{
    const canvas *c = &pane->live.workstation->canvas;
    int across = measures_across(box);
    box = centred(box, across * (MEASURE_COLUMNS + GAP) - GAP, box.height);
    rectangle line = {0};
    for (int i = 0; i < SCREE_MEASURES; i++) {
        if (i % across == 0)
            line = cut_top(&box, 1);
        rectangle place = cut_left(&line, MEASURE_COLUMNS);
        cut_left(&line, GAP);
        draw_text_right(c, &place, STYLE_STRONG, scree_short_printf(" %-6s", value_text(pane, i).text).text);
        draw_text_right(c, &place, STYLE_FAINT, scree_measure_word((scree_measure_name)i));
    }
}

/* Measuring starts only once the picture is ready, so that it does not delay the picture. */
void compare_pane_draw(compare_pane *pane, rectangle box, image_request request, bool chosen)
{
    const canvas *c = &pane->live.workstation->canvas;
    pane->picture = compare_pane_picture_box(box);
    request.columns = pane->picture.width;
    request.rows = pane->picture.height;
    live_preview_request(&pane->live, request);
    if (pane->live.profile && !pane->live.pending && !pane->measured && !pane->measurement)
        start_measuring(pane);
    scree_short_text title = scree_short_printf("%s%s", chosen ? symbol("▸ ", "> ") : "", pane->label.text);
    box = draw_border(c, box, title.text, pane->live.pending ? symbol("…", "...") : "");
    if (pane->live.shown && !live_preview_image(&pane->live)) {
        live_preview_draw(&pane->live, box); /* an error, which takes the measures' room too */
        return;
    }
    live_preview_draw(&pane->live, pane->picture);
    rectangle place =
        live_preview_image(&pane->live) ? live_preview_picture_box(&pane->live, pane->picture) : pane->picture;
    cut_top(&box, place.y + place.height - box.y);
    draw_measures(pane, box);
}
