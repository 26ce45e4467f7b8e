#include "cli/support/filter.h"

static bool generate(const arguments *a, scree_error *error)
{
    return filter_run(&(filter){a, SCREE_METHOD, a->words[0], .default_format = "npy"}, error);
}

const command gen_command = {
    .name = "gen",
    .usage = "gen [METHOD] [KEY=VALUE...] [-o FILE] [--format F]",
    .summary = "make one field, as a NumPy stream or a file",
    .details = "Keys need no prefix: scree gen size=512 seed=3 hurst=0.6 -o hills.raw\n"
               "A .png holds 16-bit heights; --format png makes it a picture. A terminal gets a preview.",
    .flags = "output format jobs",
    .most = 1,
    .takes_keys = true,
    .run = generate,
};
