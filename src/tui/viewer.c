#include "tui/viewer.h"

#include "run/batch.h"
#include "run/preview.h"
#include "term/text.h"
#include "tui/task.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ERROR_COLUMNS = 72 };

/* One picture of one profile: what was asked for, and what came of it. */
typedef struct shot {
    task task;
    viewer *viewer;
    listing listing;
    term_mode mode;
    int columns, rows;

    term_cells *cells;
    scree_buffer description, size;
    scree_label view;
    double seconds;
} shot;

static void shot_free(shot *s)
{
    if (!s)
        return;
    term_cells_free(s->cells);
    scree_buffer_free(&s->description);
    scree_buffer_free(&s->size);
    free(s);
}

static const char *dot(void)
{
    return symbol(" · ", ", ");
}

/* "1024×1024 · 16 frames · 8 points · 71 MB". The first point stands for all, of which there may be a million. */
static void describe_size(scree_buffer *text, const point *first, int64_t points)
{
    const scree_plan *plan = first->plan;
    const char *by = symbol("×", "x");
    scree_buffer_printf(text, "%lld%s%lld", (long long)plan->window.width, by, (long long)plan->window.height);
    if (plan->grid.depth > 1)
        scree_buffer_printf(text, "%s%lld", by, (long long)plan->grid.depth);
    if (plan->frame_count > 1)
        scree_buffer_printf(text, "%s%lld frames", dot(), (long long)plan->frame_count);
    if (points > 1)
        scree_buffer_printf(text, "%s%lld points", dot(), (long long)points);
    scree_buffer_printf(text, "%s%s", dot(), scree_bytes_text(cost_of(first).disk * (double)points).text);
}

static bool describe(shot *s, const profile *p, const point *first, scree_error *error)
{
    const scree_spec *view = scree_spec_get(first->plan->resolved, "view");
    s->view = scree_label_of("%s", scree_spec_text(scree_spec_get(view, "kind"), "picture"));
    const char *description = scree_spec_text(scree_spec_get(p->spec, "description"), "");
    scree_buffer_add(&s->description, description, strcspn(description, "\n"));
    sweep axes = {0};
    bool ok = sweep_read(&axes, p, error);
    if (ok)
        describe_size(&s->size, first, axes.points);
    sweep_free(&axes);
    return ok;
}

static bool paint(shot *s, const scree_plan *plan, const scree_host *host, scree_error *error)
{
    preview *small = preview_new(plan, s->columns, 2 * (int64_t)s->rows, host, error);
    scree_picture *picture = small ? preview_frame(small, plan->first_frame, host, error) : NULL;
    s->cells = picture ? term_cells_new(picture, s->mode, error) : NULL;
    scree_picture_free(picture);
    preview_free(small);
    return s->cells != NULL;
}

static bool work(task *t, const scree_host *host, scree_error *error)
{
    shot *s = (shot *)t;
    double start = pool_clock();
    profile *p = listing_open(&s->listing, error);
    point *first = p ? point_first(p, error) : NULL;
    bool ok = first && describe(s, p, first, error) && paint(s, first->plan, host, error);
    point_free(first);
    profile_free(p);
    s->seconds = pool_clock() - start;
    return ok;
}

static void done(task *t)
{
    shot *s = (shot *)t;
    viewer *v = s->viewer;
    if (s != v->coming) {
        shot_free(s);
        return;
    }
    shot_free(v->shown);
    v->shown = s;
    v->coming = NULL;
    v->workstation->changed = true;
}

static void ask(viewer *v, rectangle box)
{
    viewer_stop(v);
    shot *s = malloc(sizeof *s);
    if (!s)
        return;
    *s = (shot){.viewer = v, .listing = v->listing, .mode = v->workstation->canvas.mode};
    v->columns = s->columns = box.width;
    v->rows = s->rows = box.height;
    v->stale = false;
    v->coming = s;
    task_start(&s->task, v->workstation->loop, work, done);
}

void viewer_show(viewer *v, const listing *l)
{
    viewer_stop(v);
    v->listing = *l;
    v->stale = true;
}

static void draw_error(const canvas *c, rectangle box, const char *message)
{
    int width = (int)scree_min(scree_min(term_width(message), ERROR_COLUMNS), inset(box, 1, 0).width);
    box = centred(box, (int)scree_max(width, 10), paragraph_rows(message, width) + 2);
    rectangle heading = cut_top(&box, 2);
    draw_text(c, &heading, STYLE_BAD, "No preview");
    draw_paragraph(c, box, STYLE_PLAIN, message);
}

/* The size shares the description's line, unless the pane has two for them. */
static void draw_caption(const canvas *c, rectangle box, const shot *s)
{
    rectangle first = cut_top(&box, 1), *last = box.height ? &box : &first;
    draw_text_right(c, last, STYLE_FAINT, scree_buffer_text(&s->size));
    cut_right(last, 2);
    draw_text(c, &first, STYLE_PLAIN, scree_buffer_text(&s->description));
}

static scree_label remark_of(const viewer *v)
{
    if (v->coming)
        return scree_label_of("%s", symbol("…", "..."));
    if (!v->shown || !v->shown->cells)
        return (scree_label){0};
    return scree_label_of("%s%s%.0f ms", v->shown->view.text, dot(), ceil(v->shown->seconds * 1000));
}

void viewer_draw(viewer *v, rectangle box)
{
    const canvas *c = &v->workstation->canvas;
    rectangle picture = inset(box, 1, 1);
    rectangle caption = inset(cut_bottom(&picture, picture.height < 6 ? 0 : picture.width < 100 ? 2 : 1), 1, 0);
    if (picture.width && picture.height && (v->stale || picture.width != v->columns || picture.height != v->rows))
        ask(v, picture);
    draw_frame(c, box, v->listing.name, remark_of(v).text);
    if (v->shown && v->shown->cells) {
        draw_cells(c, picture, v->shown->cells);
        draw_caption(c, caption, v->shown);
    } else if (v->shown) {
        draw_error(c, inset(box, 1, 1), v->shown->task.error.message);
    }
}

void viewer_stop(viewer *v)
{
    if (v->coming)
        task_cancel(&v->coming->task);
    v->coming = NULL;
}

void viewer_free(viewer *v)
{
    shot_free(v->shown);
    v->shown = NULL;
}
