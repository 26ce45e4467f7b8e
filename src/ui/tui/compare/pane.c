#include "tui/compare/pane.h"

#include "profile/point.h"
#include "term/text.h"

#include <math.h>
#include <stdlib.h>

/* A preview of this size has up to 1024 samples a side. A larger field is measured on those. */
enum { MEASURED_PIXELS = 512 };

enum { MEASURE_COLUMNS = 18, GAP = 2 };

typedef struct measurement {
    task task;
    compare_pane *pane;
    profile *profile;
    scree_measure measures[SCREE_MEASURES];
} measurement;

static bool measure(task *t, const scree_host *host, scree_error *error)
{
    measurement *s = (measurement *)t;
    scree_patch surface = {0};
    point *first = point_first(s->profile, error);
    preview *field = first ? preview_new(first->plan, MEASURED_PIXELS, SCREE_LONGEST_SIDE, host, error) : NULL;
    bool measured = field && preview_surface(field, first->plan->first_frame, host, &surface, error) &&
                    scree_measure_surface(surface, host, s->measures, error);
    free(surface.samples);
    preview_free(field);
    point_free(first);
    return measured;
}

static void on_measured(task *t)
{
    measurement *s = (measurement *)t;
    compare_pane *p = s->pane;
    if (s == p->measurement) {
        for (int i = 0; i < SCREE_MEASURES; i++)
            p->measures[i] = t->error.status == SCREE_OK ? s->measures[i] : (scree_measure){(double)NAN};
        p->measurement = NULL;
        p->measured = p->live.workstation->changed = true;
    }
    profile_free(s->profile);
    free(s);
}

static void start_measuring(compare_pane *p)
{
    profile *copy = profile_copy(p->live.profile, NULL);
    if (!copy || !(p->measurement = malloc(sizeof *p->measurement))) {
        profile_free(copy);
        return;
    }
    *p->measurement = (measurement){.pane = p, .profile = copy};
    task_start(&p->measurement->task, p->live.workstation->loop, measure, on_measured);
}

void compare_pane_set(compare_pane *p, const char *label, profile *method)
{
    if (p->measurement)
        task_cancel(&p->measurement->task);
    p->measurement = NULL;
    live_preview_set(&p->live, method);
    p->label = scree_short_printf("%s", label);
    p->measured = false;
}

/* Four, two or one, so that the rows are full. */
static int measures_across(rectangle box)
{
    int across = SCREE_MEASURES;
    while (across > 1 && across * (MEASURE_COLUMNS + GAP) - GAP > box.width)
        across /= 2;
    return across;
}

rectangle compare_pane_room(rectangle box)
{
    box = inset(box, 1, 1);
    cut_bottom(&box, (int)scree_ceil_div(SCREE_MEASURES, measures_across(box)));
    return box;
}

static scree_short_text value_text(const compare_pane *p, int which)
{
    if (!p->measured)
        return scree_short_printf("%s", symbol("…", "..."));
    double value = p->measures[which].value;
    return isnan(value) ? scree_short_printf("none") : scree_short_printf(fabs(value) < 1000 ? "%.2f" : "%.0f", value);
}

static void draw_measures(const compare_pane *p, rectangle box)
{
    const canvas *c = &p->live.workstation->canvas;
    int across = measures_across(box);
    box = centred(box, across * (MEASURE_COLUMNS + GAP) - GAP, box.height);
    rectangle line = {0};
    for (int i = 0; i < SCREE_MEASURES; i++) {
        if (i % across == 0)
            line = cut_top(&box, 1);
        rectangle place = cut_left(&line, MEASURE_COLUMNS);
        cut_left(&line, GAP);
        draw_text_right(c, &place, STYLE_STRONG, scree_short_printf(" %-6s", value_text(p, i).text).text);
        draw_text_right(c, &place, STYLE_FAINT, scree_measure_word((scree_measure_name)i));
    }
}

/* The picture comes first, so measuring waits for it. */
void compare_pane_draw(compare_pane *p, rectangle box, image_order order, bool chosen)
{
    const canvas *c = &p->live.workstation->canvas;
    p->picture = compare_pane_room(box);
    order.columns = p->picture.width;
    order.rows = p->picture.height;
    live_preview_order(&p->live, order);
    if (p->live.profile && !p->live.coming && !p->measured && !p->measurement)
        start_measuring(p);
    scree_short_text title = scree_short_printf("%s%s", chosen ? symbol("▸ ", "> ") : "", p->label.text);
    box = draw_frame(c, box, title.text, p->live.coming ? symbol("…", "...") : "");
    if (p->live.shown && !live_preview_picture(&p->live)) {
        live_preview_draw(&p->live, box);
        return;
    }
    live_preview_draw(&p->live, p->picture);
    rectangle place = live_preview_picture(&p->live) ? live_preview_place(&p->live, p->picture) : p->picture;
    cut_top(&box, place.y + place.height - box.y);
    draw_measures(p, box);
}
