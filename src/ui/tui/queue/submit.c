#include "tui/queue/submit.h"

#include "host/filesystem.h"
#include "tui/queue/client.h"

#include <stdlib.h>
#include <string.h>

/* A million points take a while to check, so that is a task of its own, and holds up no other request. */
typedef struct {
    queue_request request;
    task check;
    workstation *workstation;
    profile *profile;
    batch *batch;
    char *folder;
    int64_t id;
    const char *outcome;
} submit_request;

static const job *unfinished_job(const jobs *list, const char *folder)
{
    for (const job *j = list->at; j && j < list->at + list->count; j++)
        if (job_allows(j, JOB_CANCEL) && strcmp(j->run, folder) == 0)
            return j;
    return NULL;
}

/* A second press of the key makes no second job. */
static bool add_job(queue_request *request, queue *q, const scree_host *host, scree_error *error)
{
    (void)host;
    submit_request *submit = (submit_request *)request;
    jobs list;
    bool ok = queue_list(q, &list, error);
    const job *existing = ok ? unfinished_job(&list, submit->folder) : NULL;
    submit->outcome = !existing ? "Queued" : existing->state == JOB_PAUSED ? "Resumed" : "Already queued";
    if (existing)
        ok = queue_act(q, submit->id = existing->id, JOB_RESUME, error);
    else if (ok)
        ok = queue_submit(q, submit->batch, &(submission){.folder = submit->folder}, &submit->id, error);
    jobs_free(&list);
    return ok;
}

static void finish_submit(queue_request *request, workstation *w)
{
    submit_request *submit = (submit_request *)request;
    if (request->error.status == SCREE_OK) {
        workstation_message(w, STYLE_PLAIN, "%s %s as job %lld", submit->outcome, submit->profile->name,
                            (long long)submit->id);
    } else {
        workstation_message(w, STYLE_BAD, "Could not queue %s: %s", submit->profile->name, request->error.message);
        workstation_alert(w, request->error.message);
    }
    batch_free(submit->batch);
    profile_free(submit->profile);
    free(submit->folder);
    free(submit);
}

static submit_request *request_of(task *check)
{
    return (submit_request *)((char *)check - offsetof(submit_request, check));
}

static bool check(task *t, const scree_host *host, scree_error *error)
{
    submit_request *submit = request_of(t);
    submit->batch = batch_new(submit->profile, host, error);
    char *folder = submit->batch ? batch_folder(submit->batch) : NULL;
    if (submit->batch && (folder || scree_no_memory(error)))
        submit->folder = file_absolute(folder, error);
    free(folder);
    return submit->folder != NULL;
}

static void on_checked(task *t)
{
    submit_request *submit = request_of(t);
    submit->request.error = t->error;
    if (t->error.status == SCREE_OK)
        queue_client_send(submit->workstation->queue, &submit->request);
    else
        finish_submit(&submit->request, submit->workstation);
}

void submit_profile(workstation *w, profile *p, const scree_error *why)
{
    submit_request *submit = p ? malloc(sizeof *submit) : NULL;
    if (!submit) {
        workstation_alert(w, p ? "out of memory" : why->message);
        profile_free(p);
        return;
    }
    *submit = (submit_request){{add_job, finish_submit}, .workstation = w, .profile = p};
    workstation_message(w, STYLE_PLAIN, "Checking %s", p->name);
    task_start(&submit->check, w->loop, check, on_checked);
}
