#include "tui/submit.h"

#include "run/file.h"
#include "tui/dispatcher.h"
#include "tui/profiles.h"

#include <stdlib.h>
#include <string.h>

/* A million points take a while to check, so that is a task of its own, and holds up no other errand. */
typedef struct {
    errand errand;
    task check;
    workstation *workstation;
    profile *profile;
    batch *batch;
    char *folder;
    int64_t id;
    const char *outcome;
} request;

static const job *unfinished_job(const jobs *list, const char *folder)
{
    for (const job *j = list->at; j && j < list->at + list->count; j++)
        if (job_allows(j, JOB_CANCEL) && strcmp(j->run, folder) == 0)
            return j;
    return NULL;
}

/* A second press of the key makes no second job. */
static bool hand_in(errand *e, queue *q, const scree_host *host, scree_error *error)
{
    (void)host;
    request *r = (request *)e;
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

static void conclude(errand *e, workstation *w)
{
    request *r = (request *)e;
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

static request *request_of(task *check)
{
    return (request *)((char *)check - offsetof(request, check));
}

static bool check(task *t, const scree_host *host, scree_error *error)
{
    request *r = request_of(t);
    r->batch = batch_new(r->profile, host, error);
    char *folder = r->batch ? batch_folder(r->batch) : NULL;
    if (r->batch && (folder || scree_no_memory(error)))
        r->folder = file_absolute(folder, error);
    free(folder);
    return r->folder != NULL;
}

static void checked(task *t)
{
    request *r = request_of(t);
    r->errand.error = t->error;
    if (t->error.status == SCREE_OK)
        dispatcher_send(r->workstation->dispatcher, &r->errand);
    else
        conclude(&r->errand, r->workstation);
}

void submit_profile(workstation *w, profile *p, const scree_error *why)
{
    request *r = p ? malloc(sizeof *r) : NULL;
    if (!r) {
        workstation_alert(w, p ? "out of memory" : why->message);
        profile_free(p);
        return;
    }
    *r = (request){{hand_in, conclude}, .workstation = w, .profile = p};
    workstation_say(w, STYLE_PLAIN, "Checking %s", p->name);
    task_start(&r->check, w->loop, check, checked);
}

void submit_current(workstation *w)
{
    scree_error error;
    submit_profile(w, profiles_current(w, &error), &error);
}
