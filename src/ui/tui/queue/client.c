#include "tui/queue/client.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Often enough to look alive, and seldom enough for a slow link. One transaction makes several changes to the folder.
 */
enum { PROGRESS_MILLISECONDS = 250, DEBOUNCE_MILLISECONDS = 40 };

/* For asking Slurm, whose controller is shared, and for trying again what has failed. */
enum { SLOW_POLL_SECONDS = 10 };

/* A request, if there is one, and then a look. */
typedef struct queue_poll {
    task task;
    queue_client *client;
    queue_request *request;
    bool wake_runner, ask_slurm, woken;
    queue_status found;
} queue_poll;

static void status_free(queue_status *status)
{
    jobs_free(&status->list);
    scree_buffer_free(&status->log);
    scree_buffer_free(&status->watched_folder);
    scree_buffer_free(&status->missing_name);
}

const char *relative_path(const char *path)
{
    char here[PATH_MAX];
    size_t length = getcwd(here, sizeof here) ? strlen(here) : 0;
    return length > 1 && strncmp(path, here, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}

static void find_watched_folder(queue_status *status, const char *folder)
{
    struct stat info = {0};
    scree_buffer_puts(&status->watched_folder, folder);
    for (char *slash; !status->watched_folder.failed && stat(status->watched_folder.data, &info) != 0 &&
                      status->watched_folder.size > 1 && (slash = strrchr(status->watched_folder.data, '/'));) {
        scree_buffer_cut(&status->missing_name, 0);
        scree_buffer_puts(&status->missing_name, slash + 1);
        scree_buffer_cut(&status->watched_folder, (size_t)scree_max(slash - status->watched_folder.data, 1));
    }
    status->inode = info.st_ino;
}

/* The queue is opened for each visit, so that one which has been deleted or mended is seen as it is. */
static bool poll_queue(task *t, const scree_host *host, scree_error *error)
{
    queue_poll *poll = (queue_poll *)t;
    queue_status *status = &poll->found;
    queue_request *request = poll->request;
    queue q;
    bool open = queue_open(&q, error);
    if (request && !open)
        request->error = *error;
    else if (request && request->work(request, &q, host, &request->error))
        request->error.status = SCREE_OK;
    if (open)
        find_watched_folder(status, q.folder);
    if (open && poll->ask_slurm)
        queue_follow(&q, NULL); /* a controller that does not answer for a while is no news */
    poll->woken = open && poll->wake_runner && queue_wake(&q, &status->error);
    bool listed = open && queue_list(&q, &status->list, error);
    const job *log_job = listed ? jobs_find(&status->list, status->log_job) : NULL;
    if (log_job)
        queue_log(&q, log_job, &status->log, NULL);
    queue_close(&q);
    return listed;
}

static void announce_finished(workstation *w, const job *j)
{
    if (j->state == JOB_DONE)
        workstation_message(w, STYLE_GOOD, "Done: the files are in %s", relative_path(j->run));
    else if (j->state == JOB_FAILED)
        workstation_message(w, STYLE_BAD, "Job %lld failed: %s", (long long)j->id, j->remark);
}

static void report_changes(queue_client *client, const jobs *before, const jobs *now)
{
    bool changed = !client->revision || before->count != now->count;
    for (size_t i = 0; client->revision && i < now->count; i++) {
        const job *j = &now->at[i];
        const job *was = i < before->count && before->at[i].id == j->id ? &before->at[i] : jobs_find(before, j->id);
        if (was && was->state == j->state && was->finished == j->finished)
            continue;
        changed = true;
        announce_finished(client->workstation, j);
    }
    client->revision += changed;
}

static int count_active(const jobs *list, bool with_slurm)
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

static void poll_within(queue_client *client, uint64_t milliseconds)
{
    if (!uv_is_active((uv_handle_t *)&client->timer) || uv_timer_get_due_in(&client->timer) > milliseconds)
        uv_timer_start(&client->timer, on_timer, milliseconds, 0);
}

/* The runner's progress is polled for, since its death changes no file. */
static void on_change(uv_fs_event_t *watch, const char *name, int events, int result)
{
    (void)events, (void)result;
    queue_client *client = watch->data;
    const queue_status *status = &client->status;
    if (!name || strcmp(name, status->missing_name.size ? status->missing_name.data : "queue.db") == 0 ||
        strcmp(name, basename(scree_buffer_text(&status->watched_folder))) == 0)
        poll_within(client, DEBOUNCE_MILLISECONDS);
}

/* What happened before a new watch began takes one more look to see. */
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

/* A look that fails leaves the jobs as they were last seen. */
static void take_status(queue_client *client, queue_poll *poll)
{
    queue_status before = client->status, *now = &client->status;
    *now = poll->found;
    poll->found = before;
    if (poll->task.error.status != SCREE_OK) {
        poll->found.list = now->list;
        now->list = before.list;
        now->error = poll->task.error;
    } else if (!poll->wake_runner && count_active(&now->list, false)) {
        now->error = before.error;
    }
    if (poll->wake_runner)
        client->wake_after =
            poll->woken || poll->task.error.status != SCREE_OK ? 0 : pool_clock() + SLOW_POLL_SECONDS - 1;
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

static void start_poll(queue_client *client)
{
    if (client->poll || !(client->requests || (client->outdated && !client->stopped)) ||
        !(client->poll = malloc(sizeof *client->poll)))
        return;
    double now = pool_clock();
    *client->poll = (queue_poll){.client = client,
                                 .request = client->requests,
                                 .wake_runner = client->requests || now >= client->wake_after,
                                 .ask_slurm = !client->stopped && now >= client->ask_slurm_after,
                                 .found.log_job = client->log_job};
    if (client->poll->ask_slurm)
        client->ask_slurm_after = now + SLOW_POLL_SECONDS - 1;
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
    scree_no_memory(&request->error); /* which stands if the visit cannot start */
    start_poll(client);
}

void queue_client_read_log(queue_client *client, int64_t id)
{
    bool other_job = id && id != client->log_job;
    client->log_job = id;
    if (other_job)
        queue_client_refresh(client);
}

/* The first look waits for the loop, since no other thread may run while the terminal is being opened. */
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
