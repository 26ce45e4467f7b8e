#include "tui/preview/image.h"

#include "run/batch.h"

#include <stdlib.h>

preview_image *preview_image_new(const profile *p, image_request request, void *owner)
{
    preview_image *image = malloc(sizeof *image);
    if (image)
        *image = (preview_image){.owner = owner, .profile = profile_copy(p, NULL), .request = request};
    if (image && image->profile)
        return image;
    free(image);
    return NULL;
}

void preview_image_free(preview_image *image)
{
    if (!image)
        return;
    term_cells_free(image->cells);
    preview_free(image->preview);
    profile_free(image->profile);
    free(image);
}

/* A count such as "16 frames", or "" if there is only one. */
static scree_short_text count_text(int64_t count, const char *things)
{
    return count > 1 ? scree_short_printf("%lld %s", (long long)count, things) : (scree_short_text){0};
}

/* Describes the size of the whole run. It is estimated from one typical point, since a sweep may have a million. A
 * comparison gets no size in bytes, since its files are not its points' outputs. */
static scree_short_text size_label(const point *typical, const sweep *axes)
{
    const scree_plan *plan = typical->plan;
    const char *by = symbol("×", "x");
    scree_short_text size =
        scree_short_printf("%lld%s%lld", (long long)plan->window.width, by, (long long)plan->window.height);
    if (plan->grid.depth > 1)
        size = scree_short_printf("%s%s%lld", size.text, by, (long long)plan->grid.depth);
    if (sweep_compares(axes)) {
        size = join_labels(size, count_text((int64_t)axes->comparison.entries->count, "methods"));
        return join_labels(size, count_text(axes->comparison.seeds, "seeds"));
    }
    size = join_labels(size, count_text(plan->frame_count, "frames"));
    size = join_labels(size, count_text(axes->points, "points"));
    double bytes = cost_of(typical).disk * (double)axes->points;
    return join_labels(size, bytes > 0 ? scree_bytes_text(bytes) : (scree_short_text){"no files"});
}

static bool render(preview_image *image, const scree_plan *plan, const scree_host *host, scree_error *error)
{
    const image_request *request = &image->request;
    image->frames = plan->frame_count;
    image->frame = scree_mod(request->frame, image->frames);
    image->planes = plan->grid.depth;
    image->plane = scree_mod(plan->view->section + request->aim.planes, image->planes);
    scree_size pixels = {request->columns, 2 * (int64_t)request->rows}; /* a cell is two pixels tall */
    if (!image->preview)
        image->preview = preview_aimed(plan, request->aim, pixels, image->coarse, host, error);
    int64_t frame = plan->first_frame + image->frame;
    scree_picture *picture = image->preview ? preview_frame(image->preview, frame, host, error) : NULL;
    if (picture && (!request->with_legend || legend_make(&image->legend, image->preview, frame, host, error)))
        image->cells = term_cells_new(picture, request->mode, error);
    scree_picture_free(picture);
    return image->cells != NULL;
}

bool preview_image_make(task *t, const scree_host *host, scree_error *error)
{
    preview_image *image = (preview_image *)t;
    double start = monotonic_seconds();
    sweep axes;
    point *typical = sweep_read(&axes, image->profile, error) ? point_new(&axes, sweep_typical(&axes), error) : NULL;
    bool ok = typical && render(image, typical->plan, host, error);
    if (ok)
        image->size = size_label(typical, &axes);
    point_free(typical);
    sweep_free(&axes);
    image->seconds = monotonic_seconds() - start;
    return ok;
}

bool image_request_same_region(image_request a, image_request b)
{
    return a.aim.zoom == b.aim.zoom && a.aim.x == b.aim.x && a.aim.y == b.aim.y && a.aim.planes == b.aim.planes &&
           a.columns == b.columns && a.rows == b.rows;
}

bool image_request_equal(image_request a, image_request b)
{
    return image_request_same_region(a, b) && a.frame == b.frame && a.mode == b.mode && a.with_legend == b.with_legend;
}
