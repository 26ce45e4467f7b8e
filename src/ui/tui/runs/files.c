#include "tui/runs/files.h"

#include "rundir/delete.h"
#include "rundir/saved_profile.h"
#include "tui/profiles/screen.h"
#include "tui/queue/client.h"
#include "tui/widget/dialog.h"

#include <stdlib.h>
#include <string.h>

static bool write_profile(void *state, const char *name, scree_error *error)
{
    run_files *f = state;
    scree_buffer text = {0};
    bool written = saved_profile_text(f->subject.run, f->subject.point, &text, error) &&
                   profiles_create(f->workstation, name, scree_buffer_text(&text), error);
    scree_buffer_free(&text);
    return written;
}

void run_files_make_profile(run_files *f, const run_table_row *row)
{
    bookmark_set(&f->subject, row);
    char *offer = row->point == WHOLE_RUN ? scree_new_string("%s.yaml", basename(row->run))
                                          : scree_new_string("%s-%lld.yaml", basename(row->run), (long long)row->point);
    if (offer && f->subject.run)
        dialog_prompt(f->workstation, "New profile", "The name of its file", offer, write_profile, f);
    free(offer);
}

/* It is a request so that no job can be queued here between the check and the deleting. */
typedef struct {
    queue_request request;
    run_files *files;
    bool gone;
    char run[];
} deletion;

static bool check_unclaimed(const jobs *list, const char *run, scree_error *error)
{
    for (const job *j = list->at; j && j < list->at + list->count; j++) {
        char *real = job_allows(j, JOB_CANCEL) ? realpath(j->run, NULL) : NULL;
        bool claims = real && strcmp(real, run) == 0;
        free(real);
        if (claims)
            return scree_refuse(error, "job %lld has not finished with %s; cancel it in the queue first",
                                (long long)j->id, path_from_here(run));
    }
    return true;
}

static bool delete_run(queue_request *request, queue *q, const scree_host *host, scree_error *error)
{
    deletion *d = (deletion *)request;
    jobs list;
    bool deleted = queue_list(q, &list, error) && check_unclaimed(&list, d->run, error) &&
                   erase_run(d->run, host, &d->gone, error);
    jobs_free(&list);
    return deleted;
}

static void report(queue_request *request, workstation *w)
{
    deletion *d = (deletion *)request;
    if (request->error.status != SCREE_OK) {
        workstation_say(w, STYLE_BAD, "Could not delete %s", path_from_here(d->run));
        workstation_alert(w, request->error.message);
    } else {
        workstation_say(w, STYLE_PLAIN, "Deleted %s%s", path_from_here(d->run),
                        d->gone ? "" : ", but kept files that scree did not write");
    }
    d->files->deleted++;
    free(d);
}

static bool start_deleting(void *state, const char *yes, scree_error *error)
{
    (void)yes;
    run_files *f = state;
    size_t size = strlen(f->subject.run) + 1;
    deletion *d = malloc(sizeof *d + size);
    if (!d)
        return scree_no_memory(error);
    *d = (deletion){{delete_run, report}, f};
    memcpy(d->run, f->subject.run, size);
    workstation_say(f->workstation, STYLE_PLAIN, "Deleting %s", path_from_here(d->run));
    queue_client_send(f->workstation->queue, &d->request);
    return true;
}

void run_files_delete(run_files *f, const run_table_row *row)
{
    bookmark_set(&f->subject, row);
    if (f->subject.run)
        dialog_confirm(f->workstation, "Delete the run", start_deleting, f, "Delete %s%s? This cannot be undone.",
                       path_from_here(row->run),
                       row->point != WHOLE_RUN || row->points > 1 ? ", with all its points" : "");
}
