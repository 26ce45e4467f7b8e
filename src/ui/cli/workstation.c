/* `scree [DIR]`: opens the full-screen workstation. */

#include "cli/support/command.h"
#include "tui/shell/main_loop.h"

static bool open_workstation(const arguments *a, scree_error *error)
{
    return tui_run(a->word_count ? a->words[0] : ".", error);
}

const command workstation_command = {
    .usage = "[DIR]",
    .summary = "the workstation, on DIR's profiles and the bundled ones",
    .flags = "jobs",
    .most = 1,
    .run = open_workstation,
};
