#include "tui/runs_picture.h"

#include "run/reel.h"
#include "tui/task.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_ERROR_COLUMNS = 30 };

/* What was asked for, and what came of it. */
typedef struct picture_load {
    task task;
    workstation *workstation;
    run_picture *picture; /* NULL once nobody waits for it */
    picture_order order;
    int columns, rows;
    term_mode mode;

    reel reel; /* handed on from frame to frame */
    term_cells *cells;
    picture_facts facts;
    scree_buffer title;
    char run[];
} picture_load;

static void picture_load_free(picture_load *e)
{
    if (!e)
        return;
    reel_free(&e->reel);
    term_cells_free(e->cells);
    scree_buffer_free(&e->title);
    free(e);
}

static bool load(picture_load *e, const scree_host *host, scree_error *error)
{
    e->reel = (reel){.width = e->columns, .height = 2 * (int64_t)e->rows};
    return e->order.point == NEWEST_FRAME ? reel_of_newest(&e->reel, e->run, &e->title, host, error)
                                          : reel_of_point(&e->reel, e->run, e->order.point, host, error);
}

static bool load_frame(task *t, const scree_host *host, scree_error *error)
{
    picture_load *e = (picture_load *)t;
    bool loaded = e->reel.count || load(e, host, error);
    int64_t frame = loaded ? scree_mod(e->order.frame, e->reel.count) : 0;
    scree_picture *picture = loaded ? reel_picture(&e->reel, frame, host, error) : NULL;
    if (picture && (e->cells = term_cells_new(picture, e->mode, error)))
        e->facts = (picture_facts){frame, e->reel.count, e->reel.preview != NULL, e->cells->rows};
    scree_picture_free(picture);
    if (!e->order.plays || !e->cells)
        reel_free(&e->reel);
    return e->cells != NULL;
}

static void on_loaded(task *t)
{
    picture_load *e = (picture_load *)t;
    run_picture *s = e->picture;
    e->workstation->changed = true;
    if (!s) {
        picture_load_free(e);
        return;
    }
    picture_load_free(s->shown);
    *s = (run_picture){e};
}

static bool is_of(const picture_load *e, const char *run, int64_t index)
{
    return e && e->order.point == index && strcmp(e->run, run) == 0;
}

static bool fits(const picture_load *e, rectangle box)
{
    return e && e->columns == box.width && e->rows == box.height;
}

bool run_picture_is_of(const run_picture *s, const char *run, int64_t index)
{
    return is_of(s->shown, run, index) || is_of(s->coming, run, index);
}

void run_picture_ask(run_picture *s, workstation *w, picture_order order, rectangle box)
{
    if (!run_picture_is_of(s, order.run, order.point))
        run_picture_clear(s);
    if (!fits(s->coming, box))
        run_picture_stop(s);
    bool same_reel = fits(s->shown, box) && s->shown->order.edition == order.edition;
    if (s->coming || (same_reel && s->shown->order.frame == order.frame) || !box.width || !box.height)
        return;
    size_t size = strlen(order.run) + 1;
    picture_load *e = s->coming = malloc(sizeof *e + size);
    if (!e)
        return;
    *e = (picture_load){.workstation = w,
                        .picture = s,
                        .order = order,
                        .columns = box.width,
                        .rows = box.height,
                        .mode = w->canvas.mode};
    e->order.run = memcpy(e->run, order.run, size);
    if (same_reel) {
        e->reel = s->shown->reel;
        s->shown->reel = (reel){0};
    }
    task_start(&e->task, w->loop, load_frame, on_loaded);
}

void run_picture_draw(const run_picture *s, const canvas *c, rectangle box)
{
    if (s->shown && s->shown->cells)
        draw_cells(c, box, s->shown->cells);
    else if (!s->shown)
        draw_notice(c, box, STYLE_FAINT, symbol("…", "..."));
    else
        draw_notice(c, box, STYLE_FAINT, box.width < LEAST_ERROR_COLUMNS ? "no picture" : s->shown->task.error.message);
}

picture_facts run_picture_facts(const run_picture *s)
{
    picture_facts facts = s->shown ? s->shown->facts : (picture_facts){0};
    facts.title = s->shown ? scree_buffer_text(&s->shown->title) : "";
    return facts;
}

void run_picture_stop(run_picture *s)
{
    if (s->coming) {
        s->coming->picture = NULL;
        task_cancel(&s->coming->task);
    }
    s->coming = NULL;
}

void run_picture_clear(run_picture *s)
{
    run_picture_stop(s);
    picture_load_free(s->shown);
    s->shown = NULL;
}
