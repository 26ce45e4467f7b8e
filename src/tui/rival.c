#include "tui/rival.h"

#include "profile/point.h"
#include "term/text.h"

#include <math.h>
#include <stdlib.h>

/* A preview of this size has up to 1024 samples a side. A larger field is measured on those. */
enum { SURVEY_PIXELS = 512 };

enum { MEASURE_COLUMNS = 18, GAP = 2 };

typedef struct survey {
    task task;
    rival *rival;
    profile *profile;
    scree_measure measures[SCREE_MEASURES];
} survey;

static bool measure(task *t, const scree_host *host, scree_error *error)
{
    survey *s = (survey *)t;
    scree_patch surface = {0};
    point *first = point_first(s->profile, error);
    preview *field = first ? preview_new(first->plan, SURVEY_PIXELS, SCREE_LONGEST_SIDE, host, error) : NULL;
    bool measured = field && preview_surface(field, first->plan->first_frame, host, &surface, error) &&
                    scree_measure_surface(surface, host, s->measures, error);
    free(surface.samples);
    preview_free(field);
    point_free(first);
    return measured;
}

static void on_measured(task *t)
{
    survey *s = (survey *)t;
    rival *r = s->rival;
    if (s == r->survey) {
        for (int i = 0; i < SCREE_MEASURES; i++)
            r->measures[i] = t->error.status == SCREE_OK ? s->measures[i] : (scree_measure){(double)NAN};
        r->survey = NULL;
        r->measured = r->easel.workstation->changed = true;
    }
    profile_free(s->profile);
    free(s);
}

static void start_survey(rival *r)
{
    profile *copy = profile_copy(r->easel.profile, NULL);
    if (!copy || !(r->survey = malloc(sizeof *r->survey))) {
        profile_free(copy);
        return;
    }
    *r->survey = (survey){.rival = r, .profile = copy};
    task_start(&r->survey->task, r->easel.workstation->loop, measure, on_measured);
}

void rival_stop(rival *r)
{
    if (r->survey)
        task_cancel(&r->survey->task);
    r->survey = NULL;
    easel_stop(&r->easel);
}

void rival_set(rival *r, const char *label, profile *p)
{
    rival_stop(r);
    easel_set(&r->easel, p);
    r->label = scree_label_of("%s", label);
    r->measured = false;
}

/* Four, two or one, so that the rows are full. */
static int measures_across(rectangle box)
{
    int across = SCREE_MEASURES;
    while (across > 1 && across * (MEASURE_COLUMNS + GAP) - GAP > box.width)
        across /= 2;
    return across;
}

rectangle rival_room(rectangle box)
{
    box = inset(box, 1, 1);
    cut_bottom(&box, (int)scree_ceil_div(SCREE_MEASURES, measures_across(box)));
    return box;
}

static scree_label value_text(const rival *r, int which)
{
    if (!r->measured)
        return scree_label_of("%s", symbol("…", "..."));
    double value = r->measures[which].value;
    return isnan(value) ? scree_label_of("none") : scree_label_of(fabs(value) < 1000 ? "%.2f" : "%.0f", value);
}

static void draw_measures(const rival *r, rectangle box)
{
    const canvas *c = &r->easel.workstation->canvas;
    int across = measures_across(box);
    box = centred(box, across * (MEASURE_COLUMNS + GAP) - GAP, box.height);
    rectangle line = {0};
    for (int i = 0; i < SCREE_MEASURES; i++) {
        if (i % across == 0)
            line = cut_top(&box, 1);
        rectangle place = cut_left(&line, MEASURE_COLUMNS);
        cut_left(&line, GAP);
        draw_text_right(c, &place, STYLE_STRONG, scree_label_of(" %-6s", value_text(r, i).text).text);
        draw_text_right(c, &place, STYLE_FAINT, scree_measure_word((scree_measure_name)i));
    }
}

/* The picture comes first, so measuring waits for it. */
void rival_draw(rival *r, rectangle box, shot_order order, bool chosen)
{
    const canvas *c = &r->easel.workstation->canvas;
    r->picture = rival_room(box);
    order.columns = r->picture.width;
    order.rows = r->picture.height;
    easel_order(&r->easel, order);
    if (r->easel.profile && !r->easel.coming && !r->measured && !r->survey)
        start_survey(r);
    scree_label title = scree_label_of("%s%s", chosen ? symbol("▸ ", "> ") : "", r->label.text);
    box = draw_frame(c, box, title.text, r->easel.coming ? symbol("…", "...") : "");
    if (r->easel.shown && !easel_picture(&r->easel)) {
        easel_draw(&r->easel, box);
        return;
    }
    easel_draw(&r->easel, r->picture);
    rectangle place = easel_picture(&r->easel) ? easel_place(&r->easel, r->picture) : r->picture;
    cut_top(&box, place.y + place.height - box.y);
    draw_measures(r, box);
}
