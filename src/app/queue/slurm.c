#include "queue/slurm.h"

#include "queue/spawn.h"
#include "run/shard.h"
#include "rundir/run_json.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MIN_SHARDS = 4, MAX_SHARDS = 200 }; /* when the user gives no number */
enum { DEFAULT_MAX_ARRAY_SIZE = 1001 };    /* Slurm's own default */
enum { LOG_TAIL_BYTES = 2000, MAX_NAME_BYTES = 40 };

/* A shard this large makes the cost of starting its task negligible. */
static const double SAMPLES_PER_SHARD = 2e10;

/* The batch script. Names and paths reach it as arguments, so nothing has to be quoted into its text. */
static const char SCRIPT[] = "#!/bin/sh\n"
                             "# Usage: PROGRAM RUN [SHARDS]. With no shards, it gathers.\n"
                             "[ $# = 3 ] || exec \"$1\" run \"$2/profile.yaml\" -o \"$2\" --gather\n"
                             "exec \"$1\" run \"$2/profile.yaml\" -o \"$2\" --shard \"$SLURM_ARRAY_TASK_ID/$3\"\n";

static bool run_and_free(scree_buffer *command, scree_buffer *printed, scree_error *error)
{
    bool done = spawn_run(command, printed, error);
    scree_buffer_free(command);
    return done;
}

/* The number in "NAME = 123" within `text`, or `otherwise` if the name is not there. */
static int64_t number_after(const char *text, const char *name, int64_t otherwise)
{
    const char *at = strstr(text, name);
    return at ? strtoll(at + strlen(name) + strspn(at + strlen(name), " ="), NULL, 10) : otherwise;
}

bool slurm_choose_shards(const batch *b, int64_t wanted, int64_t *shards, scree_error *error)
{
    scree_buffer command = {0}, settings = {0};
    scree_buffer_add(&command, "scontrol\0show\0config", sizeof "scontrol\0show\0config");
    bool asked = run_and_free(&command, &settings, error);
    const char *text = scree_buffer_text(&settings);
    int64_t limit = scree_min(number_after(text, "MaxArraySize", DEFAULT_MAX_ARRAY_SIZE),
                              number_after(text, "max_array_tasks", INT64_MAX));
    scree_buffer_free(&settings);
    if (!wanted)
        wanted = scree_max(MIN_SHARDS, (int64_t)fmin(b->total.work / SAMPLES_PER_SHARD, MAX_SHARDS));
    *shards = scree_min(scree_min(wanted, limit), shard_limit(b));
    if (!asked)
        scree_error_prefix(error, "Slurm cannot be reached");
    return asked && (limit > 0 || scree_refuse(error, "this cluster allows no job arrays: its MaxArraySize is 0"));
}

static bool prepare_run_folder(const job *j, const batch *b, const char *script, scree_error *error)
{
    run_folder f;
    scree_buffer text = {0};
    scree_buffer_puts(&text, SCRIPT);
    bool started = run_json_open(&f, j->run, batch_identity(b), NULL, error) &&
                   filesystem_make_parents(script, error) && scree_file_writer_save(script, &text, error);
    folder_close(&f);
    scree_buffer_free(&text);
    return started;
}

static bool is_ascii_alphanumeric(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

static void add_name_option(const job *j, scree_buffer *command)
{
    scree_short_text name = scree_short_printf("%.*s", MAX_NAME_BYTES, j->name);
    for (char *c = name.text; *c; c++)
        if (!is_ascii_alphanumeric(*c))
            *c = '-';
    spawn_add_argument(command, "--job-name=scree-%s", name.text);
}

/* Slurm reads the whole path as a pattern, in which % is doubled to stand for itself. A backslash is doubled too, but
 * turns every pattern off, so under such a path the tasks share one log. */
static void add_log_option(const job *j, const char *pattern, scree_buffer *command)
{
    char special = strchr(j->run, '\\') ? '\\' : '%';
    scree_buffer_puts(command, "--output=");
    for (const char *c = j->run; *c; c++) {
        if (*c == special)
            scree_buffer_add(command, c, 1);
        scree_buffer_add(command, c, 1);
    }
    spawn_add_argument(command, "/" SLURM_FOLDER "/%s.log", special == '%' ? pattern : "tasks");
}

/* Submits the array of shards, or with `gathers` the job that follows it, and stores Slurm's id in `j`. The last of two
 * options wins, so the user's come after those that they may override and before those that they may not. The gathering
 * job starts however the array ends: if it required success, it would wait for ever after a cancel. */
static bool sbatch(job *j, bool gathers, const char *script, const scree_buffer *options, scree_error *error)
{
    scree_buffer command = {0}, printed = {0};
    char *self = spawn_own_path();
    spawn_add_argument(&command, "sbatch");
    add_name_option(j, &command);
    add_log_option(j, gathers ? "%j-gather" : "%A-%a", &command);
    spawn_add_argument(&command, "--open-mode=append");
    if (j->threads)
        spawn_add_argument(&command, "--cpus-per-task=%lld", (long long)j->threads);
    scree_buffer_add(&command, scree_buffer_text(options), options->size);
    spawn_add_argument(&command, "--parsable");
    spawn_add_argument(&command, "--chdir=%s/" SLURM_FOLDER, j->run);
    if (gathers)
        spawn_add_argument(&command, "--dependency=afterany:%lld", (long long)j->array);
    else
        spawn_add_argument(&command, "--array=0-%lld", (long long)(j->shards - 1));
    spawn_add_argument(&command, "%s", script);
    spawn_add_argument(&command, "%s", self ? self : "scree");
    spawn_add_argument(&command, "%s", j->run);
    if (!gathers)
        spawn_add_argument(&command, "%lld", (long long)j->shards);
    bool accepted = run_and_free(&command, &printed, error);
    int64_t *id = gathers ? &j->gather : &j->array;
    *id = accepted ? number_after(scree_buffer_text(&printed), "", 0) : 0;
    scree_buffer_free(&printed);
    free(self);
    return accepted && (*id > 0 || scree_fail(error, "sbatch gave no job id"));
}

/* A short option's value may follow it directly, and a long one's follows an "=". */
static bool is_option(const char *word, const char *option)
{
    size_t length = strlen(option);
    if (strncmp(word, option, length) != 0)
        return false;
    bool is_short = option[1] != '-';
    return is_short || word[length] == '=' || word[length] == '\0';
}

/* Refuses the sbatch options that would change how the job is submitted or tracked. */
static bool check_options(const scree_buffer *options, scree_error *error)
{
    static const char *const reserved[] = {"-a", "--array", "--wrap", "-W", "--wait", "-M", "--cluster", "--clusters"};
    enum { ARRAY_OPTIONS = 2 }; /* the first two */
    for (size_t at = 0; at < options->size; at += strlen(options->data + at) + 1)
        for (size_t i = 0; i < SCREE_COUNT(reserved); i++)
            if (is_option(options->data + at, reserved[i]))
                return scree_refuse(error, "sbatch's %s cannot be passed on%s", reserved[i],
                                    i < ARRAY_OPTIONS ? "; --shards sets the array's size" : "");
    return true;
}

bool slurm_submit(job *j, const batch *b, const scree_buffer *options, scree_error *error)
{
    char *script = scree_new_string("%s/" SLURM_FOLDER "/job.sh", j->run);
    j->array = j->gather = 0;
    if (!script)
        return scree_no_memory(error);
    bool prepared = check_options(options, error) && prepare_run_folder(j, b, script, error);
    bool submitted = prepared && sbatch(j, false, script, options, error) && sbatch(j, true, script, options, error);
    if (!submitted && j->array)
        slurm_cancel(j, NULL);
    free(script);
    return submitted;
}

bool slurm_cancel(const job *j, scree_error *error)
{
    scree_buffer command = {0};
    spawn_add_argument(&command, "scancel");
    spawn_add_argument(&command, "--quiet");
    if (j->gather)
        spawn_add_argument(&command, "%lld", (long long)j->gather);
    spawn_add_argument(&command, "%lld", (long long)j->array);
    return run_and_free(&command, NULL, error);
}

/* Each line is "ID STATE", and follows a newline. It asks for all the user's jobs, because squeue fails on an id that
 * Slurm has purged. It names every unfinished state, because by default squeue shows only some of them. */
bool slurm_list_jobs(scree_buffer *listing, scree_error *error)
{
    scree_buffer command = {0};
    static const char words[] =
        "squeue\0--all\0--noheader\0--format=%F %t\0--states=PD,R,S,ST,CF,CG,RQ,RH,RD,RF,RS,SI,SO,SE";
    scree_buffer_add(&command, words, sizeof words);
    spawn_add_argument(&command, "--user=%lld", (long long)geteuid());
    scree_buffer_puts(listing, "\n");
    return run_and_free(&command, listing, error) && (!listing->failed || scree_no_memory(error));
}

/* Whether the listing has a line for `id` whose state starts with `state`. */
static bool is_listed(const scree_buffer *listing, int64_t id, const char *state)
{
    return strstr(scree_buffer_text(listing), scree_short_printf("\n%lld %s", (long long)id, state).text) != NULL;
}

static void read_progress(job *j, const record_index *records)
{
    run_progress *p = &j->progress;
    p->frames = records->frames;
    p->share = j->state == JOB_DONE ? 1 : (double)p->frames / (double)scree_max(p->total, 1);
    p->seconds = j->started ? (double)(time(NULL) - j->started) : 0;
}

void slurm_update_job(job *j, const scree_buffer *listing, scree_error *why)
{
    record_index records;
    bool read = record_index_read(&records, j->run, why);
    bool array_listed = is_listed(listing, j->array, ""), gather_listed = is_listed(listing, j->gather, "");
    if (!array_listed && !gather_listed)
        j->state = read && record_is(records.head, "state", "done") ? JOB_DONE : JOB_FAILED;
    else if (!array_listed ||
             is_listed(listing, j->array, "R\n")) /* only the gathering is left, or a task is running */
        j->state = JOB_RUNNING;
    if (j->state != JOB_QUEUED && !j->started)
        j->started = time(NULL);
    if (read)
        read_progress(j, &records);
    if (read && j->state == JOB_FAILED)
        scree_fail(why, "Slurm's tasks ended with %lld of %lld frames made; `scree queue log %lld` has their words",
                   (long long)j->progress.frames, (long long)j->progress.total, (long long)j->id);
    record_index_free(&records);
}

void slurm_read_logs(const job *j, scree_buffer *text)
{
    glob_t found;
    if (!filesystem_glob(j->run, SLURM_FOLDER "/*.log", &found))
        return;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        scree_buffer log = {0};
        if (filesystem_read(found.gl_pathv[i], &log, NULL) && log.size)
            scree_buffer_printf(text, "\n" SLURM_FOLDER "/%s:\n%s", basename(found.gl_pathv[i]),
                                log.data + (log.size > LOG_TAIL_BYTES ? log.size - LOG_TAIL_BYTES : 0));
        scree_buffer_free(&log);
    }
    globfree(&found);
}
