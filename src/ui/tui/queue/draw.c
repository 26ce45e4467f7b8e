#include "tui/queue/draw.h"

#include "core/words.h"
#include "term/text.h"

#include <string.h>

/* The table of jobs has room for at least MIN_ROWS jobs, besides its two borders and its heading. */
enum { MIN_ROWS = 3, BORDER_AND_HEADING_ROWS = 3 };

/* The table has three layouts: below NARROW_COLUMNS, from WIDE_COLUMNS up, and in between. The one in between is
 * designed for USUAL_COLUMNS, the inside of an 80-column terminal. */
enum { NARROW_COLUMNS = 70, USUAL_COLUMNS = 78, WIDE_COLUMNS = 120 };

/* The widths of the columns that are the same in every layout. */
enum {
    ID_COLUMNS = 3,
    STATE_COLUMNS = 9,
    SHARE_COLUMNS = 5,
    RATE_COLUMNS = 10,
    SUBMITTED_COLUMNS = 13,
    PLACE_COLUMNS = 14
};

/* When and where a job was submitted are shown only if more than this is left of the line. */
enum { EXTRAS_NEED_COLUMNS = 50 };

/* More than the number of job states, so that a state can be packed into a picture's revision. */
enum { STATE_SLOTS = 8 };

/* A running job's picture is renewed no more often than this, since each is a whole PNG to read and a few kilobytes to
 * send. */
static const double PICTURE_SECONDS = 1;

/* The text of one row of the table. */
typedef struct {
    scree_short_text id, state, share, frames, rate, time, submitted, place;
    const char *name, *run;
    double done; /* the progress bar's share, from 0 to 1; negative for no bar */
} job_row;

static const job_row HEADING = {
    .id = {"id"},
    .state = {"state"},
    .share = {"done"},
    .frames = {"frames"},
    .rate = {"samples"},
    .time = {"time"},
    .submitted = {"submitted"},
    .place = {"where"},
    .name = "profile",
    .run = "run",
    .done = -1,
};

static job_row job_row_of(const job *j)
{
    const run_progress *p = &j->progress;
    bool running = j->state == JOB_RUNNING;
    bool part_done = j->state != JOB_DONE && p->share > 0;
    job_row row = {.id = scree_short_printf("%lld", (long long)j->id),
                   .state = scree_word_at(JOB_STATES, (int)j->state),
                   .share = scree_short_printf("%d%%", (int)(100 * p->share)),
                   .frames = scree_short_printf("%lld/%lld", (long long)p->frames, (long long)p->total),
                   .place =
                       j->shards ? scree_short_printf("Slurm %lld", (long long)j->array) : (scree_short_text){"here"},
                   .name = j->name,
                   .run = relative_path(j->run),
                   .done = running || part_done ? p->share : -1};
    struct tm parts;
    if (localtime_r(&(time_t){j->submitted}, &parts))
        strftime(row.submitted.text, sizeof row.submitted.text, "%b %d %H:%M", &parts);
    if (running && p->rate > 0)
        row.rate = scree_amount_text(p->rate, "/s");
    else if (j->shards && job_is_active(j))
        row.rate = (scree_short_text){"Slurm"};
    if (running && p->left >= 0)
        row.time = scree_short_printf("%s left", scree_clock_text(p->left).text);
    else if (j->started)
        row.time = scree_clock_text(p->seconds);
    return row;
}

/* This and put_right draw one cell of the table, aligned left or right, and the gap after it. */
static void put_left(const canvas *c, rectangle *line, int columns, style s, const char *text)
{
    rectangle place = cut_left(line, columns);
    draw_text(c, &place, s, text);
    cut_left(line, 1);
}

static void put_right(const canvas *c, rectangle *line, int columns, style s, const char *text)
{
    rectangle place = cut_left(line, columns);
    draw_text_right(c, &place, s, text);
    cut_left(line, 1);
}

/* The widths of the columns that depend on the table's width. */
typedef struct {
    int name, bar, frames, time; /* `frames` is 0 if the frames and the rate are left out */
} column_widths;

static column_widths widths_for(int width)
{
    if (width >= WIDE_COLUMNS)
        return (column_widths){.name = 22, .bar = width / 8, .frames = 15, .time = 13};
    if (width < NARROW_COLUMNS)
        return (column_widths){.name = width / 4, .time = 11};
    int extra = width - USUAL_COLUMNS;
    return (column_widths){.name = 12 + extra / 2, .bar = 10 + extra / 3, .frames = 10, .time = 11};
}

static void draw_job_row(const canvas *c, rectangle line, const job_row *row, style s, style state_style)
{
    column_widths widths = widths_for(line.width);
    bool wide = line.width >= WIDE_COLUMNS;
    draw_fill(c, line, s);
    draw_text(c, &line, s, s == STYLE_CHOSEN ? symbol("▸", ">") : " ");
    put_right(c, &line, ID_COLUMNS, s, row->id.text);
    put_left(c, &line, widths.name, s, row->name);
    put_left(c, &line, STATE_COLUMNS, state_style, row->state.text);
    rectangle bar = cut_left(&line, widths.bar);
    if (row->done >= 0)
        draw_progress_bar(c, bar, row->done);
    put_right(c, &line, SHARE_COLUMNS, s, row->share.text);
    if (widths.frames) {
        put_right(c, &line, widths.frames, s, row->frames.text);
        put_right(c, &line, RATE_COLUMNS, s, row->rate.text);
    }
    put_right(c, &line, widths.time, s, row->time.text);
    cut_left(&line, 1);
    if (line.width > EXTRAS_NEED_COLUMNS) {
        put_left(c, &line, SUBMITTED_COLUMNS, s, row->submitted.text);
        put_left(c, &line, PLACE_COLUMNS, s, row->place.text);
    }
    if (wide)
        draw_text(c, &line, s, row->run);
}

static void draw_jobs(queue_state *self, rectangle box)
{
    static const style styles[] = {[JOB_RUNNING] = STYLE_KEY,
                                   [JOB_PAUSED] = STYLE_STRONG,
                                   [JOB_DONE] = STYLE_GOOD,
                                   [JOB_FAILED] = STYLE_BAD,
                                   [JOB_CANCELLED] = STYLE_FAINT};
    const canvas *c = &self->workstation->canvas;
    rectangle rows = inset(box, 1, 1);
    rectangle heading = cut_top(&rows, 1);
    scroll_list_layout(&self->rows, rows, (int)self->count);
    draw_border(c, box, "Jobs", scroll_list_label(&self->rows).text);
    draw_job_row(c, heading, &HEADING, STYLE_FAINT, STYLE_FAINT);
    for (int row = self->rows.top; row < self->rows.count && rows.height; row++) {
        const job *j = queue_state_job(self, row);
        job_row cells = job_row_of(j);
        bool chosen = row == self->rows.chosen;
        draw_job_row(c, cut_top(&rows, 1), &cells, chosen ? STYLE_CHOSEN : STYLE_PLAIN,
                     chosen ? STYLE_CHOSEN : styles[j->state]);
    }
}

/* A number that changes whenever a job may have a new picture: when it finishes a frame, first makes progress, or
 * changes its state. */
static int64_t picture_revision_of(const job *j)
{
    int64_t progress = j->progress.frames * 2 + (j->progress.share > 0);
    return progress * STATE_SLOTS + j->state;
}

static void draw_picture(queue_state *self, rectangle box, const job *j)
{
    workstation *w = self->workstation;
    rectangle inside = inset(box, 1, 1);
    if (!j->started && !j->progress.frames) {
        run_picture_clear(&self->picture);
        draw_border(&w->canvas, box, "Newest frame", "");
        draw_notice(&w->canvas, inside, STYLE_FAINT, "not started");
        return;
    }
    if (j->state != JOB_RUNNING || j->shards || monotonic_seconds() >= self->picture_time + PICTURE_SECONDS) {
        self->picture_revision = picture_revision_of(j);
        self->picture_time = monotonic_seconds();
    }
    picture_request request = {.run = j->run, .point = NEWEST_FRAME, .revision = self->picture_revision};
    run_picture_request(&self->picture, w, request, inside);
    const char *title = run_picture_info(&self->picture).title;
    draw_border(&w->canvas, box, *title ? title : "Newest frame", "");
    run_picture_draw(&self->picture, &w->canvas, inside);
}

/* Draws the end of the log, or an earlier part if the user has scrolled back. */
static void draw_log_text(queue_state *self, rectangle box, const char *text)
{
    int hidden = (int)scree_max(paragraph_rows(text, box.width) - box.height, 0);
    self->log = box;
    self->log_scroll = (int)scree_clamp_int(self->log_scroll, 0, hidden);
    scree_buffer skipped = {0};
    for (int row = self->log_scroll; row < hidden; row++) {
        text = term_wrap(text, box.width, &skipped);
        scree_buffer_cut(&skipped, 0);
    }
    scree_buffer_free(&skipped);
    draw_paragraph(&self->workstation->canvas, box, STYLE_PLAIN, text);
}

/* Draws text, if there is any, in at most two thirds of the box, and removes those rows and a blank one from it. */
static void draw_error(const canvas *c, rectangle *box, style s, const char *text)
{
    if (!*text)
        return;
    draw_paragraph(c, cut_top(box, (int)scree_min(paragraph_rows(text, box->width), box->height * 2 / 3)), s, text);
    cut_top(box, 1);
}

static void draw_log(queue_state *self, rectangle box, const job *j)
{
    const canvas *c = &self->workstation->canvas;
    const queue_status *status = &self->workstation->queue->status;
    box = inset(draw_border(c, box, "Log", relative_path(j->run)), 1, 0);
    draw_error(c, &box, STYLE_BAD, status->error.status == SCREE_OK ? "" : status->error.message);
    draw_error(c, &box, j->state == JOB_FAILED ? STYLE_BAD : STYLE_STRONG, j->remark);
    if (box.width)
        draw_log_text(self, box, status->log_job == j->id ? scree_buffer_text(&status->log) : "");
}

static void draw_empty(const canvas *c, rectangle box, const queue_client *client)
{
    box = draw_border(c, box, "Jobs", "");
    if (client->status.error.status != SCREE_OK)
        draw_notice(c, box, STYLE_BAD, client->status.error.message);
    else if (client->revision)
        draw_notice(c, box, STYLE_PLAIN, "The queue is empty. Press r on a profile, or use `scree submit`.");
}

void queue_draw(void *state, rectangle box)
{
    queue_state *self = state;
    const job *j = queue_state_sort(self);
    queue_client_read_log(self->workstation->queue, self->chosen);
    if (!j) {
        draw_empty(&self->workstation->canvas, box, self->workstation->queue);
        return;
    }
    /* The table takes up to about 2/5 of the height. The picture takes up to 9/20 of the width, and is at most twice as
     * wide as it is tall, a cell being two pixels tall. */
    int64_t rows = scree_max(scree_min((int64_t)self->count, box.height * 2 / 5 - 2), MIN_ROWS);
    draw_jobs(self, cut_top(&box, (int)rows + BORDER_AND_HEADING_ROWS));
    draw_picture(self, cut_left(&box, (int)scree_min(box.width * 9 / 20, box.height * 4)), j);
    draw_log(self, box, j);
}
