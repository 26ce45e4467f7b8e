/* `scree compare`: runs a comparison of methods, and prints its scores. */

#include "cli/support/batch_options.h"
#include "cli/support/print_scores.h"
#include "compare/report.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool print_comparison(const arguments *a, const batch *b, const char *path, const score_table *s,
                             scree_error *error)
{
    if (flag_value(a, "json")) {
        json_t *object = scores_to_json(s);
        bool complete = record_set(object, "run", record_text(path));
        return console_json(object, error) && (complete || scree_no_memory(error));
    }
    if (isatty(STDOUT_FILENO) && !print_score_pictures(s, b, error))
        return false;
    print_scores(s);
    printf("\n%s\n", path);
    return true;
}

/* A shard has only some of the trials, so it prints just the run folder and no scores. */
static bool print_outcome(const arguments *a, const batch *b, const char *path, scree_error *error)
{
    if (flag_value(a, "shard") && flag_value(a, "json"))
        return console_json(json_pack("{so}", "run", record_text(path)), error);
    if (flag_value(a, "shard"))
        return puts(path) >= 0;
    record_index records;
    score_table s = {0};
    bool done = record_index_read(&records, path, error) && report_pool(&s, &records, &b->sweep, error) &&
                print_comparison(a, b, path, &s, error);
    scree_arena_free(&s.arena);
    record_index_free(&records);
    return done;
}

static bool compare(const arguments *a, scree_error *error)
{
    run_request request;
    if (!batch_read_shard_flags(a, &request, error))
        return false;
    profile *p = profile_open(a->words[0] ? a->words[0] : "compare", error);
    if (p && !(profile_make_comparison(p, error) && arguments_apply(a, p, error))) {
        profile_free(p);
        return false;
    }
    batch *b = batch_from_profile(p, error);
    char *path = b ? batch_output_folder(a, b, error) : NULL;
    run_progress progress;
    request.folder = path;
    bool done = path && batch_run_with_bar(b, request, &progress, error);
    if (done)
        done = print_outcome(a, b, path, error);
    else if (path && progress.failed && error->status == SCREE_FAILED)
        print_outcome(a, b, path, NULL); /* some trials failed: show the rest, and keep the run's error */
    free(path);
    batch_free(b);
    return done;
}

const command compare_command = {
    .name = "compare",
    .usage = "compare [PROFILE] [KEY=VALUE...] [-o DIR]",
    .summary = "measure methods against each other, and write a report",
    .details =
        "Any profile will do: its field's keys go to each method that knows them, and its `compare` key chooses\n"
        "the methods and seeds. The last line names the folder, which holds report.html.\n"
        "  scree compare field.hurst=0.5 'compare.methods=[superposition, perlin, exact]' compare.seeds=16",
    .flags = "output shard gather json jobs",
    .most = 1,
    .takes_keys = true,
    .run = compare,
};
