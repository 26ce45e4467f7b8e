#include "cli/support/filter.h"

#include <string.h>
#include <unistd.h>

/* One word alone is a view, unless no view has that name and it looks like a path. */
static bool names_a_file(const char *word)
{
    return word && !scree_op_find(SCREE_VIEW, word) && (strpbrk(word, "./-") || access(word, F_OK) == 0);
}

static bool render(const arguments *a, scree_error *error)
{
    bool has_view = a->word_count == 2 || (a->word_count == 1 && !names_a_file(a->words[0]));
    filter f = {a, SCREE_VIEW, has_view ? a->words[0] : NULL, .default_format = "png"};
    return (!f.op || scree_op_named(SCREE_VIEW, f.op, NULL, error)) && filter_input(&f, a->words[has_view], error) &&
           filter_run(&f, error);
}

const command render_command = {
    .name = "render",
    .usage = "render [VIEW] [KEY=VALUE...] [FILE] [-o FILE] [--format F]",
    .summary = "turn a field into a PNG picture",
    .details = "With no file it reads standard input: scree gen | scree render mountain -o peaks.png\n"
               "A sequence makes numbered files, or one with --format sheet or apng. A terminal gets a preview.",
    .flags = "output format jobs",
    .most = 2,
    .takes_keys = true,
    .run = render,
};
