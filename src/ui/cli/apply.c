#include "cli/support/filter.h"

static bool apply(const arguments *a, scree_error *error)
{
    filter f = {a, SCREE_STEP, a->words[0], .default_format = "npy"};
    return scree_op_named(SCREE_STEP, f.op, NULL, error) && filter_input(&f, a->words[1], error) &&
           filter_run(&f, error);
}

const command apply_command = {
    .name = "apply",
    .usage = "apply STEP [KEY=VALUE...] [FILE] [-o FILE] [--format F]",
    .summary = "change a field by one step",
    .details = "With no file it reads standard input: scree gen | scree apply blur radius=0.01 -o soft.npy\n"
               "A step's `with` may name a file. layer=field:NAME writes a by-product. A terminal gets a preview.",
    .flags = "output format jobs",
    .least = 1,
    .most = 2,
    .takes_keys = true,
    .run = apply,
};
