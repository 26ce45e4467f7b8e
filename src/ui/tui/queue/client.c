#include "tui/queue/client.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* How often a local job's progress is polled: often enough to look alive, and seldom enough for a slow link. */
enum { PROGRESS_MILLISECONDS = 250 };

/* How long to wait after a change in the queue's folder, since one transaction makes several. */
enum { DEBOUNCE_MILLISECONDS = 40 };

/* How often to ask Slurm, whose controller is shared, and to retry what has failed. The wait that is enforced is a
 * second less than the timer's, so that a poll which the timer starts is never too early. */
enum { SLOW_POLL_SECONDS = 10, SLOW_WAIT_SECONDS = SLOW_POLL_SECONDS - 1 };

/* One background task: it carries out a request, if there is one, and then reads the queue's status. */
typedef struct queue_poll {
    task task;
    queue_client *client;
    queue_request *request;
    bool wake_runner, ask_slurm; /* what else to do */
    bool woken;                  /* queue_ensure_runner was called, and succeeded */
    queue_status found;
} queue_poll;

static void status_free(queue_status *status)
{
    job_list_free(&status->list);
    scree_buffer_free(&status->log);
    scree_buffer_free(&status->watched_folder);
    scree_buffer_free(&status->missing_name);
}

const char *relative_path(const char *path)
{
    char here[PATH_MAX];
    size_t length = getcwd(here, sizeof here) ? strlen(here) : 0;
    bool inside = length > 1 && strncmp(path, here, length) == 0 && path[length] == '/';
    return inside ? path + length + 1 : path;
}

/* Only a folder that exists can be watched, so this climbs from the queue's folder until it finds one. */
static void find_watched_folder(queue_status *status, const char *folder)
{
    scree_buffer *path = &status->watched_folder;
    struct stat info = {0};
    scree_buffer_puts(path, folder);
    while (!path->failed && stat(path->data, &info) != 0 && path->size > 1) {
        const char *slash = strrchr(path->data, '/');
        if (!slash)
            break;
        scree_buffer_cut(&status->missing_name, 0);
        scree_buffer_puts(&status->missing_name, slash + 1);
        scree_buffer_cut(path, (size_t)scree_max(slash - path->data, 1)); /* the root keeps its slash */
    }
    status->inode = info.st_ino;
}

static bool read_status(queue_poll *poll, queue *q, scree_error *error)
{
    queue_status *status = &poll->found;
    find_watched_folder(status, q->folder);
    if (poll->ask_slurm)
        queue_poll_slurm(q, NULL); /* a controller that is silent for a while is not worth reporting */
    if (poll->wake_runner)
        poll->woken = queue_ensure_runner(q, &status->error);
    if (!queue_list(q, &status->list, error))
        return false;
    const job *log_job = job_list_find(&status->list, status->log_job);
    if (log_job)
        queue_log(q, log_job, &status->log, NULL);
    return true;
}

/* The queue is opened afresh for each poll, so that one which has been deleted or repaired is seen as it now is. */
static bool poll_queue(task *t, const scree_host *host, scree_error *error)
{
    queue_poll *poll = (queue_poll *)t;
    queue_request *request = poll->request;
    queue q;
    bool opened = queue_open(&q, error);
    if (request && !opened)
        request->error = *error;
    else if (request && request->work(request, &q, host, &request->error))
        request->error.status = SCREE_OK;
    bool ok = opened && read_status(poll, &q, error);
    queue_close(&q);
    return ok;
}

static void announce_finished(workstation *w, const job *j)
{
    if (j->state == JOB_DONE)
        workstation_message(w, STYLE_GOOD, "Done: the files are in %s", relative_path(j->run));
    else if (j->state == JOB_FAILED)
        workstation_message(w, STYLE_BAD, "Job %lld failed: %s", (long long)j->id, j->remark);
}

/* Announces jobs that have just finished, and raises the revision if anything has changed. The first poll announces
 * nothing. */
static void report_changes(queue_client *client, const job_list *before, const job_list *now)
{
    bool first_poll = client->revision == 0;
    bool changed = first_poll || before->count != now->count;
    for (size_t i = 0; !first_poll && i < now->count; i++) {
        const job *j = &now->at[i];
        bool same_index = i < before->count && before->at[i].id == j->id; /* the usual case, which needs no search */
        const job *was = same_index ? &before->at[i] : job_list_find(before, j->id);
        if (was && was->state == j->state && was->finished == j->finished)
            continue;
        changed = true;
        announce_finished(client->workstation, j);
    }
    if (changed)
        client->revision++;
}

/* Counts the jobs that are queued or running: this machine's, and Slurm's too if `with_slurm` is set. */
static int count_active(const job_list *list, bool with_slurm)
{
    int count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += job_is_active(&list->at[i]) && (with_slurm || !list->at[i].shards);
    return count;
}

static void report_background_jobs(const queue_client *client)
{
    int count = count_active(&client->status.list, true);
    if (count)
        workstation_message(client->workstation, STYLE_PLAIN, "%d %s on in the background; `scree queue` shows how far",
                            count, count == 1 ? "job goes" : "jobs go");
}

static void on_timer(uv_timer_t *timer)
{
    queue_client_refresh(timer->data);
}

/* Makes sure that a poll starts no later than this from now. */
static void poll_within(queue_client *client, uint64_t milliseconds)
{
    if (!uv_is_active((uv_handle_t *)&client->timer) || uv_timer_get_due_in(&client->timer) > milliseconds)
        uv_timer_start(&client->timer, on_timer, milliseconds, 0);
}

/* Only changes to the database, to the missing folder or to the watched folder itself start a poll. The runner's
 * progress is polled for on a timer, since its death would change no file. */
static void on_change(uv_fs_event_t *watch, const char *name, int events, int result)
{
    (void)events;
    (void)result;
    queue_client *client = watch->data;
    const queue_status *status = &client->status;
    const char *awaited = status->missing_name.size ? status->missing_name.data : "queue.db";
    const char *own_name = basename(scree_buffer_text(&status->watched_folder));
    if (!name || strcmp(name, awaited) == 0 || strcmp(name, own_name) == 0)
        poll_within(client, DEBOUNCE_MILLISECONDS);
}

/* When the watch moves to another folder, one more poll is needed to see what happened before the new watch began. */
static void schedule_next_poll(queue_client *client, bool folder_changed)
{
    const queue_status *status = &client->status;
    if (folder_changed) {
        uv_fs_event_stop(&client->watch);
        uv_fs_event_start(&client->watch, on_change, scree_buffer_text(&status->watched_folder), 0);
        poll_within(client, DEBOUNCE_MILLISECONDS);
    }
    if (count_active(&status->list, false) && status->error.status == SCREE_OK)
        poll_within(client, PROGRESS_MILLISECONDS);
    else if (count_active(&status->list, true) || (status->error.status == SCREE_FAILED && status->list.count))
        poll_within(client, 1000 * SLOW_POLL_SECONDS);
}

/* Swaps the poll's status with the client's, so that the old one is freed with the poll. A poll that failed leaves the
 * jobs as they were last seen. One that did not try to start a runner keeps the last error while local jobs are still
 * active. */
static void take_status(queue_client *client, queue_poll *poll)
{
    queue_status before = client->status;
    queue_status *now = &client->status;
    *now = poll->found;
    poll->found = before;
    if (poll->task.error.status != SCREE_OK) {
        poll->found.list = now->list;
        now->list = before.list;
        now->error = poll->task.error;
    } else if (!poll->wake_runner && count_active(&now->list, false)) {
        now->error = before.error;
    }
    if (poll->wake_runner) {
        bool runner_failed = !poll->woken && poll->task.error.status == SCREE_OK;
        client->wake_after = runner_failed ? monotonic_seconds() + SLOW_WAIT_SECONDS : 0;
    }
    report_changes(client, &before.list, &now->list);
}

static void start_poll(queue_client *client);

static void on_polled(task *t)
{
    queue_poll *poll = (queue_poll *)t;
    queue_client *client = poll->client;
    bool folder_changed = poll->found.inode != client->status.inode ||
                          poll->found.watched_folder.size != client->status.watched_folder.size;
    bool request_succeeded = !poll->request || poll->request->error.status == SCREE_OK;
    if (poll->request)
        poll->request->done(poll->request, client->workstation);
    take_status(client, poll);
    if (!client->stopped)
        schedule_next_poll(client, folder_changed);
    else if (request_succeeded && poll->request)
        report_background_jobs(client);
    status_free(&poll->found);
    free(poll);
    client->poll = NULL;
    client->workstation->needs_redraw = true;
    start_poll(client);
}

/* Starts a poll if there is a reason for one and none is under way. */
static void start_poll(queue_client *client)
{
    bool wanted = client->requests || (client->outdated && !client->stopped);
    if (client->poll || !wanted)
        return;
    client->poll = malloc(sizeof *client->poll);
    if (!client->poll)
        return;
    double now = monotonic_seconds();
    *client->poll = (queue_poll){.client = client,
                                 .request = client->requests,
                                 .wake_runner = client->requests || now >= client->wake_after,
                                 .ask_slurm = !client->stopped && now >= client->ask_slurm_after,
                                 .found.log_job = client->log_job};
    if (client->poll->ask_slurm)
        client->ask_slurm_after = now + SLOW_WAIT_SECONDS;
    if (client->requests)
        client->requests = client->requests->next;
    client->outdated = false;
    uv_timer_stop(&client->timer);
    task_start(&client->poll->task, client->workstation->loop, poll_queue, on_polled);
}

void queue_client_refresh(queue_client *client)
{
    client->outdated = true;
    start_poll(client);
}

void queue_client_send(queue_client *client, queue_request *request)
{
    queue_request **end = &client->requests;
    while (*end)
        end = &(*end)->next;
    *end = request;
    request->next = NULL;
    scree_no_memory(&request->error); /* the outcome if the poll cannot start */
    start_poll(client);
}

void queue_client_read_log(queue_client *client, int64_t id)
{
    bool other_job = id && id != client->log_job;
    client->log_job = id;
    if (other_job)
        queue_client_refresh(client);
}

/* The first poll is started from a timer, once the event loop runs, since no other thread may run while the terminal is
 * being opened. */
queue_client *queue_client_new(workstation *w)
{
    queue_client *client = malloc(sizeof *client);
    if (!client)
        return NULL;
    *client = (queue_client){.workstation = w, .watch.data = client, .timer.data = client};
    uv_fs_event_init(w->loop, &client->watch);
    uv_timer_init(w->loop, &client->timer);
    poll_within(client, 0);
    return client;
}

void queue_client_stop(queue_client *client)
{
    if (!client)
        return;
    client->stopped = true;
    report_background_jobs(client);
}

void queue_client_free(queue_client *client)
{
    if (client)
        status_free(&client->status);
    free(client);
}
