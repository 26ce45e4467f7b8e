#include "queue/slurm.h"

#include "queue/spawn.h"
#include "run/shard.h"
#include "rundir/folder.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { LEAST_SHARDS = 4, MOST_SHARDS = 200, LOG_END = 2000 };

/* Enough, in samples, that a task's start costs little beside it. */
static const double SHARD_WORK = 2e10;

/* Every name and path is an argument, so nothing is ever quoted into the script. */
static const char SCRIPT[] = "#!/bin/sh\n"
                             "# Usage: PROGRAM RUN [SHARDS]. With no shards, it gathers.\n"
                             "[ $# = 3 ] || exec \"$1\" run \"$2/profile.yaml\" -o \"$2\" --gather\n"
                             "exec \"$1\" run \"$2/profile.yaml\" -o \"$2\" --shard \"$SLURM_ARRAY_TASK_ID/$3\"\n";

/* Runs a command, and frees it. */
static bool run_once(scree_buffer *command, scree_buffer *answer, scree_error *error)
{
    bool done = spawn_run(command, answer, error);
    scree_buffer_free(command);
    return done;
}

static int64_t number_after(const char *text, const char *name, int64_t otherwise)
{
    const char *at = strstr(text, name);
    return at ? strtoll(at + strlen(name) + strspn(at + strlen(name), " ="), NULL, 10) : otherwise;
}

bool slurm_shards(const batch *b, int64_t wanted, int64_t *shards, scree_error *error)
{
    scree_buffer command = {0}, settings = {0};
    scree_buffer_add(&command, "scontrol\0show\0config", sizeof "scontrol\0show\0config");
    bool asked = run_once(&command, &settings, error);
    const char *text = scree_buffer_text(&settings);
    int64_t limit =
        scree_min(number_after(text, "MaxArraySize", 1001), number_after(text, "max_array_tasks", INT64_MAX));
    scree_buffer_free(&settings);
    if (!wanted)
        wanted = scree_max(LEAST_SHARDS, (int64_t)fmin(b->total.work / SHARD_WORK, MOST_SHARDS));
    *shards = scree_min(scree_min(wanted, limit), shard_most(b));
    if (!asked)
        scree_error_place(error, "Slurm cannot be reached");
    return asked && (limit > 0 || scree_refuse(error, "this cluster allows no job arrays: its MaxArraySize is 0"));
}

static bool start_folder(const job *j, const batch *b, const char *script, scree_error *error)
{
    folder f;
    scree_buffer text = {0};
    scree_buffer_puts(&text, SCRIPT);
    bool started = folder_open(&f, j->run, b, NULL, error) && file_make_parents(script, error) &&
                   scree_file_writer_save(script, &text, error);
    folder_close(&f);
    scree_buffer_free(&text);
    return started;
}

static void add_name(const job *j, scree_buffer *command)
{
    scree_short_text name = scree_short_printf("%.40s", j->name);
    for (char *c = name.text; *c; c++)
        if (!((*c | 32) >= 'a' && (*c | 32) <= 'z') && !(*c >= '0' && *c <= '9'))
            *c = '-';
    spawn_word(command, "--job-name=scree-%s", name.text);
}

/* Slurm reads the whole path as a pattern, in which % is doubled to stand for itself. A backslash is doubled too, but
 * turns every pattern off, so under such a path the tasks share one log. */
static void add_log(const job *j, const char *pattern, scree_buffer *command)
{
    char special = strchr(j->run, '\\') ? '\\' : '%';
    scree_buffer_puts(command, "--output=");
    for (const char *c = j->run; *c; c++)
        scree_buffer_add(command, (char[]){*c, *c}, *c == special ? 2 : 1);
    spawn_word(command, "/" SLURM_FOLDER "/%s.log", special == '%' ? pattern : "tasks");
}

/* The user's options come after those that they may replace, and before those that they may not. A job that depended on
 * the array's success would wait for ever after a cancel, so the gathering follows any end. */
static bool sbatch(job *j, bool gathers, const char *script, const scree_buffer *options, scree_error *error)
{
    scree_buffer command = {0}, answer = {0};
    char *self = spawn_self();
    spawn_word(&command, "sbatch");
    add_name(j, &command);
    add_log(j, gathers ? "%j-gather" : "%A-%a", &command);
    spawn_word(&command, "--open-mode=append");
    if (j->threads)
        spawn_word(&command, "--cpus-per-task=%lld", (long long)j->threads);
    scree_buffer_add(&command, scree_buffer_text(options), options->size);
    spawn_word(&command, "--parsable");
    spawn_word(&command, "--chdir=%s/" SLURM_FOLDER, j->run);
    spawn_word(&command, gathers ? "--dependency=afterany:%lld" : "--array=0-%lld",
               (long long)(gathers ? j->array : j->shards - 1));
    spawn_word(&command, "%s", script);
    spawn_word(&command, "%s", self ? self : "scree");
    spawn_word(&command, "%s", j->run);
    if (!gathers)
        spawn_word(&command, "%lld", (long long)j->shards);
    bool taken = run_once(&command, &answer, error);
    int64_t *id = gathers ? &j->gather : &j->array;
    *id = taken ? number_after(scree_buffer_text(&answer), "", 0) : 0;
    scree_buffer_free(&answer);
    free(self);
    return taken && (*id > 0 || scree_fail(error, "sbatch gave no job id"));
}

static bool check_options(const scree_buffer *options, scree_error *error)
{
    static const char *const ours[] = {"-a", "--array", "--wrap", "-W", "--wait", "-M", "--cluster", "--clusters"};
    for (size_t at = 0; at < options->size; at += strlen(options->data + at) + 1)
        for (size_t i = 0; i < SCREE_COUNT(ours); i++) {
            const char *word = options->data + at;
            size_t length = strlen(ours[i]);
            if (strncmp(word, ours[i], length) == 0 && (length == 2 || strchr("=", word[length])))
                return scree_refuse(error, "sbatch's %s cannot be passed on%s", ours[i],
                                    i < 2 ? "; --shards sets the array's size" : "");
        }
    return true;
}

bool slurm_submit(job *j, const batch *b, const scree_buffer *options, scree_error *error)
{
    char *script = scree_new_string("%s/" SLURM_FOLDER "/job.sh", j->run);
    j->array = j->gather = 0;
    bool submitted = (script || scree_no_memory(error)) && check_options(options, error) &&
                     start_folder(j, b, script, error) && sbatch(j, false, script, options, error) &&
                     sbatch(j, true, script, options, error);
    if (!submitted && j->array)
        slurm_cancel(j, NULL);
    free(script);
    return submitted;
}

bool slurm_cancel(const job *j, scree_error *error)
{
    scree_buffer command = {0};
    spawn_word(&command, "scancel");
    spawn_word(&command, "--quiet");
    if (j->gather)
        spawn_word(&command, "%lld", (long long)j->gather);
    spawn_word(&command, "%lld", (long long)j->array);
    return run_once(&command, NULL, error);
}

/* Asking for ids would fail once one of them has been purged. By default it shows only some of the live states. */
bool slurm_census(scree_buffer *census, scree_error *error)
{
    scree_buffer command = {0};
    static const char words[] =
        "squeue\0--all\0--noheader\0--format=%F %t\0--states=PD,R,S,ST,CF,CG,RQ,RH,RD,RF,RS,SI,SO,SE";
    scree_buffer_add(&command, words, sizeof words);
    spawn_word(&command, "--user=%lld", (long long)geteuid());
    scree_buffer_puts(census, "\n");
    return run_once(&command, census, error) && (!census->failed || scree_no_memory(error));
}

static bool has_line(const scree_buffer *census, int64_t id, const char *state)
{
    return strstr(scree_buffer_text(census), scree_short_printf("\n%lld %s", (long long)id, state).text) != NULL;
}

static void read_progress(job *j, const record_index *l)
{
    run_progress *p = &j->progress;
    p->frames = l->frames;
    p->share = j->state == JOB_DONE ? 1 : (double)p->frames / (double)scree_max(p->total, 1);
    p->seconds = j->started ? (double)(time(NULL) - j->started) : 0;
}

void slurm_judge(job *j, const scree_buffer *census, scree_error *why)
{
    record_index l;
    bool read = record_index_read(&l, j->run, why);
    if (!has_line(census, j->array, "") && !has_line(census, j->gather, ""))
        j->state = read && record_is(l.head, "state", "done") ? JOB_DONE : JOB_FAILED;
    else if (has_line(census, j->array, "R\n") || !has_line(census, j->array, ""))
        j->state = JOB_RUNNING;
    if (j->state != JOB_QUEUED && !j->started)
        j->started = time(NULL);
    if (read)
        read_progress(j, &l);
    if (read && j->state == JOB_FAILED)
        scree_fail(why, "Slurm's tasks ended with %lld of %lld frames made; `scree queue log %lld` has their words",
                   (long long)j->progress.frames, (long long)j->progress.total, (long long)j->id);
    record_index_free(&l);
}

void slurm_read_logs(const job *j, scree_buffer *text)
{
    glob_t found;
    if (!file_glob(j->run, SLURM_FOLDER "/*.log", &found))
        return;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        scree_buffer log = {0};
        if (file_read(found.gl_pathv[i], &log, NULL) && log.size)
            scree_buffer_printf(text, "\n" SLURM_FOLDER "/%s:\n%s", basename(found.gl_pathv[i]),
                                log.data + (log.size > LOG_END ? log.size - LOG_END : 0));
        scree_buffer_free(&log);
    }
    globfree(&found);
}
