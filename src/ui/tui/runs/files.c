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

/* It is a request so that no job can be queued here between the check and the deleting. */
typedef struct {
    queue_request request;
    run_files *files;
    bool gone;
    char run[];
} deletion;

static bool check_no_job_uses(const jobs *list, const char *run, scree_error *error)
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
    deletion *asked = (deletion *)request;
    jobs list;
    bool ok = queue_list(q, &list, error) && check_no_job_uses(&list, asked->run, error) &&
              erase_run(asked->run, host, &asked->gone, error);
    jobs_free(&list);
    return ok;
}

static void report(queue_request *request, workstation *w)
{
    deletion *asked = (deletion *)request;
    if (request->error.status != SCREE_OK) {
        workstation_message(w, STYLE_BAD, "Could not delete %s", relative_path(asked->run));
        workstation_alert(w, request->error.message);
    } else {
        workstation_message(w, STYLE_PLAIN, "Deleted %s%s", relative_path(asked->run),
                            asked->gone ? "" : ", but kept files that scree did not write");
    }
    asked->files->deletions++;
    free(request);
}

static bool start_deleting(void *state, const char *yes, scree_error *error)
{
    (void)yes;
    run_files *files = state;
    size_t size = strlen(files->target.run) + 1;
    deletion *asked = malloc(sizeof *asked + size);
    if (!asked)
        return scree_no_memory(error);
    *asked = (deletion){{delete_run, report}, files};
    memcpy(asked->run, files->target.run, size);
    workstation_message(files->workstation, STYLE_PLAIN, "Deleting %s", relative_path(asked->run));
    queue_client_send(files->workstation->queue, &asked->request);
    return true;
}

void run_files_delete(run_files *files, const run_table_row *row)
{
    bookmark_set(&files->target, row);
    if (files->target.run)
        dialog_confirm(files->workstation, "Delete the run", start_deleting, files,
                       "Delete %s%s? This cannot be undone.", relative_path(row->run),
                       row->point != WHOLE_RUN || row->points > 1 ? ", with all its points" : "");
}
