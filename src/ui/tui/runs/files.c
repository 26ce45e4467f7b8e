#include "tui/runs/files.h"

#include "rundir/delete.h"
#include "rundir/saved_profile.h"
#include "tui/profiles/screen.h"
#include "tui/queue/client.h"
#include "tui/shell/dialog.h"

#include <stdlib.h>
#include <string.h>

static bool write_profile(void *state, const char *name, scree_error *error)
{
    run_files *files = state;
    scree_buffer text = {0};
    bool written = saved_profile_text(files->target.run, files->target.point, &text, error) &&
                   profiles_screen_create(files->workstation, name, scree_buffer_text(&text), error);
    scree_buffer_free(&text);
    return written;
}

void run_files_make_profile(run_files *files, const run_table_row *row)
{
    bookmark_set(&files->target, row);
    char *suggestion = row->point == WHOLE_RUN
                           ? scree_new_string("%s.yaml", basename(row->run))
                           : scree_new_string("%s-%lld.yaml", basename(row->run), (long long)row->point);
    if (suggestion && files->target.run)
        dialog_prompt(files->workstation, "New profile", "The name of its file", suggestion, write_profile, files);
    free(suggestion);
}

/* Deleting is done as a queue request, so that this workstation cannot queue a job for the folder between the check and
 * the deletion. */
typedef struct {
    queue_request request;
    run_files *files;
    bool gone; /* the folder itself was removed, since it held no files of the user's */
    char run[];
} deletion;

static bool check_no_job_uses(const job_list *list, const char *run, scree_error *error)
{
    for (const job *j = list->at; j && j < list->at + list->count; j++) {
        char *real = job_allows(j, JOB_CANCEL) ? realpath(j->run, NULL) : NULL;
        bool in_use = real && strcmp(real, run) == 0;
        free(real);
        if (in_use)
            return scree_refuse(error, "job %lld has not finished with %s; cancel it in the queue first",
                                (long long)j->id, relative_path(run));
    }
    return true;
}

static bool delete_run(queue_request *request, queue *q, const scree_host *host, scree_error *error)
{
    deletion *pending = (deletion *)request;
    job_list list;
    bool ok = queue_list(q, &list, error) && check_no_job_uses(&list, pending->run, error) &&
              delete_run_folder(pending->run, host, &pending->gone, error);
    job_list_free(&list);
    return ok;
}

static void report(queue_request *request, workstation *w)
{
    deletion *pending = (deletion *)request;
    if (request->error.status != SCREE_OK) {
        workstation_message(w, STYLE_BAD, "Could not delete %s", relative_path(pending->run));
        workstation_alert(w, request->error.message);
    } else {
        workstation_message(w, STYLE_PLAIN, "Deleted %s%s", relative_path(pending->run),
                            pending->gone ? "" : ", but kept files that scree did not write");
    }
    pending->files->deletions++;
    free(pending);
}

static bool start_deleting(void *state, const char *yes, scree_error *error)
{
    (void)yes;
    run_files *files = state;
    size_t size = strlen(files->target.run) + 1;
    deletion *pending = malloc(sizeof *pending + size);
    if (!pending)
        return scree_no_memory(error);
    *pending = (deletion){.request = {.work = delete_run, .done = report}, .files = files};
    memcpy(pending->run, files->target.run, size);
    workstation_message(files->workstation, STYLE_PLAIN, "Deleting %s", relative_path(pending->run));
    queue_client_send(files->workstation->queue, &pending->request);
    return true;
}

void run_files_delete(run_files *files, const run_table_row *row)
{
    bookmark_set(&files->target, row);
    bool many_points = row->point != WHOLE_RUN || row->points > 1;
    if (files->target.run)
        dialog_confirm(files->workstation, "Delete the run", start_deleting, files,
                       "Delete %s%s? This cannot be undone.", relative_path(row->run),
                       many_points ? ", with all its points" : "");
}
