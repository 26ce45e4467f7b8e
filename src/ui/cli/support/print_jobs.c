#include "cli/support/print_jobs.h"

#include "cli/support/console.h"
#include "core/words.h"
#include "term/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A path inside the working folder loses that prefix. Any other stays absolute. */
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

void print_jobs(const job_list *list)
{
    char *working_folder = getcwd(NULL, 0);
    printf("%4s  %-9s %5s %13s %12s  %s\n", "id", "state", "done", "frames", "time", "run");
    for (const job *j = list->at; j && j < list->at + list->count; j++) {
        scree_buffer text = {0};
        term_escape(relative_path(j->run, working_folder), &text);
        if (j->shards)
            scree_buffer_printf(&text, " (Slurm %lld)", (long long)j->array);
        scree_buffer_puts(&text, *j->remark ? "\n      " : "");
        term_escape(j->remark, &text);
        printf("%4lld  %-9s %4d%% %13s %12s  %s\n", (long long)j->id, scree_word_at(JOB_STATES, (int)j->state).text,
               (int)(j->progress.share * 100),
               scree_short_printf("%lld/%lld", (long long)j->progress.frames, (long long)j->progress.total).text,
               time_text(j).text, scree_buffer_text(&text));
        scree_buffer_free(&text);
    }
    free(working_folder);
}

static json_t *slurm_json(const job *j)
{
    if (!j->shards)
        return json_null();
    return json_pack("{sI sI sI}", "array", (json_int_t)j->array, "gather", (json_int_t)j->gather, "shards",
                     (json_int_t)j->shards);
}

/* NULL when memory is short. */
static json_t *job_json(const job *j)
{
    const run_progress *p = &j->progress;
    bool has_estimate = j->state == JOB_RUNNING && p->left >= 0;
    json_t *object = json_object();
    bool complete = record_set(object, "id", json_integer(j->id));
    complete &= record_set(object, "state", json_string(scree_word_at(JOB_STATES, (int)j->state).text));
    complete &= record_set(object, "progress", json_real(p->share));
    complete &= record_set(object, "run", record_text(j->run));
    complete &= record_set(object, "name", record_text(j->name));
    complete &= record_set(object, "frames", json_integer(p->total));
    complete &= record_set(object, "frames_done", json_integer(p->frames));
    complete &= record_set(object, "seconds", record_seconds(p->seconds));
    complete &= record_set(object, "seconds_left", has_estimate ? record_seconds(p->left) : json_null());
    complete &= record_set(object, "memory", record_bytes(j->memory));
    complete &= record_set(object, "error", j->state == JOB_FAILED ? record_text(j->remark) : json_null());
    complete &= record_set(object, "submitted", record_time(j->submitted));
    complete &= record_set(object, "started", record_time(j->started));
    complete &= record_set(object, "finished", record_time(j->finished));
    complete &= record_set(object, "slurm", slurm_json(j));
    if (complete)
        return object;
    json_decref(object);
    return NULL;
}

bool print_jobs_json(const job_list *list, scree_error *error)
{
    json_t *array = json_array();
    for (size_t i = 0; i < list->count; i++)
        if (json_array_append_new(array, job_json(&list->at[i])) != 0) {
            json_decref(array);
            return scree_no_memory(error);
        }
    return console_json(array, error);
}
