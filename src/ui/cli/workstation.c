/* `scree [DIR]`: opens the full-screen workstation. */

#include "cli/support/command.h"
#include "host/cache_limit.h"
#include "preview/preview.h"
#include "tui/shell/main_loop.h"

/* Enough for many previews. A login node is shared, so the workstation takes no more even where there is more. */
static const double MAX_CACHE_BYTES = 256e6;

static bool open_workstation(const arguments *a, scree_error *error)
{
    scree_cache *cache = cache_new_within_limit(MAX_CACHE_BYTES);
    preview_set_cache(cache);
    const bool ran = tui_run(a->word_count ? a->words[0] : ".", error);
    preview_set_cache(NULL);
    scree_cache_free(cache);
    return ran;
}

const command workstation_command = {
    .usage = "[DIR]",
    .summary = "the workstation, on DIR's profiles and the bundled ones",
    .flags = "jobs",
    .most = 1,
    .run = open_workstation,
};
