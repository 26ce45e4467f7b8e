/* What a user can do to a job. The runner sees a change of state within a moment, and stops. Slurm's tasks are
 * cancelled, and submitted afresh to go on: a run resumes by itself. */

#include "queue/queue.h"

#include "core/words.h"
#include "queue/database.h"
#include "queue/slurm.h"

#include <time.h>

static const struct {
    job_state state;
    const char *note;
} OUTCOMES[] = {
    [JOB_PAUSE] = {JOB_PAUSED, "paused"},
    [JOB_RESUME] = {JOB_QUEUED, "resumed"},
    [JOB_CANCEL] = {JOB_CANCELLED, "cancelled"},
    [JOB_RETRY] = {JOB_QUEUED, "retried"},
};

static bool is_already_applied(const job *j, job_action action)
{
    if (action == JOB_RESUME || action == JOB_RETRY)
        return job_is_active(j);
    return action == JOB_TOP ? j->state == JOB_RUNNING && !j->shards
                             : action != JOB_REMOVE && j->state == OUTCOMES[action].state;
}

static bool refuse(const job *j, job_action action, scree_error *error)
{
    const char *hint = action == JOB_REMOVE ? "; cancel it first" : action == JOB_RETRY ? "; resume it" : "";
    if (action == JOB_TOP && j->shards)
        return scree_refuse(error, "job %lld is Slurm's, which keeps its own order", (long long)j->id);
    return scree_refuse(error, "cannot %s job %lld: it is %s%s",
                        action == JOB_TOP ? "move" : scree_word_at(JOB_ACTIONS, (int)action).text, (long long)j->id,
                        scree_word_at(JOB_STATES, (int)j->state).text, hint);
}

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
    if (action == JOB_TOP || action == JOB_REMOVE)
        return (action == JOB_TOP ? database_move_to_front : database_remove_job)(q->db, j->id, error);
    j->state = OUTCOMES[action].state;
    j->remark = "";
    j->crashes = 0;
    j->finished = action == JOB_CANCEL ? time(NULL) : 0;
    if (action == JOB_RETRY && j->progress.share == 1)
        j->progress = (run_progress){.total = j->progress.total};
    return database_update_job(q->db, j, OUTCOMES[action].note, error);
}

bool queue_act(queue *q, int64_t id, job_action action, scree_error *error)
{
    if (!queue_open_database(q, true, error) || !database_begin(q->db, error))
        return false;
    jobs found = {0};
    bool done = database_read_jobs(q->db, id, &found, error) &&
                (found.count == 1 || scree_refuse(error, "there is no job %lld", (long long)id));
    const int64_t array = done ? found.at->array : 0;
    done = database_end(q->db, done && apply_action(q, found.at, action, error), error);
    if (!done && array && found.at->array && found.at->array != array)
        slurm_cancel(found.at, NULL); /* tasks that the queue knows nothing of could never be stopped from it */
    jobs_free(&found);
    return done;
}
