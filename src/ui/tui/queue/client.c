#include "tui/queue/client.h"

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
    queue_request *r = v->request;
    queue q;
    bool open = queue_open(&q, error);
    if (r && !open)
        r->error = *error;
    else if (r && r->work(r, &q, host, &r->error))
        r->error.status = SCREE_OK;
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

static void tell_changes(queue_client *c, const jobs *before, const jobs *now)
{
    bool changed = !c->edition || before->count != now->count;
    for (size_t i = 0; c->edition && i < now->count; i++) {
        const job *j = &now->at[i];
        const job *was = i < before->count && before->at[i].id == j->id ? &before->at[i] : jobs_find(before, j->id);
        if (was && was->state == j->state && was->finished == j->finished)
            continue;
        changed = true;
        announce(c->workstation, j);
    }
    c->edition += changed;
}

static int count_active(const jobs *list, bool slurm_too)
{
    int count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += job_is_active(&list->at[i]) && (slurm_too || !list->at[i].shards);
    return count;
}

static void say_farewell(const queue_client *c)
{
    int count = count_active(&c->status.jobs, true);
    if (count)
        workstation_say(c->workstation, STYLE_PLAIN, "%d %s on in the background; `scree queue` shows how far", count,
                        count == 1 ? "job goes" : "jobs go");
}

static void on_timer(uv_timer_t *timer)
{
    queue_client_refresh(timer->data);
}

static void look_within(queue_client *c, uint64_t milliseconds)
{
    if (!uv_is_active((uv_handle_t *)&c->timer) || uv_timer_get_due_in(&c->timer) > milliseconds)
        uv_timer_start(&c->timer, on_timer, milliseconds, 0);
}

/* The runner's progress is polled for, since its death changes no file. */
static void on_change(uv_fs_event_t *watch, const char *name, int events, int status)
{
    (void)events, (void)status;
    queue_client *c = watch->data;
    const queue_status *o = &c->status;
    if (!name || strcmp(name, o->awaited.size ? o->awaited.data : "queue.db") == 0 ||
        strcmp(name, basename(scree_buffer_text(&o->watched))) == 0)
        look_within(c, SETTLE_MILLISECONDS);
}

/* What happened before a new watch began takes one more look to see. */
static void plan_next_look(queue_client *c, bool moved)
{
    const queue_status *o = &c->status;
    if (moved) {
        uv_fs_event_stop(&c->watch);
        uv_fs_event_start(&c->watch, on_change, scree_buffer_text(&o->watched), 0);
        look_within(c, SETTLE_MILLISECONDS);
    }
    if (count_active(&o->jobs, false) && o->trouble.status == SCREE_OK)
        look_within(c, PROGRESS_MILLISECONDS);
    else if (count_active(&o->jobs, true) || (o->trouble.status == SCREE_FAILED && o->jobs.count))
        look_within(c, 1000 * SELDOM_SECONDS);
}

/* A look that fails leaves the jobs as they were last seen. */
static void adopt(queue_client *c, queue_visit *v)
{
    queue_status before = c->status, *now = &c->status;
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
        c->wake_after = v->woken || v->task.error.status != SCREE_OK ? 0 : pool_clock() + SELDOM_SECONDS - 1;
    tell_changes(c, &before.jobs, &now->jobs);
}

static void start_visit(queue_client *c);

static void on_visited(task *t)
{
    queue_visit *v = (queue_visit *)t;
    queue_client *c = v->queue;
    bool moved = v->found.inode != c->status.inode || v->found.watched.size != c->status.watched.size;
    bool well = !v->request || v->request->error.status == SCREE_OK;
    if (v->request)
        v->request->done(v->request, c->workstation);
    adopt(c, v);
    if (!c->stopped)
        plan_next_look(c, moved);
    else if (well && v->request)
        say_farewell(c);
    status_free(&v->found);
    free(v);
    c->visit = NULL;
    c->workstation->changed = true;
    start_visit(c);
}

static void start_visit(queue_client *c)
{
    if (c->visit || !(c->errands || (c->outdated && !c->stopped)) || !(c->visit = malloc(sizeof *c->visit)))
        return;
    double now = pool_clock();
    *c->visit = (queue_visit){.queue = c,
                              .request = c->errands,
                              .wakes = c->errands || now >= c->wake_after,
                              .follows = !c->stopped && now >= c->follow_after,
                              .found.logged = c->logged};
    if (c->visit->follows)
        c->follow_after = now + SELDOM_SECONDS - 1;
    if (c->errands)
        c->errands = c->errands->next;
    c->outdated = false;
    uv_timer_stop(&c->timer);
    task_start(&c->visit->task, c->workstation->loop, visit_queue, on_visited);
}

void queue_client_refresh(queue_client *c)
{
    c->outdated = true;
    start_visit(c);
}

void queue_client_send(queue_client *c, queue_request *r)
{
    queue_request **end = &c->errands;
    while (*end)
        end = &(*end)->next;
    *end = r;
    r->next = NULL;
    scree_no_memory(&r->error); /* which stands if the visit cannot start */
    start_visit(c);
}

void queue_client_read_log(queue_client *c, int64_t id)
{
    bool news = id && id != c->logged;
    c->logged = id;
    if (news)
        queue_client_refresh(c);
}

/* The first look waits for the loop, since no other thread may run while the terminal is being opened. */
queue_client *queue_client_new(workstation *w)
{
    queue_client *c = malloc(sizeof *c);
    if (!c)
        return NULL;
    *c = (queue_client){.workstation = w, .watch.data = c, .timer.data = c};
    uv_fs_event_init(w->loop, &c->watch);
    uv_timer_init(w->loop, &c->timer);
    look_within(c, 0);
    return c;
}

void queue_client_stop(queue_client *c)
{
    if (!c)
        return;
    c->stopped = true;
    say_farewell(c);
}

void queue_client_free(queue_client *c)
{
    if (c)
        status_free(&c->status);
    free(c);
}
