#include "tui/queue/submit.h"

#include "host/filesystem.h"
#include "tui/profiles/screen.h"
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
} submitting;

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
    submitting *s = (submitting *)request;
    jobs list;
    bool handed = queue_list(q, &list, error);
    const job *twin = handed ? unfinished_job(&list, s->folder) : NULL;
    s->outcome = !twin ? "Queued" : twin->state == JOB_PAUSED ? "Resumed" : "Already queued";
    if (twin)
        handed = queue_act(q, s->id = twin->id, JOB_RESUME, error);
    else if (handed)
        handed = queue_submit(q, s->batch, &(submission){.folder = s->folder}, &s->id, error);
    jobs_free(&list);
    return handed;
}

static void conclude(queue_request *request, workstation *w)
{
    submitting *s = (submitting *)request;
    if (request->error.status == SCREE_OK) {
        workstation_say(w, STYLE_PLAIN, "%s %s as job %lld", s->outcome, s->profile->name, (long long)s->id);
    } else {
        workstation_say(w, STYLE_BAD, "Could not queue %s: %s", s->profile->name, request->error.message);
        workstation_alert(w, request->error.message);
    }
    batch_free(s->batch);
    profile_free(s->profile);
    free(s->folder);
    free(s);
}

static submitting *submitting_of(task *check)
{
    return (submitting *)((char *)check - offsetof(submitting, check));
}

static bool check(task *t, const scree_host *host, scree_error *error)
{
    submitting *s = submitting_of(t);
    s->batch = batch_new(s->profile, host, error);
    char *folder = s->batch ? batch_folder(s->batch) : NULL;
    if (s->batch && (folder || scree_no_memory(error)))
        s->folder = file_absolute(folder, error);
    free(folder);
    return s->folder != NULL;
}

static void checked(task *t)
{
    submitting *s = submitting_of(t);
    s->request.error = t->error;
    if (t->error.status == SCREE_OK)
        queue_client_send(s->workstation->queue, &s->request);
    else
        conclude(&s->request, s->workstation);
}

void submit_profile(workstation *w, profile *p, const scree_error *why)
{
    submitting *s = p ? malloc(sizeof *s) : NULL;
    if (!s) {
        workstation_alert(w, p ? "out of memory" : why->message);
        profile_free(p);
        return;
    }
    *s = (submitting){{add_job, conclude}, .workstation = w, .profile = p};
    workstation_say(w, STYLE_PLAIN, "Checking %s", p->name);
    task_start(&s->check, w->loop, check, checked);
}

void submit_current(workstation *w)
{
    scree_error error;
    submit_profile(w, profiles_current(w, &error), &error);
}
