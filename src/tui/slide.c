#include "tui/slide.h"

#include "run/reel.h"
#include "tui/task.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_ERROR_COLUMNS = 30 };

/* What was asked for, and what came of it. */
typedef struct exposure {
    task task;
    workstation *workstation;
    slide *slide; /* NULL once nobody waits for it */
    slide_order order;
    int columns, rows;
    term_mode mode;

    reel reel; /* handed on from frame to frame */
    term_cells *cells;
    slide_facts facts;
    scree_buffer title;
    char run[];
} exposure;

static void exposure_free(exposure *e)
{
    if (!e)
        return;
    reel_free(&e->reel);
    term_cells_free(e->cells);
    scree_buffer_free(&e->title);
    free(e);
}

static bool load(exposure *e, const scree_host *host, scree_error *error)
{
    e->reel = (reel){.width = e->columns, .height = 2 * (int64_t)e->rows};
    return e->order.point == NEWEST_FRAME ? reel_of_newest(&e->reel, e->run, &e->title, host, error)
                                          : reel_of_point(&e->reel, e->run, e->order.point, host, error);
}

static bool expose(task *t, const scree_host *host, scree_error *error)
{
    exposure *e = (exposure *)t;
    bool loaded = e->reel.count || load(e, host, error);
    int64_t frame = loaded ? scree_mod(e->order.frame, e->reel.count) : 0;
    scree_picture *picture = loaded ? reel_picture(&e->reel, frame, host, error) : NULL;
    if (picture && (e->cells = term_cells_new(picture, e->mode, error)))
        e->facts = (slide_facts){frame, e->reel.count, e->reel.preview != NULL};
    scree_picture_free(picture);
    if (!e->order.plays || !e->cells)
        reel_free(&e->reel);
    return e->cells != NULL;
}

static void develop(task *t)
{
    exposure *e = (exposure *)t;
    slide *s = e->slide;
    e->workstation->changed = true;
    if (!s) {
        exposure_free(e);
        return;
    }
    exposure_free(s->shown);
    *s = (slide){e};
}

static bool is_of(const exposure *e, const char *run, int64_t index)
{
    return e && e->order.point == index && strcmp(e->run, run) == 0;
}

static bool fits(const exposure *e, rectangle box)
{
    return e && e->columns == box.width && e->rows == box.height;
}

bool slide_is_of(const slide *s, const char *run, int64_t index)
{
    return is_of(s->shown, run, index) || is_of(s->coming, run, index);
}

void slide_ask(slide *s, workstation *w, slide_order order, rectangle box)
{
    if (!slide_is_of(s, order.run, order.point))
        slide_clear(s);
    if (!fits(s->coming, box))
        slide_stop(s);
    bool same_reel = fits(s->shown, box) && s->shown->order.edition == order.edition;
    if (s->coming || (same_reel && s->shown->order.frame == order.frame) || !box.width || !box.height)
        return;
    size_t size = strlen(order.run) + 1;
    exposure *e = s->coming = malloc(sizeof *e + size);
    if (!e)
        return;
    *e = (exposure){
        .workstation = w, .slide = s, .order = order, .columns = box.width, .rows = box.height, .mode = w->canvas.mode};
    e->order.run = memcpy(e->run, order.run, size);
    if (same_reel) {
        e->reel = s->shown->reel;
        s->shown->reel = (reel){0};
    }
    task_start(&e->task, w->loop, expose, develop);
}

void slide_draw(const slide *s, const canvas *c, rectangle box)
{
    if (s->shown && s->shown->cells)
        draw_cells(c, box, s->shown->cells);
    else if (!s->shown)
        draw_notice(c, box, STYLE_FAINT, symbol("…", "..."));
    else
        draw_notice(c, box, STYLE_FAINT, box.width < LEAST_ERROR_COLUMNS ? "no picture" : s->shown->task.error.message);
}

slide_facts slide_look(const slide *s)
{
    slide_facts facts = s->shown ? s->shown->facts : (slide_facts){0};
    facts.title = s->shown ? scree_buffer_text(&s->shown->title) : "";
    return facts;
}

void slide_stop(slide *s)
{
    if (s->coming) {
        s->coming->slide = NULL;
        task_cancel(&s->coming->task);
    }
    s->coming = NULL;
}

void slide_clear(slide *s)
{
    slide_stop(s);
    exposure_free(s->shown);
    s->shown = NULL;
}
