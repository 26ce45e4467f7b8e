#include "cli/support/print_jobs.h"

#include "cli/support/console.h"
#include "core/words.h"
#include "term/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *relative_path(const char *path, const char *working_folder)
{
    size_t length = working_folder ? strlen(working_folder) : 0;
    return length > 1 && strncmp(path, working_folder, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}

static scree_short_text time_text(const job *j)
{
    if (j->state == JOB_RUNNING && j->progress.left >= 0)
        return scree_short_printf("%s left", scree_clock_text(j->progress.left).text);
    return j->started ? scree_clock_text(j->progress.seconds) : (scree_short_text){""};
}

void print_jobs(const jobs *list)
{
    char *working_folder = getcwd(NULL, 0);
    printf("%4s  %-9s %5s %13s %12s  %s\n", "id", "state", "done", "frames", "time", "run");
    for (const job *j = list->at; j && j < list->at + list->count; j++) {
        scree_buffer text = {0};
        term_safe(relative_path(j->run, working_folder), &text);
        if (j->shards)
            scree_buffer_printf(&text, " (Slurm %lld)", (long long)j->array);
        scree_buffer_puts(&text, *j->remark ? "\n      " : "");
        term_safe(j->remark, &text);
        printf("%4lld  %-9s %4d%% %13s %12s  %s\n", (long long)j->id, scree_word_at(JOB_STATES, (int)j->state).text,
               (int)(j->progress.share * 100),
               scree_short_printf("%lld/%lld", (long long)j->progress.frames, (long long)j->progress.total).text,
               time_text(j).text, scree_buffer_text(&text));
        scree_buffer_free(&text);
    }
    free(working_folder);
}

static json_t *job_json(const job *j)
{
    const run_progress *p = &j->progress;
    bool running = j->state == JOB_RUNNING;
    return json_pack("{sI ss sf so so sI sI so so so so so so so so}", "id", (json_int_t)j->id, "state",
                     scree_word_at(JOB_STATES, (int)j->state).text, "progress", p->share, "run", record_text(j->run),
                     "name", record_text(j->name), "frames", (json_int_t)p->total, "frames_done", (json_int_t)p->frames,
                     "seconds", record_seconds(p->seconds), "seconds_left",
                     running && p->left >= 0 ? record_seconds(p->left) : json_null(), "memory", record_bytes(j->memory),
                     "error", j->state == JOB_FAILED ? record_text(j->remark) : json_null(), "submitted",
                     record_time(j->submitted), "started", record_time(j->started), "finished",
                     record_time(j->finished), "slurm",
                     j->shards ? json_pack("{sI sI sI}", "array", (json_int_t)j->array, "gather", (json_int_t)j->gather,
                                           "shards", (json_int_t)j->shards)
                               : json_null());
}

bool print_jobs_json(const jobs *list, scree_error *error)
{
    json_t *array = json_array();
    for (size_t i = 0; i < list->count; i++)
        if (json_array_append_new(array, job_json(&list->at[i])) != 0) {
            json_decref(array);
            return scree_no_memory(error);
        }
    return console_json(array, error);
}
