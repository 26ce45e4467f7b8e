/* `scree verify`: checks a run folder's files against their records. */

#include "rundir/verify.h"
#include "cli/support/command.h"
#include "cli/support/console.h"
#include "term/text.h"

#include <stdio.h>

/* Prints the files that have one kind of fault, unless `quietly`, and returns how many there are. */
static size_t print_faults(const json_t *result, const char *fault, bool quietly)
{
    const json_t *names = json_object_get(result, fault);
    for (size_t i = 0; !quietly && i < json_array_size(names); i++) {
        scree_buffer name = {0};
        term_escape(json_string_value(json_array_get(names, i)), &name);
        printf("%s: %s\n", fault, scree_buffer_text(&name));
        scree_buffer_free(&name);
    }
    return json_array_size(names);
}

/* Fails unless the run is finished and every file is intact. */
static bool print_result(const char *folder, json_t *result, bool json, scree_error *error)
{
    size_t faults = print_faults(result, "missing", json) + print_faults(result, "changed", json);
    int64_t files = record_get_integer(result, "files");
    bool done = record_is(result, "state", "done");
    if (json && !record_set(result, "whole", json_boolean(done && !faults)))
        return scree_no_memory(error);
    if (json && !console_json(json_incref(result), error))
        return false;
    console_flush(NULL);
    if (faults)
        return scree_fail(error, "%s: %zu of %s missing or changed; remove any that changed, and run it again", folder,
                          faults, console_count(files, "file").text);
    if (!done)
        return scree_fail(error, "%s: what it holds is whole, but %s", folder,
                          record_is(result, "state", "failed") ? "some points failed" : "the run is not finished");
    if (!json)
        printf("ok: %s, %s\n", console_count(files, "file").text,
               scree_bytes_text(record_get_real(result, "bytes")).text);
    return true;
}

static bool verify(const arguments *a, scree_error *error)
{
    pool *threads = console_pool(error);
    json_t *result = threads ? verify_run(a->words[0], pool_host(threads), error) : NULL;
    bool intact = result && print_result(a->words[0], result, flag_value(a, "json") != NULL, error);
    json_decref(result);
    pool_free(threads);
    return intact;
}

const command verify_command = {
    .name = "verify",
    .usage = "verify RUN",
    .summary = "check that a run is finished, and that its files are whole and unchanged",
    .flags = "json jobs",
    .least = 1,
    .most = 1,
    .run = verify,
};
