#include "tui/preview/live.h"

#include "term/text.h"

enum { COARSE_AFTER_MILLISECONDS = 120 };

/* An error's message is at most ERROR_COLUMNS wide. Above it are a heading and a blank line. */
enum { ERROR_COLUMNS = 72, HEADING_ROWS = 2 };

void live_preview_start(live_preview *live, workstation *w)
{
    *live = (live_preview){.workstation = w, .coarse_timer.data = live};
    uv_timer_init(w->loop, &live->coarse_timer);
}

/* on_image frees the image when its task ends. */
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

/* A profile may be refused at the coarse grid's size and still be valid at the full size, so a coarse image that failed
 * is not shown. */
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

/* If `reused` is not NULL, the new image takes over the preview that it points to. */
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

/* The timer runs from the first request that has not been met, so keystrokes that come faster than the pictures get
 * coarse ones. Another frame of the same region never gets a coarse picture, since playback would flicker. */
void live_preview_request(live_preview *live, image_request request)
{
    if (!live->profile || request.columns < 1 || request.rows < 1)
        return;
    if (!live->stale && image_request_equal(request, live->request))
        return;
    cancel_image(&live->pending);
    cancel_image(&live->coarse);
    live->request = request;
    live->stale = false;
    bool same_region =
        live->up_to_date && live->shown->cells && image_request_same_region(request, live->shown->request);
    if (same_region || live->never_coarse)
        stop_coarse_timer(live);
    else if (live->overdue)
        live->coarse = start_image(live, true, NULL);
    else if (!uv_is_active((uv_handle_t *)&live->coarse_timer))
        uv_timer_start(&live->coarse_timer, on_overdue, COARSE_AFTER_MILLISECONDS, 0);
    live->pending = start_image(live, false, same_region ? &live->shown->preview : NULL);
}

void live_preview_draw_error(const canvas *c, rectangle box, const char *message)
{
    const char *title = "No preview";
    int width = (int)scree_min(scree_min(term_width(message), ERROR_COLUMNS), inset(box, 1, 0).width);
    box = centred(box, (int)scree_max(width, term_width(title)), paragraph_rows(message, width) + HEADING_ROWS);
    rectangle heading = cut_top(&box, HEADING_ROWS);
    draw_text(c, &heading, STYLE_BAD, title);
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
    if (live->pending)
        live->stale = true;
    cancel_image(&live->pending);
    cancel_image(&live->coarse);
    stop_coarse_timer(live);
}

void live_preview_free(live_preview *live)
{
    preview_image_free(live->shown);
    profile_free(live->profile);
}
