/* Pausing, resuming, cancelling, retrying, moving and removing a job. A job on this host only has its state changed:
 * the runner polls that, and stops within a moment. A Slurm job is stopped by cancelling its tasks and continued by
 * submitting new ones, which works because a run skips whatever is already finished. */

#include "queue/queue.h"

#include "core/words.h"
#include "queue/database.h"
#include "queue/slurm.h"

#include <time.h>

/* The state that an action leads to, and its line in the job's log. JOB_TOP and JOB_REMOVE have neither. */
static const struct {
    job_state state;
    const char *note;
} OUTCOMES[] = {
    [JOB_PAUSE] = {JOB_PAUSED, "paused"},
    [JOB_RESUME] = {JOB_QUEUED, "resumed"},
    [JOB_CANCEL] = {JOB_CANCELLED, "cancelled"},
    [JOB_RETRY] = {JOB_QUEUED, "retried"},
};

/* Whether the job is already as the action would leave it. */
static bool is_already_applied(const job *j, job_action action)
{
    switch (action) {
    case JOB_RESUME:
    case JOB_RETRY:
        return job_is_active(j);
    case JOB_TOP:
        return j->state == JOB_RUNNING && !j->shards;
    case JOB_REMOVE:
        return false;
    default:
        return j->state == OUTCOMES[action].state;
    }
}

static bool refuse(const job *j, job_action action, scree_error *error)
{
    const char *hint = "";
    if (action == JOB_REMOVE)
        hint = "; cancel it first";
    else if (action == JOB_RETRY)
        hint = "; resume it";
    if (action == JOB_TOP && j->shards)
        return scree_refuse(error, "job %lld is Slurm's, which keeps its own order", (long long)j->id);
    return scree_refuse(error, "cannot %s job %lld: it is %s%s",
                        action == JOB_TOP ? "move" : scree_word_at(JOB_ACTIONS, (int)action).text, (long long)j->id,
                        scree_word_at(JOB_STATES, (int)j->state).text, hint);
}

/* Submits new tasks for a resume or a retry. Any other action cancels the tasks of an active job. */
static bool apply_to_slurm(queue *q, job *j, job_action action, scree_error *error)
{
    if (action != JOB_RESUME && action != JOB_RETRY)
        return !job_is_active(j) || slurm_cancel(j, error);
    scree_buffer options = {0};
    batch *b = queue_load_batch(q, j, &options, NULL, error);
    bool applied = b && slurm_submit(j, b, &options, error);
    j->started = 0;
    batch_free(b);
    scree_buffer_free(&options);
    return applied;
}

static bool apply_action(queue *q, job *j, job_action action, scree_error *error)
{
    if (!job_allows(j, action))
        return is_already_applied(j, action) || refuse(j, action, error);
    if (j->shards && !apply_to_slurm(q, j, action, error))
        return false;
    if (action == JOB_TOP)
        return database_move_to_front(q->db, j->id, error);
    if (action == JOB_REMOVE)
        return database_remove_job(q->db, j->id, error);
    j->state = OUTCOMES[action].state;
    j->remark = "";
    j->crashes = 0;
    j->finished = action == JOB_CANCEL ? time(NULL) : 0;
    if (action == JOB_RETRY && j->progress.share == 1)
        j->progress = (run_progress){.total = j->progress.total};
    return database_update_job(q->db, j, OUTCOMES[action].note, error);
}

bool queue_apply_action(queue *q, int64_t id, job_action action, scree_error *error)
{
    if (!queue_open_database(q, true, error) || !database_begin(q->db, error))
        return false;
    job_list found = {0};
    bool done = database_read_jobs(q->db, id, &found, error) &&
                (found.count == 1 || scree_refuse(error, "there is no job %lld", (long long)id));
    const int64_t old_array = done ? found.at->array : 0;
    done = done && apply_action(q, found.at, action, error);
    done = database_end(q->db, done, error);
    /* If new tasks were submitted but their ids could not be stored, cancel them: the queue could never stop them. */
    if (!done && old_array && found.at->array && found.at->array != old_array)
        slurm_cancel(found.at, NULL);
    job_list_free(&found);
    return done;
}
