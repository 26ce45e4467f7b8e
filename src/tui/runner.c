#include "tui/runner.h"

#include "tui/task.h"

#include <stdlib.h>

/* Often enough to look alive, and seldom enough for a slow link. */
enum { REPORT_MILLISECONDS = 100 };

struct runner {
    task task;
    workstation *workstation;
    listing listing;
    uv_timer_t timer;
    char *folder;

    pthread_mutex_t lock; /* of the rest */
    run_progress progress;
    scree_label remark;
    scree_buffer failures; /* the first few, a line each */
};

static bool on_tick(void *context, const run_progress *progress)
{
    runner *r = context;
    pthread_mutex_lock(&r->lock);
    r->progress = *progress;
    pthread_mutex_unlock(&r->lock);
    return !task_is_cancelled(&r->task);
}

static void on_say(void *context, const char *message)
{
    runner *r = context;
    pthread_mutex_lock(&r->lock);
    r->remark = scree_label_of("%s", message);
    if (r->failures.size < sizeof r->task.error.message)
        scree_buffer_printf(&r->failures, "\n%s", message);
    pthread_mutex_unlock(&r->lock);
}

static bool run_into_folder(runner *r, const batch *b, scree_error *error)
{
    r->folder = batch_folder(b);
    if (!r->folder)
        return scree_no_memory(error);
    run_order order = {.folder = r->folder, .watcher = {on_tick, on_say, r}};
    return batch_fits(b, error) && run_batch(b, &order, error);
}

static bool work(task *t, const scree_host *host, scree_error *error)
{
    runner *r = (runner *)t;
    profile *p = listing_open(&r->listing, error);
    batch *b = p ? batch_new(p, host, error) : NULL;
    bool ok = b && run_into_folder(r, b, error);
    batch_free(b);
    profile_free(p);
    return ok;
}

static void tell_outcome(const runner *r)
{
    workstation *w = r->workstation;
    const scree_error *error = &r->task.error;
    if (error->status == SCREE_OK && r->progress.kept == r->progress.total) {
        workstation_say(w, STYLE_GOOD, "Already done: the files are in %s", r->folder);
    } else if (error->status == SCREE_OK) {
        workstation_say(w, STYLE_GOOD, "Done: the files are in %s", r->folder);
    } else if (error->status == SCREE_CANCELLED) {
        workstation_say(w, STYLE_PLAIN, "Stopped %s; run it again to resume", r->listing.name);
    } else {
        workstation_say(w, STYLE_BAD, "Could not run %s", r->listing.name);
        workstation_alert(w, error->message);
        scree_buffer_puts(&w->alert, scree_buffer_text(&r->failures));
    }
}

static void on_closed(uv_handle_t *timer)
{
    runner *r = timer->data;
    pthread_mutex_destroy(&r->lock);
    scree_buffer_free(&r->failures);
    free(r->folder);
    free(r);
}

static void done(task *t)
{
    runner *r = (runner *)t;
    tell_outcome(r);
    r->workstation->runner = NULL;
    uv_close((uv_handle_t *)&r->timer, on_closed);
}

static void on_timer(uv_timer_t *timer)
{
    runner *r = timer->data;
    r->workstation->changed = true;
}

void runner_start(workstation *w, const listing *l)
{
    if (w->runner) {
        workstation_say(w, STYLE_PLAIN, "%s is still running; x stops it", w->runner->listing.name);
        return;
    }
    runner *r = malloc(sizeof *r);
    if (!r) {
        workstation_alert(w, "out of memory");
        return;
    }
    *r = (runner){.workstation = w, .listing = *l, .timer.data = r, .progress.left = -1};
    pthread_mutex_init(&r->lock, NULL);
    uv_timer_init(w->loop, &r->timer);
    uv_timer_start(&r->timer, on_timer, REPORT_MILLISECONDS, REPORT_MILLISECONDS);
    scree_buffer_cut(&w->message, 0);
    w->runner = r;
    task_start(&r->task, w->loop, work, done);
}

void runner_stop(workstation *w)
{
    if (w->runner)
        task_cancel(&w->runner->task);
}

runner_report runner_look(runner *r)
{
    bool stopping = task_is_cancelled(&r->task);
    pthread_mutex_lock(&r->lock);
    runner_report report = {r->listing.name, r->progress, stopping, r->remark};
    pthread_mutex_unlock(&r->lock);
    return report;
}
