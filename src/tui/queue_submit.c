#include "tui/queue_submit.h"

#include "run/file.h"
#include "tui/profiles.h"
#include "tui/queue_client.h"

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
} submitting;

static const job *unfinished_job(const jobs *list, const char *folder)
{
    for (const job *j = list->at; j && j < list->at + list->count; j++)
        if (job_allows(j, JOB_CANCEL) && strcmp(j->run, folder) == 0)
            return j;
    return NULL;
}

/* A second press of the key makes no second job. */
static bool add_job(queue_request *e, queue *q, const scree_host *host, scree_error *error)
{
    (void)host;
    submitting *r = (submitting *)e;
    jobs list;
    bool handed = queue_list(q, &list, error);
    const job *twin = handed ? unfinished_job(&list, r->folder) : NULL;
    r->outcome = !twin ? "Queued" : twin->state == JOB_PAUSED ? "Resumed" : "Already queued";
    if (twin)
        handed = queue_act(q, r->id = twin->id, JOB_RESUME, error);
    else if (handed)
        handed = queue_submit(q, r->batch, &(submission){.folder = r->folder}, &r->id, error);
    jobs_free(&list);
    return handed;
}

static void conclude(queue_request *e, workstation *w)
{
    submitting *r = (submitting *)e;
    if (e->error.status == SCREE_OK) {
        workstation_say(w, STYLE_PLAIN, "%s %s as job %lld", r->outcome, r->profile->name, (long long)r->id);
    } else {
        workstation_say(w, STYLE_BAD, "Could not queue %s: %s", r->profile->name, e->error.message);
        workstation_alert(w, e->error.message);
    }
    batch_free(r->batch);
    profile_free(r->profile);
    free(r->folder);
    free(r);
}

static submitting *submitting_of(task *check)
{
    return (submitting *)((char *)check - offsetof(submitting, check));
}

static bool check(task *t, const scree_host *host, scree_error *error)
{
    submitting *r = submitting_of(t);
    r->batch = batch_new(r->profile, host, error);
    char *folder = r->batch ? batch_folder(r->batch) : NULL;
    if (r->batch && (folder || scree_no_memory(error)))
        r->folder = file_absolute(folder, error);
    free(folder);
    return r->folder != NULL;
}

static void checked(task *t)
{
    submitting *r = submitting_of(t);
    r->request.error = t->error;
    if (t->error.status == SCREE_OK)
        queue_client_send(r->workstation->queue, &r->request);
    else
        conclude(&r->request, r->workstation);
}

void submit_profile(workstation *w, profile *p, const scree_error *why)
{
    submitting *r = p ? malloc(sizeof *r) : NULL;
    if (!r) {
        workstation_alert(w, p ? "out of memory" : why->message);
        profile_free(p);
        return;
    }
    *r = (submitting){{add_job, conclude}, .workstation = w, .profile = p};
    workstation_say(w, STYLE_PLAIN, "Checking %s", p->name);
    task_start(&r->check, w->loop, check, checked);
}

void submit_current(workstation *w)
{
    scree_error error;
    submit_profile(w, profiles_current(w, &error), &error);
}
