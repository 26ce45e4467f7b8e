#include "tui/runs/picture.h"

#include "preview/frame_source.h"
#include "tui/shell/task.h"

#include <stdlib.h>
#include <string.h>

/* A box that is narrower than this says "no picture" in place of an error's message. */
enum { MIN_ERROR_COLUMNS = 30 };

/* The task that loads one picture: its request, and then its result. */
typedef struct picture_load {
    task task;
    workstation *workstation;
    run_picture *picture; /* NULL once the load has been cancelled */
    picture_request request;
    int columns, rows;
    term_mode mode;

    frame_source frames; /* during playback, each load passes this to the next */
    term_cells *cells;
    picture_info info;
    scree_buffer title;
    char run[];
} picture_load;

static void picture_load_free(picture_load *load)
{
    if (!load)
        return;
    frame_source_free(&load->frames);
    term_cells_free(load->cells);
    scree_buffer_free(&load->title);
    free(load);
}

static bool open_frames(picture_load *load, const scree_host *host, scree_error *error)
{
    load->frames = (frame_source){.width = load->columns, .height = 2 * (int64_t)load->rows}; /* two pixels a cell */
    if (load->request.point == NEWEST_FRAME)
        return frame_source_of_newest(&load->frames, load->run, &load->title, host, error);
    return frame_source_of_point(&load->frames, load->run, load->request.point, host, error);
}

static void make_cells(picture_load *load, const scree_host *host, scree_error *error)
{
    int64_t frame = scree_mod(load->request.frame, load->frames.count);
    scree_picture *pixels = frame_source_picture(&load->frames, frame, host, error);
    if (!pixels)
        return;
    load->cells = term_cells_new(pixels, load->mode, error);
    scree_picture_free(pixels);
    if (load->cells)
        load->info = (picture_info){.frame = frame,
                                    .frames = load->frames.count,
                                    .computed = load->frames.preview != NULL,
                                    .rows = load->cells->rows};
}

static bool load_frame(task *t, const scree_host *host, scree_error *error)
{
    picture_load *load = (picture_load *)t;
    bool already_open = load->frames.count != 0;
    if (already_open || open_frames(load, host, error))
        make_cells(load, host, error);
    if (!load->request.is_playing || !load->cells)
        frame_source_free(&load->frames);
    return load->cells != NULL;
}

static void on_loaded(task *t)
{
    picture_load *load = (picture_load *)t;
    run_picture *picture = load->picture;
    load->workstation->needs_redraw = true;
    if (!picture) {
        picture_load_free(load);
        return;
    }
    picture_load_free(picture->shown);
    *picture = (run_picture){.shown = load};
}

static bool is_of(const picture_load *load, const char *run, int64_t index)
{
    return load && load->request.point == index && strcmp(load->run, run) == 0;
}

static bool fits(const picture_load *load, rectangle box)
{
    return load && load->columns == box.width && load->rows == box.height;
}

bool run_picture_is_of(const run_picture *picture, const char *run, int64_t index)
{
    return is_of(picture->shown, run, index) || is_of(picture->pending, run, index);
}

void run_picture_request(run_picture *picture, workstation *w, picture_request request, rectangle box)
{
    if (!run_picture_is_of(picture, request.run, request.point))
        run_picture_clear(picture);
    if (!fits(picture->pending, box))
        run_picture_stop(picture);
    bool same_frames = fits(picture->shown, box) && picture->shown->request.revision == request.revision;
    bool on_show = same_frames && picture->shown->request.frame == request.frame;
    if (picture->pending || on_show || !box.width || !box.height)
        return;
    size_t size = strlen(request.run) + 1;
    picture_load *load = malloc(sizeof *load + size);
    picture->pending = load;
    if (!load)
        return;
    *load = (picture_load){.workstation = w,
                           .picture = picture,
                           .request = request,
                           .columns = box.width,
                           .rows = box.height,
                           .mode = w->canvas.mode};
    load->request.run = memcpy(load->run, request.run, size);
    if (same_frames) {
        load->frames = picture->shown->frames;
        picture->shown->frames = (frame_source){0};
    }
    task_start(&load->task, w->loop, load_frame, on_loaded);
}

void run_picture_draw(const run_picture *picture, const canvas *c, rectangle box)
{
    if (picture->shown && picture->shown->cells)
        draw_cells(c, box, picture->shown->cells);
    else if (!picture->shown)
        draw_notice(c, box, STYLE_FAINT, symbol("…", "..."));
    else
        draw_notice(c, box, STYLE_FAINT,
                    box.width < MIN_ERROR_COLUMNS ? "no picture" : picture->shown->task.error.message);
}

picture_info run_picture_info(const run_picture *picture)
{
    picture_info info = picture->shown ? picture->shown->info : (picture_info){0};
    info.title = picture->shown ? scree_buffer_text(&picture->shown->title) : "";
    return info;
}

void run_picture_stop(run_picture *picture)
{
    if (picture->pending) {
        picture->pending->picture = NULL;
        task_cancel(&picture->pending->task);
    }
    picture->pending = NULL;
}

void run_picture_clear(run_picture *picture)
{
    run_picture_stop(picture);
    picture_load_free(picture->shown);
    picture->shown = NULL;
}
