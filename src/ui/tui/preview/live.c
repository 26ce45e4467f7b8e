#include "tui/preview/live.h"

#include "term/text.h"

enum { ERROR_COLUMNS = 72, PATIENCE_MILLISECONDS = 120 };

void live_preview_start(live_preview *l, workstation *w)
{
    *l = (live_preview){.workstation = w, .patience.data = l};
    uv_timer_init(w->loop, &l->patience);
}

static void drop(preview_image **image)
{
    if (*image)
        task_cancel(&(*image)->task);
    *image = NULL;
}

static void show_image(live_preview *l, preview_image *image)
{
    preview_image_free(l->shown);
    l->shown = image;
    l->current = image && !image->coarse;
    l->workstation->changed = true;
}

static void settle(live_preview *l)
{
    l->overdue = false;
    uv_timer_stop(&l->patience);
}

/* A coarse grid may be refused where the fine one is not, so only the fine one's errors count. */
static void on_image(task *t)
{
    preview_image *image = (preview_image *)t;
    live_preview *l = image->owner;
    bool wanted = image == l->coming || (image == l->coarse && image->cells);
    if (image == l->coarse)
        l->coarse = NULL;
    if (image == l->coming) {
        l->coming = NULL;
        drop(&l->coarse);
        settle(l);
    }
    if (wanted)
        show_image(l, image);
    else
        preview_image_free(image);
}

static preview_image *start_image(live_preview *l, bool coarse, preview **kept)
{
    preview_image *image = preview_image_new(l->profile, l->order, l);
    if (!image)
        return NULL;
    image->coarse = coarse;
    if (kept) {
        image->preview = *kept;
        *kept = NULL;
    }
    task_start(&image->task, l->workstation->loop, preview_image_make, on_image);
    return image;
}

static void on_overdue(uv_timer_t *timer)
{
    live_preview *l = timer->data;
    l->overdue = true;
    if (l->coming && !l->coarse)
        l->coarse = start_image(l, true, NULL);
}

void live_preview_set(live_preview *l, profile *p)
{
    drop(&l->coming);
    drop(&l->coarse);
    profile_free(l->profile);
    l->profile = p;
    l->stale = true;
    l->current = false;
    if (!p) {
        settle(l);
        show_image(l, NULL);
    }
}

/* Patience runs from the first order that is not met, so keys that outpace the pictures get coarse ones. The next frame
 * in the same place never does: playback would flicker. */
void live_preview_order(live_preview *l, image_order order)
{
    if (!l->profile || order.columns < 1 || order.rows < 1 || (!l->stale && order_same(order, l->order)))
        return;
    drop(&l->coming);
    drop(&l->coarse);
    l->order = order;
    l->stale = false;
    bool in_place = l->current && l->shown->cells && order_same_place(order, l->shown->order);
    if (in_place || l->patient)
        settle(l);
    else if (l->overdue)
        l->coarse = start_image(l, true, NULL);
    else if (!uv_is_active((uv_handle_t *)&l->patience))
        uv_timer_start(&l->patience, on_overdue, PATIENCE_MILLISECONDS, 0);
    l->coming = start_image(l, false, in_place ? &l->shown->preview : NULL);
}

void live_preview_draw_error(const canvas *c, rectangle box, const char *message)
{
    int width = (int)scree_min(scree_min(term_width(message), ERROR_COLUMNS), inset(box, 1, 0).width);
    box = centred(box, (int)scree_max(width, 10), paragraph_rows(message, width) + 2);
    rectangle heading = cut_top(&box, 2);
    draw_text(c, &heading, STYLE_BAD, "No preview");
    draw_paragraph(c, box, STYLE_PLAIN, message);
}

void live_preview_draw(const live_preview *l, rectangle box)
{
    const canvas *c = &l->workstation->canvas;
    if (live_preview_picture(l))
        draw_cells(c, box, l->shown->cells);
    else if (l->shown)
        live_preview_draw_error(c, box, l->shown->task.error.message);
}

rectangle live_preview_place(const live_preview *l, rectangle box)
{
    return live_preview_picture(l) ? centred(box, l->shown->cells->columns, l->shown->cells->rows) : (rectangle){0};
}

void live_preview_stop(live_preview *l)
{
    l->stale |= l->coming != NULL;
    drop(&l->coming);
    drop(&l->coarse);
    settle(l);
}

void live_preview_free(live_preview *l)
{
    preview_image_free(l->shown);
    profile_free(l->profile);
}
