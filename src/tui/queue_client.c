#include "tui/queue_client.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Often enough to look alive, and seldom enough for a slow link. One transaction makes several changes to the folder.
 */
enum { PROGRESS_MILLISECONDS = 250, SETTLE_MILLISECONDS = 40 };

/* For asking Slurm, whose controller is shared, and for trying again what has failed. */
enum { SELDOM_SECONDS = 10 };

/* A request, if there is one, and then a look. */
typedef struct queue_visit {
    task task;
    queue_client *queue;
    queue_request *request;
    bool wakes, follows, woken;
    queue_status found;
} queue_visit;

static void status_free(queue_status *o)
{
    jobs_free(&o->jobs);
    scree_buffer_free(&o->log);
    scree_buffer_free(&o->watched);
    scree_buffer_free(&o->awaited);
}

const char *path_from_here(const char *path)
{
    char here[PATH_MAX];
    size_t length = getcwd(here, sizeof here) ? strlen(here) : 0;
    return length > 1 && strncmp(path, here, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}

static void find_watched(queue_status *o, const char *folder)
{
    struct stat status = {0};
    scree_buffer_puts(&o->watched, folder);
    for (char *slash; !o->watched.failed && stat(o->watched.data, &status) != 0 && o->watched.size > 1 &&
                      (slash = strrchr(o->watched.data, '/'));) {
        scree_buffer_cut(&o->awaited, 0);
        scree_buffer_puts(&o->awaited, slash + 1);
        scree_buffer_cut(&o->watched, (size_t)scree_max(slash - o->watched.data, 1));
    }
    o->inode = status.st_ino;
}

/* The queue is opened for each visit, so that one which has been deleted or mended is seen as it is. */
static bool visit_queue(task *t, const scree_host *host, scree_error *error)
{
    queue_visit *v = (queue_visit *)t;
    queue_status *o = &v->found;
    queue_request *e = v->request;
    queue q;
    bool open = queue_open(&q, error);
    if (e && !open)
        e->error = *error;
    else if (e && e->work(e, &q, host, &e->error))
        e->error.status = SCREE_OK;
    if (open)
        find_watched(o, q.folder);
    if (open && v->follows)
        queue_follow(&q, NULL); /* a controller that does not answer for a while is no news */
    v->woken = open && v->wakes && queue_wake(&q, &o->trouble);
    bool listed = open && queue_list(&q, &o->jobs, error);
    const job *logged = listed ? jobs_find(&o->jobs, o->logged) : NULL;
    if (logged)
        queue_log(&q, logged, &o->log, NULL);
    queue_close(&q);
    return listed;
}

static void announce(workstation *w, const job *j)
{
    if (j->state == JOB_DONE)
        workstation_say(w, STYLE_GOOD, "Done: the files are in %s", path_from_here(j->run));
    else if (j->state == JOB_FAILED)
        workstation_say(w, STYLE_BAD, "Job %lld failed: %s", (long long)j->id, j->remark);
}

static void tell_changes(queue_client *d, const jobs *before, const jobs *now)
{
    bool changed = !d->edition || before->count != now->count;
    for (size_t i = 0; d->edition && i < now->count; i++) {
        const job *j = &now->at[i];
        const job *was = i < before->count && before->at[i].id == j->id ? &before->at[i] : jobs_find(before, j->id);
        if (was && was->state == j->state && was->finished == j->finished)
            continue;
        changed = true;
        announce(d->workstation, j);
    }
    d->edition += changed;
}

static int count_active(const jobs *list, bool slurm_too)
{
    int count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += job_is_active(&list->at[i]) && (slurm_too || !list->at[i].shards);
    return count;
}

static void say_farewell(const queue_client *d)
{
    int count = count_active(&d->status.jobs, true);
    if (count)
        workstation_say(d->workstation, STYLE_PLAIN, "%d %s on in the background; `scree queue` shows how far", count,
                        count == 1 ? "job goes" : "jobs go");
}

static void on_timer(uv_timer_t *timer)
{
    queue_client_refresh(timer->data);
}

static void look_within(queue_client *d, uint64_t milliseconds)
{
    if (!uv_is_active((uv_handle_t *)&d->timer) || uv_timer_get_due_in(&d->timer) > milliseconds)
        uv_timer_start(&d->timer, on_timer, milliseconds, 0);
}

/* The runner's progress is polled for, since its death changes no file. */
static void on_change(uv_fs_event_t *watch, const char *name, int events, int status)
{
    (void)events, (void)status;
    queue_client *d = watch->data;
    const queue_status *o = &d->status;
    if (!name || strcmp(name, o->awaited.size ? o->awaited.data : "queue.db") == 0 ||
        strcmp(name, basename(scree_buffer_text(&o->watched))) == 0)
        look_within(d, SETTLE_MILLISECONDS);
}

/* What happened before a new watch began takes one more look to see. */
static void plan_next_look(queue_client *d, bool moved)
{
    const queue_status *o = &d->status;
    if (moved) {
        uv_fs_event_stop(&d->watch);
        uv_fs_event_start(&d->watch, on_change, scree_buffer_text(&o->watched), 0);
        look_within(d, SETTLE_MILLISECONDS);
    }
    if (count_active(&o->jobs, false) && o->trouble.status == SCREE_OK)
        look_within(d, PROGRESS_MILLISECONDS);
    else if (count_active(&o->jobs, true) || (o->trouble.status == SCREE_FAILED && o->jobs.count))
        look_within(d, 1000 * SELDOM_SECONDS);
}

/* A look that fails leaves the jobs as they were last seen. */
static void adopt(queue_client *d, queue_visit *v)
{
    queue_status before = d->status, *now = &d->status;
    *now = v->found;
    v->found = before;
    if (v->task.error.status != SCREE_OK) {
        v->found.jobs = now->jobs;
        now->jobs = before.jobs;
        now->trouble = v->task.error;
    } else if (!v->wakes && count_active(&now->jobs, false)) {
        now->trouble = before.trouble;
    }
    if (v->wakes)
        d->wake_after = v->woken || v->task.error.status != SCREE_OK ? 0 : pool_clock() + SELDOM_SECONDS - 1;
    tell_changes(d, &before.jobs, &now->jobs);
}

static void start_visit(queue_client *d);

static void on_visited(task *t)
{
    queue_visit *v = (queue_visit *)t;
    queue_client *d = v->queue;
    bool moved = v->found.inode != d->status.inode || v->found.watched.size != d->status.watched.size;
    bool well = !v->request || v->request->error.status == SCREE_OK;
    if (v->request)
        v->request->done(v->request, d->workstation);
    adopt(d, v);
    if (!d->stopped)
        plan_next_look(d, moved);
    else if (well && v->request)
        say_farewell(d);
    status_free(&v->found);
    free(v);
    d->visit = NULL;
    d->workstation->changed = true;
    start_visit(d);
}

static void start_visit(queue_client *d)
{
    if (d->visit || !(d->errands || (d->outdated && !d->stopped)) || !(d->visit = malloc(sizeof *d->visit)))
        return;
    double now = pool_clock();
    *d->visit = (queue_visit){.queue = d,
                              .request = d->errands,
                              .wakes = d->errands || now >= d->wake_after,
                              .follows = !d->stopped && now >= d->follow_after,
                              .found.logged = d->logged};
    if (d->visit->follows)
        d->follow_after = now + SELDOM_SECONDS - 1;
    if (d->errands)
        d->errands = d->errands->next;
    d->outdated = false;
    uv_timer_stop(&d->timer);
    task_start(&d->visit->task, d->workstation->loop, visit_queue, on_visited);
}

void queue_client_refresh(queue_client *d)
{
    d->outdated = true;
    start_visit(d);
}

void queue_client_send(queue_client *d, queue_request *e)
{
    queue_request **end = &d->errands;
    while (*end)
        end = &(*end)->next;
    *end = e;
    e->next = NULL;
    scree_no_memory(&e->error); /* which stands if the visit cannot start */
    start_visit(d);
}

void queue_client_read_log(queue_client *d, int64_t id)
{
    bool news = id && id != d->logged;
    d->logged = id;
    if (news)
        queue_client_refresh(d);
}

/* The first look waits for the loop, since no other thread may run while the terminal is being opened. */
queue_client *queue_client_new(workstation *w)
{
    queue_client *d = malloc(sizeof *d);
    if (!d)
        return NULL;
    *d = (queue_client){.workstation = w, .watch.data = d, .timer.data = d};
    uv_fs_event_init(w->loop, &d->watch);
    uv_timer_init(w->loop, &d->timer);
    look_within(d, 0);
    return d;
}

void queue_client_stop(queue_client *d)
{
    if (!d)
        return;
    d->stopped = true;
    say_farewell(d);
}

void queue_client_free(queue_client *d)
{
    if (d)
        status_free(&d->status);
    free(d);
}
