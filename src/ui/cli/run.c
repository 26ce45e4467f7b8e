/* `scree run`: runs a profile's batch in this process, or with --dry-run lists its points. */

#include "cli/support/batch_options.h"
#include "rundir/results_csv.h"
#include "term/text.h"

#include <stdio.h>
#include <stdlib.h>

/* Appends a point's line of the table, or its element of the JSON array. */
static void list_point(const batch *b, int64_t index, bool json, scree_buffer *line)
{
    const cost *c = &b->costs[index];
    if (json) {
        json_t *entry = json_pack("{sI}", "point", (json_int_t)index);
        line->failed |= !results_add_keys(entry, &b->sweep, index);
        line->failed |= !record_set(entry, "frames", json_integer(c->frames));
        line->failed |= !record_set(entry, "memory", record_bytes(c->memory));
        line->failed |= !record_set(entry, "disk", record_bytes(c->disk));
        scree_buffer_puts(line, index ? "," : "[");
        record_write(entry, line);
        json_decref(entry);
        return;
    }
    scree_buffer label = {0};
    sweep_label(&b->sweep, index, &label);
    scree_buffer_printf(line, "%7lld %7lld %8s %8s  ", (long long)index, (long long)c->frames,
                        scree_bytes_text(c->memory).text, scree_bytes_text(c->disk).text);
    term_escape(scree_buffer_text(&label), line);
    scree_buffer_free(&label);
}

static bool list_points(const batch *b, const char *folder, bool json, scree_error *error)
{
    scree_buffer line = {0};
    if (!json)
        printf("%7s %7s %8s %8s  %s\n", "point", "frames", "memory", "disk", "keys");
    for (int64_t i = 0; i < b->sweep.points && !ferror(stdout); i++) {
        list_point(b, i, json, &line);
        printf("%s%s\n", scree_buffer_text(&line), json && i + 1 == b->sweep.points ? "]" : "");
        scree_buffer_cut(&line, 0);
    }
    console_flush(NULL);
    batch_describe(b, &line);
    console_say("%s: %s", folder, scree_buffer_text(&line));
    bool complete = !line.failed || scree_no_memory(error);
    scree_buffer_free(&line);
    return complete;
}

/* A run in which only some points failed is still reported, and then fails. */
static bool run_and_report(const batch *b, run_request request, bool json, scree_error *error)
{
    run_progress progress;
    bool done = batch_run_with_bar(b, request, &progress, error);
    if (!done && !progress.failed)
        return false;
    int64_t made = progress.frames - progress.kept;
    if (json) {
        json_t *result =
            json_pack("{so sI sI sI sf}", "run", record_text(request.folder), "made", (json_int_t)made, "kept",
                      (json_int_t)progress.kept, "failed", (json_int_t)progress.failed, "seconds", progress.seconds);
        return console_json(result, error) && done;
    }
    if (done && !request.gather)
        console_say("made %s in %.2f s%s", console_count(made, "frame").text, progress.seconds,
                    progress.kept ? scree_short_printf(", and kept %lld", (long long)progress.kept).text : "");
    puts(request.folder);
    return done;
}

static bool run(const arguments *a, scree_error *error)
{
    run_request request;
    if (!batch_read_shard_flags(a, &request, error))
        return false;
    bool json = flag_value(a, "json") != NULL;
    batch *b = batch_from_profile(arguments_open_profile(a, a->words[0], error), error);
    char *folder = b ? batch_output_folder(a, b, error) : NULL;
    request.folder = folder;
    bool done = false;
    if (folder && flag_value(a, "dry-run"))
        done = list_points(b, folder, json, error);
    else if (folder)
        done = run_and_report(b, request, json, error);
    free(folder);
    batch_free(b);
    return done;
}

const command run_command = {
    .name = "run",
    .usage = "run PROFILE [KEY=VALUE...] [--sweep KEY=VALUES]... [-o DIR]",
    .summary = "make a profile's files, and print the folder that holds them",
    .details = "PROFILE is a file, a run folder or the name of a bundled profile. KEY is a dotted path, as in\n"
               "field.hurst=0.6, and VALUE is read as YAML. The folder is runs/NAME-DIGEST unless -o names one.\n"
               "The same command again keeps what is finished and makes the rest.",
    .flags = "output sweep shard gather dry-run json jobs",
    .least = 1,
    .most = 1,
    .takes_keys = true,
    .run = run,
};
