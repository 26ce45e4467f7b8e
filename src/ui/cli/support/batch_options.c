#include "cli/support/batch_options.h"

#include <stdlib.h>
#include <string.h>

batch *batch_from_profile(profile *p, scree_error *error)
{
    pool *threads = p ? console_pool(error) : NULL;
    batch *b = threads ? batch_new(p, pool_host(threads), error) : NULL;
    pool_free(threads);
    profile_free(p);
    if (b)
        console_warn(&b->warnings);
    return b;
}

/* Parses "I/N", with I from 0 to N-1. */
static bool parse_shard(const char *text, int64_t *shard, int64_t *shards)
{
    const char *slash = strchr(text, '/');
    if (!slash)
        return false;
    scree_short_text first = scree_short_printf("%.*s", (int)(slash - text), text);
    if (!scree_parse_integer(first.text, shard) || !scree_parse_integer(slash + 1, shards))
        return false;
    return *shard >= 0 && *shard < *shards;
}

bool batch_read_shard_flags(const arguments *a, run_request *request, scree_error *error)
{
    *request = (run_request){.gather = flag_value(a, "gather") != NULL};
    const char *text = flag_value(a, "shard");
    if (!text)
        return true;
    if (request->gather)
        return scree_refuse(error, "--gather makes nothing, so it takes no --shard");
    return parse_shard(text, &request->shard, &request->shards) ||
           scree_refuse(error, "--shard is I/N, with I from 0 to N-1, not \"%s\"", text);
}

char *batch_output_folder(const arguments *a, const batch *b, scree_error *error)
{
    const char *chosen = flag_value(a, "output");
    if (chosen && strcmp(chosen, "-") == 0) {
        scree_refuse(error, "a run is a folder, and cannot go to standard output; `scree gen` writes one field there");
        return NULL;
    }
    char *folder = chosen ? strdup(chosen) : batch_folder(b);
    for (size_t length = folder ? strlen(folder) : 0; length > 1 && folder[length - 1] == '/';)
        folder[--length] = '\0';
    if (!folder)
        scree_no_memory(error);
    return folder;
}

void batch_describe(const batch *b, scree_buffer *text)
{
    scree_buffer_printf(text, "%s, %s, %s of memory, %s of disk", console_count(b->sweep.points, "point").text,
                        console_count(b->total.frames, "frame").text, scree_bytes_text(batch_memory(b)).text,
                        scree_bytes_text(b->total.disk).text);
}

json_t *batch_describe_json(const batch *b, json_t *object)
{
    if (json_object_update_new(object, json_pack("{sI sI so so}", "points", (json_int_t)b->sweep.points, "frames",
                                                 (json_int_t)b->total.frames, "memory", record_bytes(batch_memory(b)),
                                                 "disk", record_bytes(b->total.disk))) == 0)
        return object;
    json_decref(object);
    return NULL;
}

typedef struct {
    progress_bar bar;
    run_progress *progress;
} progress_display;

static bool on_tick(void *context, const run_progress *progress)
{
    progress_display *display = context;
    *display->progress = *progress;
    progress_bar_draw(&display->bar, progress);
    return !console_signal();
}

static void on_message(void *context, const char *message)
{
    progress_bar_clear(&((progress_display *)context)->bar);
    console_say("scree: %s", message);
}

bool batch_run_with_bar(const batch *b, run_request request, run_progress *progress, scree_error *error)
{
    progress_display display = {.bar.label = b->profile->name, .progress = progress};
    *progress = (run_progress){0};
    request.watcher = (run_watcher){on_tick, on_message, &display};
    console_catch_signals();
    bool done = run_batch(b, &request, error);
    progress_bar_clear(&display.bar);
    if (!done && console_signal())
        console_say("scree: stopped after %lld of %s; the same command goes on from there", (long long)progress->frames,
                    console_count(progress->total, "frame").text);
    return done;
}
