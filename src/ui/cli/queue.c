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
enum { LIST, WAIT, LOG, FIRST_ACTION };

static const double SLURM_SECONDS = 2, LETTING_GO_SECONDS = 2;

typedef struct {
    const arguments *arguments;
    const char **ids; /* as they were typed; ends with NULL */
    queue queue;
    jobs chosen; /* those that were named, or all */
} request;

static bool choose(request *r, scree_error *error)
{
    jobs_free(&r->chosen);
    if (!queue_list(&r->queue, &r->chosen, error))
        return false;
    size_t count = 0;
    for (const char **word = r->ids; *word; word++) {
        int64_t id;
        job *j = scree_parse_integer(*word, &id) ? jobs_find(&r->chosen, id) : NULL;
        if (!j)
            return scree_refuse(error, "there is no job %s; `scree queue` lists them", *word);
        if (j < r->chosen.at + count) /* named twice */
            continue;
        job other = r->chosen.at[count];
        r->chosen.at[count++] = *j;
        *j = other;
    }
    if (*r->ids)
        r->chosen.count = count;
    return true;
}

static bool list(const request *r, scree_error *error)
{
    if (argument_of(r->arguments, "json"))
        return jobs_print_json(&r->chosen, error);
    if (r->chosen.count)
        jobs_print(&r->chosen);
    else
        console_say("the queue is empty; `scree submit PROFILE` adds a job");
    return true;
}

/* A paused job is waited for only if it was named. */
static const job *awaited(const request *r)
{
    const job *found = NULL;
    for (const job *j = r->chosen.at; j && j < r->chosen.at + r->chosen.count; j++)
        if ((!found && (job_is_active(j) || (j->state == JOB_PAUSED && *r->ids))) || j->state == JOB_RUNNING)
            found = j;
    return found;
}

static bool tell_outcomes(const request *r, scree_error *error)
{
    bool well = true;
    for (const job *j = r->chosen.at; j && j < r->chosen.at + r->chosen.count; j++) {
        well &= j->state != JOB_FAILED && (j->state != JOB_CANCELLED || !*r->ids);
        if (j->state == JOB_FAILED)
            console_say("scree: job %lld failed: %s", (long long)j->id, j->remark);
        else if (j->state != JOB_DONE)
            console_say("scree: job %lld is %s", (long long)j->id, scree_word_at(JOB_STATES, (int)j->state).text);
    }
    if (argument_of(r->arguments, "json") && !jobs_print_json(&r->chosen, error))
        return false;
    *error = (scree_error){SCREE_FAILED}; /* all has been said */
    return well;
}

/* A controller that does not answer for a while is no reason to give up. */
static bool wait_for_jobs(request *r, scree_error *error)
{
    bar b = {0};
    bool going = true;
    double start = pool_clock(), followed = start;
    console_catch_signals();
    for (const job *j; going && (j = awaited(r));) {
        run_progress progress = j->progress;
        progress.seconds = pool_clock() - start;
        b.label = j->name;
        bar_draw(&b, &progress);
        usleep(progress.seconds < 1 ? 20000 : 200000);
        if (pool_clock() > followed + SLURM_SECONDS) {
            queue_follow(&r->queue, NULL);
            followed = pool_clock();
        }
        going = (!console_signal() || scree_cancel(error)) && queue_wake(&r->queue, error) && choose(r, error);
    }
    bar_clear(&b);
    return going && tell_outcomes(r, error);
}

static bool print_log(request *r, const job *j, scree_error *error)
{
    scree_buffer text = {0}, safe = {0};
    bool read = queue_log(&r->queue, j, &text, error);
    if (r->chosen.count > 1)
        printf("%sjob %lld\n", j > r->chosen.at ? "\n" : "", (long long)j->id);
    for (char *rest = text.data; read && rest && *rest; scree_buffer_cut(&safe, 0)) {
        term_safe(strsep(&rest, "\n"), &safe);
        puts(scree_buffer_text(&safe));
    }
    scree_buffer_free(&text);
    scree_buffer_free(&safe);
    return read;
}

/* With no id, an action takes the jobs that it is plainly meant for. */
static bool is_meant(const job *j, job_action action)
{
    return action == JOB_RETRY    ? j->state == JOB_FAILED
           : action == JOB_REMOVE ? j->state == JOB_DONE
                                  : job_allows(j, action);
}

/* Whether a job that was taken for want of an id has since ended or gone, which is no reason to complain. */
static bool has_moved_on(request *r, int64_t id, job_action action)
{
    jobs now = {0};
    bool listed = !*r->ids && queue_list(&r->queue, &now, NULL);
    const job *j = jobs_find(&now, id);
    bool moved = listed && (!j || !is_meant(j, action));
    jobs_free(&now);
    return moved;
}

/* The queued jobs go before the running one, lest the runner start one of them; and so `top` keeps their order. */
static bool act(request *r, job_action action, scree_error *error)
{
    if (!*r->ids && (action == JOB_CANCEL || action == JOB_TOP))
        return scree_refuse(error, "name the jobs, as in `scree queue %s 3`", r->arguments->words[0]);
    bool backwards = action != JOB_RESUME && action != JOB_RETRY, well = true;
    console_catch_signals(); /* what Slurm has been told must be stored */
    for (size_t i = 0; i < r->chosen.count && !console_signal(); i++) {
        const job *j = &r->chosen.at[backwards ? r->chosen.count - 1 - i : i];
        scree_error why;
        if ((!*r->ids && !is_meant(j, action)) || queue_act(&r->queue, j->id, action, &why) ||
            has_moved_on(r, j->id, action))
            continue;
        console_say("scree: %s", why.message);
        *error = (scree_error){why.status};
        well = false;
    }
    double deadline = pool_clock() + LETTING_GO_SECONDS;
    for (size_t i = 0; well && (action == JOB_PAUSE || action == JOB_CANCEL) && i < r->chosen.count; i++)
        while (queue_holds(&r->queue, r->chosen.at[i].id) && pool_clock() < deadline)
            usleep(10000);
    return queue_wake(&r->queue, well ? error : NULL) && well && (!console_signal() || scree_cancel(error));
}

static bool obey(request *r, int verb, scree_error *error)
{
    scree_error warning;
    if (!queue_attach(&r->queue, false, error))
        return false;
    if (!queue_follow(&r->queue, &warning) || (verb < FIRST_ACTION && verb != WAIT && !queue_wake(&r->queue, &warning)))
        console_say("scree: warning: %s", warning.message);
    if (!choose(r, error))
        return false;
    if (verb >= FIRST_ACTION)
        return act(r, (job_action)(verb - FIRST_ACTION), error);
    for (size_t i = 0; verb == LOG && i < r->chosen.count; i++)
        if (!print_log(r, &r->chosen.at[i], error))
            return false;
    return verb == LOG || (verb == WAIT ? wait_for_jobs(r, error) : list(r, error));
}

static bool manage(const arguments *a, scree_error *error)
{
    int64_t id;
    bool has_verb = a->words[0] && !scree_parse_integer(a->words[0], &id);
    int verb = has_verb ? scree_word_find(VERBS, a->words[0]) : LIST;
    if (verb < 0) {
        scree_spec_unknown(NULL, "action", a->words[0], VERBS, error);
        return false;
    }
    if (verb > WAIT && argument_of(a, "json"))
        return scree_refuse(error, "--json is for `scree queue list` and `scree queue wait`");
    request r = {a, a->words + has_verb};
    bool done = queue_open(&r.queue, error) && obey(&r, verb, error);
    jobs_free(&r.chosen);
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
    .run = manage,
};
