/* Parses a command line. A long flag must be written in full: getopt would accept abbreviations, and then each new flag
 * could break somebody's script. */

#include "cli/support/command.h"

#include "core/words.h"
#include "graph/plan.h"

#include <stdlib.h>
#include <string.h>

/* Whether `word`, which starts with a dash, is "--NAME", "--NAME=..." or "-L..." for this flag. */
static bool names_flag(const char *word, const flag *f)
{
    if (word[1] != '-')
        return word[1] == f->letter;
    const char *name = word + strlen("--");
    size_t length = strcspn(name, "=");
    return length == strlen(f->name) && strncmp(name, f->name, length) == 0;
}

/* The value that is joined to a flag, as in -j4 or --jobs=4; or NULL. */
static const char *joined_value(const char *word)
{
    if (word[1] != '-')
        return word[2] ? word + 2 : NULL;
    const char *equals = strchr(word, '=');
    return equals ? equals + 1 : NULL;
}

static bool refuse_unknown_flag(const command *c, const char *word, scree_error *error)
{
    scree_short_text typed = scree_short_printf("%.*s", (int)strcspn(word, "="), word);
    const char *key = typed.text + strlen("--");
    if (word[1] == '-' && c->takes_keys && scree_param_find(scree_plan_keys, key))
        return scree_refuse(error, "%s is a key, and not a flag; write %s=VALUE", typed.text, key);
    scree_buffer names = {0};
    for (const flag *f = flags; f->name; f++)
        if (command_takes_flag(c, f))
            scree_word_add(&names, scree_short_printf("--%s", f->name).text);
    scree_spec_unknown(NULL, "flag", typed.text, names.data, error);
    scree_buffer_free(&names);
    return false;
}

/* Reads the flag at `*argv`. If its value is the next word, `*argv` is moved on to that. */
static bool read_flag(const command *c, char ***argv, argument *into, scree_error *error)
{
    const char *word = **argv;
    const flag *f = flags;
    while (f->name && !(command_takes_flag(c, f) && names_flag(word, f)))
        f++;
    if (!f->name)
        return refuse_unknown_flag(c, word, error);
    const char *value = joined_value(word);
    if (!f->value) {
        *into = (argument){.flag = f, .text = ""};
        return !value || scree_refuse(error, "--%s takes no value", f->name);
    }
    if (!value) {
        ++*argv;
        value = **argv;
    }
    *into = (argument){.flag = f, .text = value};
    return (value && *value) || scree_refuse(error, "--%s needs a value: %s", f->name, f->value);
}

static bool check_word_count(const arguments *a, scree_error *error)
{
    const command *c = a->command;
    if (a->word_count > c->most)
        return scree_refuse(error, "unexpected \"%s\"; usage: scree %s", a->words[c->most], c->usage);
    return a->word_count >= c->least || scree_refuse(error, "something is missing; usage: scree %s", c->usage);
}

bool arguments_read(arguments *a, const command *c, const command *const *all_commands, char **argv, scree_error *error)
{
    size_t count = 0;
    while (argv[count])
        count++;
    *a = (arguments){.command = c,
                     .all_commands = all_commands,
                     .all = calloc(count + 1, sizeof *a->all),
                     .words = calloc(count + 1, sizeof *a->words)};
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
            bool overrides = !flags_ended && c->takes_keys && profile_is_override(*argv);
            *next++ = (argument){.text = *argv, .overrides = overrides};
            if (!overrides)
                a->words[a->word_count++] = *argv;
        }
    }
    return flag_value(a, "help") || check_word_count(a, error);
}

void arguments_free(arguments *a)
{
    free(a->all);
    free((void *)a->words);
}

const char *flag_value(const arguments *a, const char *name)
{
    const char *text = NULL;
    for (const argument *each = a->all; each->text; each++)
        if (each->flag && strcmp(each->flag->name, name) == 0)
            text = each->text;
    return text;
}

bool flag_integer(const arguments *a, const char *name, int64_t least, int64_t most, int64_t *value, scree_error *error)
{
    const char *text = flag_value(a, name);
    if (!text || (scree_parse_integer(text, value) && *value >= least && *value <= most))
        return true;
    return scree_refuse(error, "--%s must be a whole number from %lld to %lld, not \"%s\"", name, (long long)least,
                        (long long)most, text);
}

bool arguments_apply(const arguments *a, profile *p, scree_error *error)
{
    for (const argument *each = a->all; each->text; each++) {
        bool sweeps = each->flag && strcmp(each->flag->name, "sweep") == 0;
        if (sweeps && !profile_add_sweep(p, each->text, error))
            return false;
        if (each->overrides && !profile_override(p, each->text, error))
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
