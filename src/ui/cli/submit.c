/* `scree submit`: adds a job to the queue, for this host's runner or for Slurm. */

#include "cli/support/batch_options.h"
#include "host/machine.h"
#include "queue/queue.h"
#include "queue/spawn.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* Any words after the profile's name are options for sbatch. */
static bool read_submission(const arguments *a, submission *s, scree_error *error)
{
    s->slurm = flag_value(a, "slurm") != NULL;
    for (const char **word = a->words + 1; *word; word++)
        spawn_add_argument(&s->options, "%s", *word);
    if (a->words[1] && (!s->slurm || *a->words[1] != '-'))
        return scree_refuse(error, "unexpected \"%s\"; usage: scree %s", a->words[1], a->command->usage);
    if (!s->slurm && flag_value(a, "shards"))
        return scree_refuse(error, "--shards is for --slurm; on this host a job uses every core");
    return flag_integer(a, "shards", 1, INT32_MAX, &s->shards, error) &&
           flag_integer(a, "jobs", 1, MACHINE_MAX_CPUS, &s->threads, error);
}

static bool print_job_id(const arguments *a, const batch *b, const char *folder, int64_t id, scree_error *error)
{
    if (flag_value(a, "json"))
        return console_json(json_pack("{sI so}", "id", (json_int_t)id, "run", record_text(folder)), error);
    scree_buffer text = {0};
    batch_describe(b, &text);
    console_say("%s: %s", folder, scree_buffer_text(&text));
    scree_buffer_free(&text);
    printf("%lld\n", (long long)id);
    return true;
}

/* Once the job is stored it is safe, and a runner that cannot start now is only worth a warning. */
static bool enqueue(const arguments *a, const batch *b, const submission *s, scree_error *error)
{
    queue q;
    int64_t id;
    scree_error warning;
    if (s->slurm) /* a signal must not come between submitting to Slurm and storing the job */
        console_catch_signals();
    bool stored = queue_open(&q, error) && queue_submit(&q, b, s, &id, error);
    if (stored && !queue_ensure_runner(&q, &warning))
        console_say("scree: warning: %s", warning.message);
    queue_close(&q);
    return stored && print_job_id(a, b, s->folder, id, error);
}

static bool submit(const arguments *a, scree_error *error)
{
    submission s = {0};
    batch *b =
        read_submission(a, &s, error) ? batch_from_profile(arguments_open_profile(a, a->words[0], error), error) : NULL;
    char *folder = b ? batch_output_folder(a, b, error) : NULL;
    s.folder = folder;
    bool done = folder && enqueue(a, b, &s, error);
    free(folder);
    batch_free(b);
    scree_buffer_free(&s.options);
    return done;
}

const command submit_command = {
    .name = "submit",
    .usage = "submit PROFILE [KEY=VALUE...] [--sweep KEY=VALUES]... [-o DIR] [--slurm [-- SBATCH-OPTION...]]",
    .summary = "queue a run that outlives the terminal, and print the job's id",
    .details = "The profile is frozen as it is now. `scree queue` shows how the job is doing.\n"
               "  scree submit mountain --sweep seed=1..500 --slurm -- --partition=short --time=30",
    .flags = "output sweep slurm shards json jobs",
    .least = 1,
    .most = INT_MAX,
    .takes_keys = true,
    .run = submit,
};
