#include "tui/queue/submit.h"

#include "host/filesystem.h"
#include "tui/queue/client.h"

#include <stdlib.h>
#include <string.h>

/* A sweep of a million points takes a while to check, so the check is a task of its own that holds up no other request.
 * The request is sent only after it has passed. */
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

static const job *unfinished_job(const job_list *list, const char *folder)
{
    for (const job *j = list->at; j && j < list->at + list->count; j++)
        if (job_allows(j, JOB_CANCEL) && strcmp(j->run, folder) == 0)
            return j;
    return NULL;
}

/* If an unfinished job already has this folder, that job is resumed instead, so pressing the key twice makes one
 * job. */
static bool submit_or_resume(submit_request *submit, queue *q, const job_list *list, scree_error *error)
{
    const job *existing = unfinished_job(list, submit->folder);
    if (!existing) {
        submit->outcome = "Queued";
        return queue_submit(q, submit->batch, &(submission){.folder = submit->folder}, &submit->id, error);
    }
    submit->outcome = existing->state == JOB_PAUSED ? "Resumed" : "Already queued";
    submit->id = existing->id;
    return queue_apply_action(q, existing->id, JOB_RESUME, error);
}

static bool add_job(queue_request *request, queue *q, const scree_host *host, scree_error *error)
{
    (void)host;
    job_list list;
    bool ok = queue_list(q, &list, error) && submit_or_resume((submit_request *)request, q, &list, error);
    job_list_free(&list);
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

/* The request in which a check is embedded. */
static submit_request *request_of(task *check)
{
    return (submit_request *)((char *)check - offsetof(submit_request, check));
}

/* Checks the profile by making its batch, and finds the run's folder. */
static bool check(task *t, const scree_host *host, scree_error *error)
{
    submit_request *submit = request_of(t);
    submit->batch = batch_new(submit->profile, host, error);
    if (!submit->batch)
        return false;
    char *folder = batch_folder(submit->batch);
    if (!folder)
        return scree_no_memory(error);
    submit->folder = filesystem_absolute(folder, error);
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
    *submit = (submit_request){.request = {.work = add_job, .done = finish_submit}, .workstation = w, .profile = p};
    workstation_message(w, STYLE_PLAIN, "Checking %s", p->name);
    task_start(&submit->check, w->loop, check, on_checked);
}
