#include "tui/easel.h"

#include "term/text.h"

enum { ERROR_COLUMNS = 72, PATIENCE_MILLISECONDS = 120 };

void easel_start(easel *e, workstation *w)
{
    *e = (easel){.workstation = w, .patience.data = e};
    uv_timer_init(w->loop, &e->patience);
}

static void drop(shot **s)
{
    if (*s)
        task_cancel(&(*s)->task);
    *s = NULL;
}

static void hang(easel *e, shot *s)
{
    shot_free(e->shown);
    e->shown = s;
    e->current = s && !s->coarse;
    e->workstation->changed = true;
}

static void settle(easel *e)
{
    e->overdue = false;
    uv_timer_stop(&e->patience);
}

/* A coarse grid may be refused where the fine one is not, so only the fine one's errors count. */
static void on_shot(task *t)
{
    shot *s = (shot *)t;
    easel *e = s->owner;
    bool wanted = s == e->coming || (s == e->sketch && s->cells);
    if (s == e->sketch)
        e->sketch = NULL;
    if (s == e->coming) {
        e->coming = NULL;
        drop(&e->sketch);
        settle(e);
    }
    if (wanted)
        hang(e, s);
    else
        shot_free(s);
}

static shot *take(easel *e, bool coarse, preview **kept)
{
    shot *s = shot_new(e->profile, e->order, e);
    if (!s)
        return NULL;
    s->coarse = coarse;
    if (kept) {
        s->preview = *kept;
        *kept = NULL;
    }
    task_start(&s->task, e->workstation->loop, shot_take, on_shot);
    return s;
}

static void on_overdue(uv_timer_t *timer)
{
    easel *e = timer->data;
    e->overdue = true;
    if (e->coming && !e->sketch)
        e->sketch = take(e, true, NULL);
}

void easel_set(easel *e, profile *p)
{
    drop(&e->coming);
    drop(&e->sketch);
    profile_free(e->profile);
    e->profile = p;
    e->stale = true;
    e->current = false;
    if (!p) {
        settle(e);
        hang(e, NULL);
    }
}

/* Patience runs from the first order that is not met, so keys that outpace the pictures get coarse ones. The next frame
 * in the same place never does: playback would flicker. */
void easel_order(easel *e, shot_order order)
{
    if (!e->profile || order.columns < 1 || order.rows < 1 || (!e->stale && shot_same_order(order, e->order)))
        return;
    drop(&e->coming);
    drop(&e->sketch);
    e->order = order;
    e->stale = false;
    bool in_place = e->current && e->shown->cells && shot_same_place(order, e->shown->order);
    if (in_place || e->patient)
        settle(e);
    else if (e->overdue)
        e->sketch = take(e, true, NULL);
    else if (!uv_is_active((uv_handle_t *)&e->patience))
        uv_timer_start(&e->patience, on_overdue, PATIENCE_MILLISECONDS, 0);
    e->coming = take(e, false, in_place ? &e->shown->preview : NULL);
}

void easel_draw_error(const canvas *c, rectangle box, const char *message)
{
    int width = (int)scree_min(scree_min(term_width(message), ERROR_COLUMNS), inset(box, 1, 0).width);
    box = centred(box, (int)scree_max(width, 10), paragraph_rows(message, width) + 2);
    rectangle heading = cut_top(&box, 2);
    draw_text(c, &heading, STYLE_BAD, "No preview");
    draw_paragraph(c, box, STYLE_PLAIN, message);
}

void easel_draw(const easel *e, rectangle box)
{
    const canvas *c = &e->workstation->canvas;
    if (easel_picture(e))
        draw_cells(c, box, e->shown->cells);
    else if (e->shown)
        easel_draw_error(c, box, e->shown->task.error.message);
}

rectangle easel_place(const easel *e, rectangle box)
{
    return easel_picture(e) ? centred(box, e->shown->cells->columns, e->shown->cells->rows) : (rectangle){0};
}

void easel_stop(easel *e)
{
    e->stale |= e->coming != NULL;
    drop(&e->coming);
    drop(&e->sketch);
    settle(e);
}

void easel_free(easel *e)
{
    shot_free(e->shown);
    profile_free(e->profile);
}
