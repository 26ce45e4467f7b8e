#include "tui/runs/picture.h"

#include "preview/frame_source.h"
#include "tui/shell/task.h"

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

    frame_source frame_source; /* handed on from frame to frame */
    term_cells *cells;
    picture_facts facts;
    scree_buffer title;
    char run[];
} picture_load;

static void picture_load_free(picture_load *l)
{
    if (!l)
        return;
    frame_source_free(&l->frame_source);
    term_cells_free(l->cells);
    scree_buffer_free(&l->title);
    free(l);
}

static bool load(picture_load *l, const scree_host *host, scree_error *error)
{
    l->frame_source = (frame_source){.width = l->columns, .height = 2 * (int64_t)l->rows};
    return l->order.point == NEWEST_FRAME
               ? frame_source_of_newest(&l->frame_source, l->run, &l->title, host, error)
               : frame_source_of_point(&l->frame_source, l->run, l->order.point, host, error);
}

static bool load_frame(task *t, const scree_host *host, scree_error *error)
{
    picture_load *l = (picture_load *)t;
    bool loaded = l->frame_source.count || load(l, host, error);
    int64_t frame = loaded ? scree_mod(l->order.frame, l->frame_source.count) : 0;
    scree_picture *picture = loaded ? frame_source_picture(&l->frame_source, frame, host, error) : NULL;
    if (picture && (l->cells = term_cells_new(picture, l->mode, error)))
        l->facts = (picture_facts){frame, l->frame_source.count, l->frame_source.preview != NULL, l->cells->rows};
    scree_picture_free(picture);
    if (!l->order.plays || !l->cells)
        frame_source_free(&l->frame_source);
    return l->cells != NULL;
}

static void on_loaded(task *t)
{
    picture_load *l = (picture_load *)t;
    run_picture *p = l->picture;
    l->workstation->changed = true;
    if (!p) {
        picture_load_free(l);
        return;
    }
    picture_load_free(p->shown);
    *p = (run_picture){l};
}

static bool is_of(const picture_load *l, const char *run, int64_t index)
{
    return l && l->order.point == index && strcmp(l->run, run) == 0;
}

static bool fits(const picture_load *l, rectangle box)
{
    return l && l->columns == box.width && l->rows == box.height;
}

bool run_picture_is_of(const run_picture *p, const char *run, int64_t index)
{
    return is_of(p->shown, run, index) || is_of(p->coming, run, index);
}

void run_picture_ask(run_picture *p, workstation *w, picture_order order, rectangle box)
{
    if (!run_picture_is_of(p, order.run, order.point))
        run_picture_clear(p);
    if (!fits(p->coming, box))
        run_picture_stop(p);
    bool same_reel = fits(p->shown, box) && p->shown->order.edition == order.edition;
    if (p->coming || (same_reel && p->shown->order.frame == order.frame) || !box.width || !box.height)
        return;
    size_t size = strlen(order.run) + 1;
    picture_load *l = p->coming = malloc(sizeof *l + size);
    if (!l)
        return;
    *l = (picture_load){.workstation = w,
                        .picture = p,
                        .order = order,
                        .columns = box.width,
                        .rows = box.height,
                        .mode = w->canvas.mode};
    l->order.run = memcpy(l->run, order.run, size);
    if (same_reel) {
        l->frame_source = p->shown->frame_source;
        p->shown->frame_source = (frame_source){0};
    }
    task_start(&l->task, w->loop, load_frame, on_loaded);
}

void run_picture_draw(const run_picture *p, const canvas *c, rectangle box)
{
    if (p->shown && p->shown->cells)
        draw_cells(c, box, p->shown->cells);
    else if (!p->shown)
        draw_notice(c, box, STYLE_FAINT, symbol("…", "..."));
    else
        draw_notice(c, box, STYLE_FAINT, box.width < LEAST_ERROR_COLUMNS ? "no picture" : p->shown->task.error.message);
}

picture_facts run_picture_facts(const run_picture *p)
{
    picture_facts facts = p->shown ? p->shown->facts : (picture_facts){0};
    facts.title = p->shown ? scree_buffer_text(&p->shown->title) : "";
    return facts;
}

void run_picture_stop(run_picture *p)
{
    if (p->coming) {
        p->coming->picture = NULL;
        task_cancel(&p->coming->task);
    }
    p->coming = NULL;
}

void run_picture_clear(run_picture *p)
{
    run_picture_stop(p);
    picture_load_free(p->shown);
    p->shown = NULL;
}
