/* `scree check`: validates profiles, and estimates what they need. */

#include "cli/support/batch_options.h"
#include "term/text.h"

#include <limits.h>
#include <stdio.h>

/* `b` is NULL if the profile is invalid, and `why` then gives the reason. */
static void print_result(const char *name, const batch *b, const scree_error *why)
{
    if (!b) {
        console_say("%s%s", why->line ? "" : "scree: ", why->message);
        return;
    }
    scree_buffer text = {0};
    term_escape(name, &text);
    scree_buffer_puts(&text, ": ok: ");
    batch_describe(b, &text);
    puts(scree_buffer_text(&text));
    console_flush(NULL);
    scree_buffer_free(&text);

    scree_error warning; /* only a warning, because the profile may be meant for a larger machine */
    if (!batch_fits(b, &warning))
        console_say("%s: warning: %s", name, warning.message);
}

static json_t *result_json(const char *name, const batch *b, const scree_error *why)
{
    json_t *result = json_pack("{so sb so}", "profile", record_text(name), "valid", b != NULL, "error",
                               b ? json_null() : record_text(why->message));
    return b ? batch_describe_json(b, result) : result;
}

static bool check(const arguments *a, scree_error *error)
{
    bool json = flag_value(a, "json") != NULL, complete = true;
    json_t *results = json ? json_array() : NULL;
    scree_status worst = SCREE_OK;
    for (const char **name = a->words; *name; name++) {
        scree_error why = {0};
        batch *b = batch_from_profile(arguments_open_profile(a, *name, &why), &why);
        if (json)
            complete &= json_array_append_new(results, result_json(*name, b, &why)) == 0;
        if (!json || !b)
            print_result(*name, b, &why);
        if (!b && why.status > worst)
            worst = why.status;
        batch_free(b);
    }
    if (json && !console_json(results, error))
        return false;
    if (!complete)
        return scree_no_memory(error);
    *error = (scree_error){worst}; /* no message, because each failure has been printed */
    return worst == SCREE_OK;
}

const command check_command = {
    .name = "check",
    .usage = "check PROFILE... [KEY=VALUE...]",
    .summary = "validate profiles, and estimate the memory and disk that they need",
    .flags = "sweep json jobs",
    .least = 1,
    .most = INT_MAX,
    .takes_keys = true,
    .run = check,
};
