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

static bool is_done_already(const job *j, job_action action)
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

static bool tell_slurm(queue *q, job *j, job_action action, scree_error *error)
{
    if (action != JOB_RESUME && action != JOB_RETRY)
        return !job_is_active(j) || slurm_cancel(j, error);
    scree_buffer options = {0};
    batch *b = queue_thaw(q, j, &options, NULL, error);
    bool told = b && slurm_submit(j, b, &options, error);
    j->started = 0;
    batch_free(b);
    scree_buffer_free(&options);
    return told;
}

static bool change(queue *q, job *j, job_action action, scree_error *error)
{
    if (!job_allows(j, action))
        return is_done_already(j, action) || refuse(j, action, error);
    if (j->shards && !tell_slurm(q, j, action, error))
        return false;
    if (action == JOB_TOP || action == JOB_REMOVE)
        return (action == JOB_TOP ? store_top : store_remove)(q->store, j->id, error);
    j->state = OUTCOMES[action].state;
    j->remark = "";
    j->deaths = 0;
    j->finished = action == JOB_CANCEL ? time(NULL) : 0;
    if (action == JOB_RETRY && j->progress.share == 1)
        j->progress = (run_progress){.total = j->progress.total};
    return store_update(q->store, j, OUTCOMES[action].note, error);
}

bool queue_act(queue *q, int64_t id, job_action action, scree_error *error)
{
    if (!queue_attach(q, true, error) || !store_begin(q->store, error))
        return false;
    jobs found = {0};
    bool done = store_read(q->store, id, &found, error) &&
                (found.count == 1 || scree_refuse(error, "there is no job %lld", (long long)id));
    const int64_t array = done ? found.at->array : 0;
    done = store_end(q->store, done && change(q, found.at, action, error), error);
    if (!done && array && found.at->array && found.at->array != array)
        slurm_cancel(found.at, NULL); /* tasks that the queue knows nothing of could never be stopped from it */
    jobs_free(&found);
    return done;
}
