/* `scree queue`: lists the jobs, waits for them, prints their logs, or applies an action to them. */

#include "queue/queue.h"
#include "cli/support/command.h"
#include "cli/support/console.h"
#include "cli/support/print_jobs.h"
#include "core/words.h"
#include "term/text.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define VERBS "list wait log " JOB_ACTIONS
enum { VERB_LIST, VERB_WAIT, VERB_LOG, VERB_FIRST_ACTION };

/* `wait` polls quickly for its first second, so that a short job is not waited for long. */
enum { FAST_POLL_MICROSECONDS = 20000, SLOW_POLL_MICROSECONDS = 200000 };
static const double SLURM_POLL_SECONDS = 2;

/* How long a pause or a cancel waits for the runner to stop, and how often it checks. */
static const double RUNNER_STOP_SECONDS = 2;
enum { STOP_POLL_MICROSECONDS = 10000 };

typedef struct {
    const arguments *arguments;
    const char **ids; /* as they were typed; ends with NULL */
    queue queue;
    job_list selected; /* those that were named, or all */
} request;

/* Reads the jobs afresh. If ids were given, it keeps only those jobs, in the order given, by swapping each to the front
 * of the list. */
static bool select_jobs(request *r, scree_error *error)
{
    job_list_free(&r->selected);
    if (!queue_list(&r->queue, &r->selected, error))
        return false;
    size_t count = 0;
    for (const char **word = r->ids; *word; word++) {
        int64_t id;
        job *j = scree_parse_integer(*word, &id) ? job_list_find(&r->selected, id) : NULL;
        if (!j)
            return scree_refuse(error, "there is no job %s; `scree queue` lists them", *word);
        if (j < r->selected.at + count) /* named twice */
            continue;
        job other = r->selected.at[count];
        r->selected.at[count++] = *j;
        *j = other;
    }
    if (*r->ids)
        r->selected.count = count;
    return true;
}

static bool list_jobs(const request *r, scree_error *error)
{
    if (flag_value(r->arguments, "json"))
        return print_jobs_json(&r->selected, error);
    if (r->selected.count)
        print_jobs(&r->selected);
    else
        console_say("the queue is empty; `scree submit PROFILE` adds a job");
    return true;
}

/* The job whose progress to show: a running one, or else the first that is unfinished. NULL if there is none. A paused
 * job is waited for only if it was named. */
static const job *job_to_wait_for(const request *r)
{
    const job *found = NULL;
    for (size_t i = 0; i < r->selected.count; i++) {
        const job *j = &r->selected.at[i];
        bool unfinished = job_is_active(j) || (j->state == JOB_PAUSED && *r->ids);
        if (j->state == JOB_RUNNING || (unfinished && !found))
            found = j;
    }
    return found;
}

/* Fails if any job failed, or if one that was named was cancelled. */
static bool report_outcomes(const request *r, scree_error *error)
{
    bool succeeded = true;
    for (const job *j = r->selected.at; j && j < r->selected.at + r->selected.count; j++) {
        succeeded &= j->state != JOB_FAILED && (j->state != JOB_CANCELLED || !*r->ids);
        if (j->state == JOB_FAILED)
            console_say("scree: job %lld failed: %s", (long long)j->id, j->remark);
        else if (j->state != JOB_DONE)
            console_say("scree: job %lld is %s", (long long)j->id, scree_word_at(JOB_STATES, (int)j->state).text);
    }
    if (flag_value(r->arguments, "json") && !print_jobs_json(&r->selected, error))
        return false;
    *error = (scree_error){SCREE_FAILED}; /* no message, because each failure has been printed */
    return succeeded;
}

static bool wait_for_jobs(request *r, scree_error *error)
{
    progress_bar b = {0};
    bool going = true;
    double start = monotonic_seconds(), last_slurm_poll = start;
    console_catch_signals();
    while (going) {
        const job *j = job_to_wait_for(r);
        if (!j)
            break;
        run_progress progress = j->progress;
        progress.seconds = monotonic_seconds() - start;
        b.label = j->name;
        progress_bar_draw(&b, &progress);
        usleep(progress.seconds < 1 ? FAST_POLL_MICROSECONDS : SLOW_POLL_MICROSECONDS);
        if (monotonic_seconds() > last_slurm_poll + SLURM_POLL_SECONDS) {
            queue_poll_slurm(&r->queue, NULL); /* errors are ignored: Slurm's controller may be down for a while */
            last_slurm_poll = monotonic_seconds();
        }
        if (console_signal())
            going = scree_cancel(error);
        else
            going = queue_ensure_runner(&r->queue, error) && select_jobs(r, error);
    }
    progress_bar_clear(&b);
    return going && report_outcomes(r, error);
}

static bool print_log(request *r, const job *j, scree_error *error)
{
    scree_buffer text = {0}, escaped = {0};
    bool read = queue_log(&r->queue, j, &text, error);
    if (r->selected.count > 1)
        printf("%sjob %lld\n", j > r->selected.at ? "\n" : "", (long long)j->id);
    for (char *rest = text.data; read && rest && *rest;) {
        scree_buffer_cut(&escaped, 0);
        term_escape(strsep(&rest, "\n"), &escaped);
        puts(scree_buffer_text(&escaped));
    }
    scree_buffer_free(&text);
    scree_buffer_free(&escaped);
    return read;
}

static bool print_logs(request *r, scree_error *error)
{
    for (size_t i = 0; i < r->selected.count; i++)
        if (!print_log(r, &r->selected.at[i], error))
            return false;
    return true;
}

/* Whether an action applies to a job when no ids are given. */
static bool is_default_target(const job *j, job_action action)
{
    if (action == JOB_RETRY)
        return j->state == JOB_FAILED;
    if (action == JOB_REMOVE)
        return j->state == JOB_DONE;
    return job_allows(j, action);
}

/* Whether a job that was selected by default has since ended or been removed. An action that fails for that reason is
 * not an error. */
static bool is_no_longer_target(request *r, int64_t id, job_action action)
{
    job_list now = {0};
    bool listed = !*r->ids && queue_list(&r->queue, &now, NULL);
    const job *j = job_list_find(&now, id);
    bool moved = listed && (!j || !is_default_target(j, action));
    job_list_free(&now);
    return moved;
}

/* Prints its own failure, and leaves only the status in `error`. */
static bool apply_to_job(request *r, const job *j, job_action action, scree_error *error)
{
    if (!*r->ids && !is_default_target(j, action))
        return true;
    scree_error why;
    if (queue_apply_action(&r->queue, j->id, action, &why) || is_no_longer_target(r, j->id, action))
        return true;
    console_say("scree: %s", why.message);
    *error = (scree_error){why.status};
    return false;
}

static void wait_for_runner_to_stop(const request *r)
{
    double deadline = monotonic_seconds() + RUNNER_STOP_SECONDS;
    for (size_t i = 0; i < r->selected.count; i++)
        while (queue_runner_has_job(&r->queue, r->selected.at[i].id) && monotonic_seconds() < deadline)
            usleep(STOP_POLL_MICROSECONDS);
}

/* Most actions go from the last job to the first. Queued jobs are then stopped before the running one, so the runner
 * cannot start one of them, and `top` leaves the jobs in the order given. */
static bool apply_action(request *r, job_action action, scree_error *error)
{
    if (!*r->ids && (action == JOB_CANCEL || action == JOB_TOP))
        return scree_refuse(error, "name the jobs, as in `scree queue %s 3`", r->arguments->words[0]);
    bool backwards = action != JOB_RESUME && action != JOB_RETRY, succeeded = true;
    console_catch_signals(); /* a signal must not come between telling Slurm and storing the change */
    for (size_t i = 0; i < r->selected.count && !console_signal(); i++)
        succeeded &= apply_to_job(r, &r->selected.at[backwards ? r->selected.count - 1 - i : i], action, error);
    if (succeeded && (action == JOB_PAUSE || action == JOB_CANCEL))
        wait_for_runner_to_stop(r);
    if (!queue_ensure_runner(&r->queue, succeeded ? error : NULL) || !succeeded)
        return false;
    return !console_signal() || scree_cancel(error);
}

/* Brings Slurm's jobs up to date, and restarts a runner that has died. A failure here is only a warning. */
static void refresh_queue(request *r, int verb)
{
    scree_error warning;
    bool refreshed = queue_poll_slurm(&r->queue, &warning);
    if (refreshed && (verb == VERB_LIST || verb == VERB_LOG)) /* the other verbs start the runner themselves */
        refreshed = queue_ensure_runner(&r->queue, &warning);
    if (!refreshed)
        console_say("scree: warning: %s", warning.message);
}

static bool execute_verb(request *r, int verb, scree_error *error)
{
    if (!queue_open_database(&r->queue, false, error))
        return false;
    refresh_queue(r, verb);
    if (!select_jobs(r, error))
        return false;
    switch (verb) {
    case VERB_LIST:
        return list_jobs(r, error);
    case VERB_WAIT:
        return wait_for_jobs(r, error);
    case VERB_LOG:
        return print_logs(r, error);
    default:
        return apply_action(r, (job_action)(verb - VERB_FIRST_ACTION), error);
    }
}

static bool manage_queue(const arguments *a, scree_error *error)
{
    int64_t id;
    bool has_verb = a->words[0] && !scree_parse_integer(a->words[0], &id);
    int verb = has_verb ? scree_word_find(VERBS, a->words[0]) : VERB_LIST;
    if (verb < 0) {
        scree_spec_unknown(NULL, "action", a->words[0], VERBS, error);
        return false;
    }
    if (verb > VERB_WAIT && flag_value(a, "json"))
        return scree_refuse(error, "--json is for `scree queue list` and `scree queue wait`");
    request r = {.arguments = a, .ids = has_verb ? a->words + 1 : a->words};
    bool done = queue_open(&r.queue, error) && execute_verb(&r, verb, error);
    job_list_free(&r.selected);
    queue_close(&r.queue);
    return done;
}

const command queue_command = {
    .name = "queue",
    .usage = "queue [list|wait|log|pause|resume|cancel|retry|top|remove] [ID...]",
    .summary = "see and steer the submitted jobs",
    .details =
        "wait ends with status 1 if a job failed. top moves a job to the front. remove forgets a job, and keeps\n"
        "its files. With no id, retry takes the failed jobs, remove the done ones, cancel and top none, and the\n"
        "others all.",
    .flags = "json",
    .verbs = VERBS,
    .most = INT_MAX,
    .run = manage_queue,
};
