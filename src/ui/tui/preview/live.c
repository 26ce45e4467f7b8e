#include "tui/preview/live.h"

#include "term/text.h"

enum { ERROR_COLUMNS = 72, COARSE_AFTER_MILLISECONDS = 120 };

void live_preview_start(live_preview *live, workstation *w)
{
    *live = (live_preview){.workstation = w, .coarse_timer.data = live};
    uv_timer_init(w->loop, &live->coarse_timer);
}

static void cancel_image(preview_image **image)
{
    if (*image)
        task_cancel(&(*image)->task);
    *image = NULL;
}

static void show_image(live_preview *live, preview_image *image)
{
    preview_image_free(live->shown);
    live->shown = image;
    live->up_to_date = image && !image->coarse;
    live->workstation->needs_redraw = true;
}

static void stop_coarse_timer(live_preview *live)
{
    live->overdue = false;
    uv_timer_stop(&live->coarse_timer);
}

/* A coarse grid may be refused where the fine one is not, so only the fine one's errors count. */
static void on_image(task *t)
{
    preview_image *image = (preview_image *)t;
    live_preview *live = image->owner;
    bool wanted = image == live->pending || (image == live->coarse && image->cells);
    if (image == live->coarse)
        live->coarse = NULL;
    if (image == live->pending) {
        live->pending = NULL;
        cancel_image(&live->coarse);
        stop_coarse_timer(live);
    }
    if (wanted)
        show_image(live, image);
    else
        preview_image_free(image);
}

static preview_image *start_image(live_preview *live, bool coarse, preview **reused)
{
    preview_image *image = preview_image_new(live->profile, live->request, live);
    if (!image)
        return NULL;
    image->coarse = coarse;
    if (reused) {
        image->preview = *reused;
        *reused = NULL;
    }
    task_start(&image->task, live->workstation->loop, preview_image_make, on_image);
    return image;
}

static void on_overdue(uv_timer_t *timer)
{
    live_preview *live = timer->data;
    live->overdue = true;
    if (live->pending && !live->coarse)
        live->coarse = start_image(live, true, NULL);
}

void live_preview_set(live_preview *live, profile *p)
{
    cancel_image(&live->pending);
    cancel_image(&live->coarse);
    profile_free(live->profile);
    live->profile = p;
    live->stale = true;
    live->up_to_date = false;
    if (!p) {
        stop_coarse_timer(live);
        show_image(live, NULL);
    }
}

/* Patience runs from the first order that is not met, so keys that outpace the pictures get coarse ones. The next frame
 * in the same place never does: playback would flicker. */
void live_preview_request(live_preview *live, image_request request)
{
    if (!live->profile || request.columns < 1 || request.rows < 1 ||
        (!live->stale && image_request_equal(request, live->request)))
        return;
    cancel_image(&live->pending);
    cancel_image(&live->coarse);
    live->request = request;
    live->stale = false;
    bool in_place = live->up_to_date && live->shown->cells && image_request_same_region(request, live->shown->request);
    if (in_place || live->never_coarse)
        stop_coarse_timer(live);
    else if (live->overdue)
        live->coarse = start_image(live, true, NULL);
    else if (!uv_is_active((uv_handle_t *)&live->coarse_timer))
        uv_timer_start(&live->coarse_timer, on_overdue, COARSE_AFTER_MILLISECONDS, 0);
    live->pending = start_image(live, false, in_place ? &live->shown->preview : NULL);
}

void live_preview_draw_error(const canvas *c, rectangle box, const char *message)
{
    int width = (int)scree_min(scree_min(term_width(message), ERROR_COLUMNS), inset(box, 1, 0).width);
    box = centred(box, (int)scree_max(width, 10), paragraph_rows(message, width) + 2);
    rectangle heading = cut_top(&box, 2);
    draw_text(c, &heading, STYLE_BAD, "No preview");
    draw_paragraph(c, box, STYLE_PLAIN, message);
}

void live_preview_draw(const live_preview *live, rectangle box)
{
    const canvas *c = &live->workstation->canvas;
    if (live_preview_image(live))
        draw_cells(c, box, live->shown->cells);
    else if (live->shown)
        live_preview_draw_error(c, box, live->shown->task.error.message);
}

rectangle live_preview_picture_box(const live_preview *live, rectangle box)
{
    return live_preview_image(live) ? centred(box, live->shown->cells->columns, live->shown->cells->rows)
                                    : (rectangle){0};
}

void live_preview_stop(live_preview *live)
{
    live->stale |= live->pending != NULL;
    cancel_image(&live->pending);
    cancel_image(&live->coarse);
    stop_coarse_timer(live);
}

void live_preview_free(live_preview *live)
{
    preview_image_free(live->shown);
    profile_free(live->profile);
}
