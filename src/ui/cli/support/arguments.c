/* Flags are matched whole. getopt would take any abbreviation, and each new flag would break some script's. */

#include "cli/support/command.h"

#include "core/words.h"
#include "graph/plan.h"

#include <stdlib.h>
#include <string.h>

const flag flags[] = {
    {"output", 'o', "PATH", "where to write"},
    {"format", 0, "FORMAT", "the kind of file, if its name does not say; see `scree help outputs`"},
    {"sweep", 0, "KEY=VALUES", "try each of a,b,c or 1..100 or 0.2..1.0:0.1; it may be repeated"},
    {"shard", 0, "I/N", "make only part I of N, from 0; shards may share the folder at the same time"},
    {"gather", 0, NULL, "make nothing, but wait for the shards and write run.json and results.csv"},
    {"dry-run", 0, NULL, "list the points with the memory and disk they need, and write nothing"},
    {"slurm", 0, NULL, "run it as a Slurm job array; words after -- go to sbatch, and -j is its --cpus-per-task"},
    {"shards", 0, "N", "the tasks in Slurm's array; by default a number that suits the work"},
    {"detach", 0, NULL, "leave the terminal, and go on in the background"},
    {"mode", 0, "MODE", "auto, truecolor, 256, 16 or ascii"},
    {"cells", 0, "COLSxROWS", "the room for the picture; the terminal's size by default"},
    {"fps", 0, "N", "frames a second; 12 by default"},
    {"loop", 0, NULL, "play a sequence again and again, until Ctrl-C"},
    {"json", 0, NULL, "report in JSON"},
    {"jobs", 'j', "N", "threads; by default the CPUs that affinity, the cgroup and Slurm allow"},
    {"help", 'h', NULL, "show this help"},
    {0},
};

bool command_takes_flag(const command *c, const flag *f)
{
    return f->letter == 'h' || scree_word_find(c->flags, f->name) >= 0;
}

/* The flag that `word` names. `value` gets what is joined to it, as in -j4 or --jobs=4, or NULL. */
static const flag *flag_named(const command *c, const char *word, const char **value, scree_error *error)
{
    bool is_long = word[1] == '-';
    size_t length = is_long ? strcspn(word, "=") : 2;
    *value = word[length] ? word + length + is_long : NULL;
    scree_buffer names = {0};
    const flag *f = flags;
    for (; f->name; f++) {
        scree_short_text name = scree_short_printf("--%s", f->name);
        if (!command_takes_flag(c, f))
            continue;
        if (is_long ? strlen(name.text) == length && strncmp(name.text, word, length) == 0 : word[1] == f->letter)
            break;
        scree_word_add(&names, name.text);
    }
    scree_short_text typed = scree_short_printf("%.*s", (int)strcspn(word, "="), word);
    if (!f->name && is_long && c->takes_keys && scree_param_find(scree_plan_keys, typed.text + 2))
        scree_refuse(error, "%s is a key, and not a flag; write %s=VALUE", typed.text, typed.text + 2);
    else if (!f->name)
        scree_spec_unknown(NULL, "flag", typed.text, names.data, error);
    scree_buffer_free(&names);
    return f->name ? f : NULL;
}

/* Takes the flag at `*argv`, and the word after it if that is its value. */
static bool read_flag(const command *c, char ***argv, argument *into, scree_error *error)
{
    const flag *f = into->flag = flag_named(c, **argv, &into->text, error);
    if (!f)
        return false;
    if (!f->value && into->text)
        return scree_refuse(error, "--%s takes no value", f->name);
    if (!into->text)
        into->text = f->value ? *++*argv : "";
    return !f->value || (into->text && *into->text) || scree_refuse(error, "--%s needs a value: %s", f->name, f->value);
}

bool arguments_read(arguments *a, const command *c, char **argv, scree_error *error)
{
    size_t count = 0;
    while (argv[count])
        count++;
    *a = (arguments){c, calloc(count + 1, sizeof *a->all), calloc(count + 1, sizeof *a->words)};
    if (!a->all || !a->words)
        return scree_no_memory(error);

    bool flags_ended = false; /* after "--" */
    for (argument *next = a->all; *argv; argv++) {
        if (!flags_ended && strcmp(*argv, "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && (*argv)[0] == '-' && (*argv)[1]) {
            if (!read_flag(c, &argv, next++, error))
                return false;
        } else {
            *next = (argument){NULL, *argv, !flags_ended && c->takes_keys && profile_is_override(*argv)};
            if (!next++->overrides)
                a->words[a->word_count++] = *argv;
        }
    }
    if (argument_of(a, "help") || (a->word_count >= c->least && a->word_count <= c->most))
        return true;
    if (a->word_count > c->most)
        return scree_refuse(error, "unexpected \"%s\"; usage: scree %s", a->words[c->most], c->usage);
    return scree_refuse(error, "something is missing; usage: scree %s", c->usage);
}

void arguments_free(arguments *a)
{
    free(a->all);
    free((void *)a->words);
}

const char *argument_of(const arguments *a, const char *name)
{
    const char *text = NULL;
    for (const argument *each = a->all; each->text; each++)
        if (each->flag && strcmp(each->flag->name, name) == 0)
            text = each->text;
    return text;
}

bool flag_integer(const arguments *a, const char *name, int64_t least, int64_t most, int64_t *value, scree_error *error)
{
    const char *text = argument_of(a, name);
    return !text || (scree_parse_integer(text, value) && *value >= least && *value <= most) ||
           scree_refuse(error, "--%s must be a whole number from %lld to %lld, not \"%s\"", name, (long long)least,
                        (long long)most, text);
}

bool arguments_apply(const arguments *a, profile *p, scree_error *error)
{
    for (const argument *each = a->all; each->text; each++) {
        bool sweeps = each->flag && strcmp(each->flag->name, "sweep") == 0;
        if ((each->overrides || sweeps) && !(sweeps ? profile_sweep : profile_override)(p, each->text, error))
            return false;
    }
    return true;
}

profile *arguments_open_profile(const arguments *a, const char *name, scree_error *error)
{
    profile *p = profile_open(name, error);
    if (!p || arguments_apply(a, p, error))
        return p;
    profile_free(p);
    return NULL;
}
