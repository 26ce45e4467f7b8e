#include "tui/queue/screen.h"

#include "core/words.h"
#include "term/text.h"

#include <string.h>

enum { LEAST_ROWS = 3, NARROW = 70, WIDE = 120 };

/* Each picture is a whole PNG to read, and a few kilobytes to send. */
static const double PICTURE_SECONDS = 1;

typedef struct {
    scree_short_text id, state, share, frames, rate, time, submitted, place;
    const char *name, *run;
    double done; /* negative for no bar */
} entry;

static const entry HEADING = {{"id"},        {"state"}, {"done"},  {"frames"}, {"samples"}, {"time"},
                              {"submitted"}, {"where"}, "profile", "run",      -1};

static entry entry_of(const job *j)
{
    const run_progress *p = &j->progress;
    bool running = j->state == JOB_RUNNING;
    entry e = {.id = scree_short_printf("%lld", (long long)j->id),
               .state = scree_word_at(JOB_STATES, (int)j->state),
               .share = scree_short_printf("%d%%", (int)(100 * p->share)),
               .frames = scree_short_printf("%lld/%lld", (long long)p->frames, (long long)p->total),
               .place = j->shards ? scree_short_printf("Slurm %lld", (long long)j->array) : (scree_short_text){"here"},
               .name = j->name,
               .run = path_from_here(j->run),
               .done = running || (j->state != JOB_DONE && p->share > 0) ? p->share : -1};
    struct tm parts;
    if (localtime_r(&(time_t){j->submitted}, &parts))
        strftime(e.submitted.text, sizeof e.submitted.text, "%b %d %H:%M", &parts);
    if (running && p->rate > 0)
        e.rate = scree_amount_text(p->rate, "/s");
    else if (j->shards && job_is_active(j))
        e.rate = (scree_short_text){"Slurm"};
    if (running && p->left >= 0)
        e.time = scree_short_printf("%s left", scree_clock_text(p->left).text);
    else if (j->started)
        e.time = scree_clock_text(p->seconds);
    return e;
}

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

static void draw_entry(const canvas *c, rectangle line, const entry *e, style s, style of_state)
{
    int width = line.width;
    bool wide = width >= WIDE;
    draw_fill(c, line, s);
    draw_text(c, &line, s, s == STYLE_CHOSEN ? symbol("▸", ">") : " ");
    put_right(c, &line, 3, s, e->id.text);
    put_left(c, &line, wide ? 22 : width < NARROW ? width / 4 : 12 + (width - 78) / 2, s, e->name);
    put_left(c, &line, 9, of_state, e->state.text);
    rectangle bar = cut_left(&line, wide ? width / 8 : width < NARROW ? 0 : 10 + (width - 78) / 3);
    if (e->done >= 0)
        draw_bar(c, bar, e->done);
    put_right(c, &line, 5, s, e->share.text);
    if (width >= NARROW) {
        put_right(c, &line, wide ? 15 : 10, s, e->frames.text);
        put_right(c, &line, 10, s, e->rate.text);
    }
    put_right(c, &line, wide ? 13 : 11, s, e->time.text);
    cut_left(&line, 1);
    if (line.width > 50) {
        put_left(c, &line, 13, s, e->submitted.text);
        put_left(c, &line, 14, s, e->place.text);
    }
    if (wide)
        draw_text(c, &line, s, e->run);
}

static void draw_jobs(queue_view *v, rectangle box)
{
    static const style styles[] = {[JOB_RUNNING] = STYLE_KEY,
                                   [JOB_PAUSED] = STYLE_STRONG,
                                   [JOB_DONE] = STYLE_GOOD,
                                   [JOB_FAILED] = STYLE_BAD,
                                   [JOB_CANCELLED] = STYLE_FAINT};
    const canvas *c = &v->workstation->canvas;
    rectangle rows = inset(box, 1, 1), heading = cut_top(&rows, 1);
    scroller_place(&v->rows, rows, (int)v->count);
    draw_frame(c, box, "Jobs", scroller_label(&v->rows).text);
    draw_entry(c, heading, &HEADING, STYLE_FAINT, STYLE_FAINT);
    for (int row = v->rows.top; row < v->rows.count && rows.height; row++) {
        const job *j = queue_view_job(v, row);
        entry e = entry_of(j);
        bool chosen = row == v->rows.chosen;
        draw_entry(c, cut_top(&rows, 1), &e, chosen ? STYLE_CHOSEN : STYLE_PLAIN,
                   chosen ? STYLE_CHOSEN : styles[j->state]);
    }
}

static void draw_picture(queue_view *v, rectangle box, const job *j)
{
    workstation *w = v->workstation;
    rectangle inside = inset(box, 1, 1);
    if (!j->started && !j->progress.frames) {
        run_picture_clear(&v->picture);
        draw_frame(&w->canvas, box, "Newest frame", "");
        draw_notice(&w->canvas, inside, STYLE_FAINT, "not started");
        return;
    }
    if (j->state != JOB_RUNNING || j->shards || pool_clock() >= v->pictured_at + PICTURE_SECONDS) {
        v->pictured = (j->progress.frames * 2 + (j->progress.share > 0)) * 8 + j->state;
        v->pictured_at = pool_clock();
    }
    run_picture_ask(&v->picture, w, (picture_order){j->run, NEWEST_FRAME, .edition = v->pictured}, inside);
    const char *title = run_picture_facts(&v->picture).title;
    draw_frame(&w->canvas, box, *title ? title : "Newest frame", "");
    run_picture_draw(&v->picture, &w->canvas, inside);
}

/* The end of it, or as far back as the user has scrolled. */
static void draw_log_text(queue_view *v, rectangle box, const char *text)
{
    int hidden = (int)scree_max(paragraph_rows(text, box.width) - box.height, 0);
    v->log = box;
    v->log_back = (int)scree_clamp_int(v->log_back, 0, hidden);
    scree_buffer passed = {0};
    for (int row = v->log_back; row < hidden; row++, scree_buffer_cut(&passed, 0))
        text = term_wrap(text, box.width, &passed);
    scree_buffer_free(&passed);
    draw_paragraph(&v->workstation->canvas, box, STYLE_PLAIN, text);
}

static void draw_error(const canvas *c, rectangle *box, style s, const char *text)
{
    if (!*text)
        return;
    draw_paragraph(c, cut_top(box, (int)scree_min(paragraph_rows(text, box->width), box->height * 2 / 3)), s, text);
    cut_top(box, 1);
}

static void draw_log(queue_view *v, rectangle box, const job *j)
{
    const canvas *c = &v->workstation->canvas;
    const queue_status *o = &v->workstation->queue->status;
    box = inset(draw_frame(c, box, "Log", path_from_here(j->run)), 1, 0);
    draw_error(c, &box, STYLE_BAD, o->trouble.status == SCREE_OK ? "" : o->trouble.message);
    draw_error(c, &box, j->state == JOB_FAILED ? STYLE_BAD : STYLE_STRONG, j->remark);
    if (box.width)
        draw_log_text(v, box, o->logged == j->id ? scree_buffer_text(&o->log) : "");
}

static void draw_nothing(const canvas *c, rectangle box, const queue_client *d)
{
    box = draw_frame(c, box, "Jobs", "");
    if (d->status.trouble.status != SCREE_OK)
        draw_notice(c, box, STYLE_BAD, d->status.trouble.message);
    else if (d->edition)
        draw_notice(c, box, STYLE_PLAIN, "The queue is empty. Press r on a profile, or use `scree submit`.");
}

void queue_draw(void *state, rectangle box)
{
    queue_view *v = state;
    const job *j = queue_view_arrange(v);
    queue_client_read_log(v->workstation->queue, v->chosen);
    if (!j) {
        draw_nothing(&v->workstation->canvas, box, v->workstation->queue);
        return;
    }
    int64_t rows = scree_max(scree_min((int64_t)v->count, box.height * 2 / 5 - 2), LEAST_ROWS);
    draw_jobs(v, cut_top(&box, (int)rows + 3));
    draw_picture(v, cut_left(&box, (int)scree_min(box.width * 9 / 20, box.height * 4)), j);
    draw_log(v, box, j);
}
