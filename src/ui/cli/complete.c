/* `scree complete`: lists the completions of a command line's last word. The shells' scripts only pass the words here,
 * so completion knows every key in the parameter tables. */

#include "cli/help.h"
#include "cli/support/command.h"
#include "core/spec_path.h"
#include "core/words.h"
#include "graph/keys.h"
#include "host/filesystem.h"
#include "output/format_list.h"
#include "profile/bundled.h"
#include "profile/point.h"
#include "term/mode.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *typed; /* the word being completed */
    const command *const *all_commands;
    const command *command;    /* NULL if the first word names none, or is the one being completed */
    const char *first_operand; /* the command's first plain word, or NULL */
    int offered;               /* how many completions have been printed */
} completion;

/* Prints the three strings joined, if the result starts with what has been typed and is safe to print. */
static void offer(completion *c, const char *prefix, const char *word, const char *suffix)
{
    char *candidate = scree_new_string("%s%s%s", prefix, word, suffix);
    if (candidate && strncmp(candidate, c->typed, strlen(c->typed)) == 0 && !strpbrk(candidate, "\n\033")) {
        puts(candidate);
        c->offered++;
    }
    free(candidate);
}

static void offer_words(completion *c, const char *prefix, const char *words)
{
    for (int i = 0; i < scree_word_count(words); i++)
        offer(c, prefix, scree_word_at(words, i).text, "");
}

static void offer_ops(completion *c, const char *prefix, scree_role role)
{
    for (const scree_op *const *op = scree_ops(role); *op; op++)
        offer(c, prefix, (*op)->name, "");
}

/* Offers "KEY=", or the key's values once the "=" has been typed. */
static void offer_key(completion *c, const char *path, const scree_param *param)
{
    scree_short_text key = scree_short_printf("%s=", path);
    if (!strchr(c->typed, '='))
        offer(c, "", key.text, "");
    else if (param == scree_method_key || param == scree_kind_key)
        offer_ops(c, key.text, param == scree_method_key ? SCREE_METHOD : SCREE_VIEW);
    else
        offer_words(c, key.text, param->type == SCREE_FLAG ? "true false" : param->words);
}

static void offer_table(completion *c, const scree_param *params)
{
    for (; params && params->name; params++)
        if (params->type != SCREE_TREE)
            offer_key(c, params->name, params);
}

/* Offers the dotted path of every key in a resolved spec. */
static void offer_resolved(completion *c, const scree_spec *spec)
{
    scree_buffer path = {0};
    scree_path_of(spec, &path);
    if (spec->param && spec->param->type != SCREE_TREE)
        offer_key(c, scree_buffer_text(&path), spec->param);
    scree_buffer_free(&path);
    for (size_t i = 0; i < spec->count; i++)
        offer_resolved(c, spec->items[i]);
}

static void offer_profile_keys(completion *c, const char *name)
{
    profile *p = profile_open(name, NULL);
    point *first = p ? point_first(p, NULL) : NULL;
    if (first)
        offer_resolved(c, first->resolved);
    offer(c, "", "outputs=", "");
    point_free(first);
    profile_free(p);
}

/* If no bundled profile matches, nothing is offered, and the shell completes file names itself. */
static void offer_profiles(completion *c)
{
    glob_t found;
    for (const bundled_profile *b = bundled_profiles; b->name; b++)
        offer(c, "", b->name, "");
    if (!c->offered || !filesystem_glob(".", "*.y*ml", &found))
        return;
    for (size_t i = 0; i < found.gl_pathc; i++)
        offer(c, "", basename(found.gl_pathv[i]), "");
    globfree(&found);
}

/* Offers the ops of a filter's role, and the keys of the op that is named or else of the default one. */
static void offer_filter(completion *c, scree_role role)
{
    if (!c->first_operand)
        offer_ops(c, "", role);
    const scree_op *op = c->first_operand ? scree_op_find(role, c->first_operand) : NULL;
    if (!op && role == SCREE_STEP)
        return;
    offer_table(c, (op ? op : scree_ops(role)[0])->table.params);
    if (role == SCREE_METHOD) {
        offer_table(c, scree_plan_keys);
        offer_table(c, scree_field_keys + 1); /* skips `seed`, which is among the plan's keys too */
    }
}

static void offer_operands(completion *c)
{
    const char *name = c->command->name;
    int role = scree_word_find("gen apply render", name); /* in the order of scree_role */
    scree_buffer topics = {0};
    if (role >= 0) {
        offer_filter(c, (scree_role)role);
    } else if (scree_word_find("run compare submit check show", name) >= 0) {
        if (!c->first_operand)
            offer_profiles(c);
        if (c->first_operand || strcmp(name, "compare") == 0)
            offer_profile_keys(c, c->first_operand ? c->first_operand : name);
    } else if (scree_word_find("convert measure", name) >= 0 && c->first_operand) {
        offer_table(c, scree_read_keys + 1); /* skips `path`, which the first word has given */
    } else if (strcmp(name, "help") == 0) {
        help_topics(c->all_commands, &topics);
        offer_words(c, "", topics.data);
    } else if (!c->first_operand) {
        offer_words(c, "", c->command->verbs);
    }
    scree_buffer_free(&topics);
}

/* The flag that `word` names, if the next word is to be its value; or NULL. */
static const flag *flag_with_value(const char *word)
{
    if (word[0] != '-' || !word[1])
        return NULL;
    for (const flag *f = flags; f->name; f++) {
        bool named = word[1] == '-' ? strcmp(word + 2, f->name) == 0 : word[1] == f->letter && !word[2];
        if (named && f->value)
            return f;
    }
    return NULL;
}

static void offer_value(completion *c, const flag *f)
{
    for (size_t i = 0; strcmp(f->name, "format") == 0 && output_format_at(i); i++)
        offer(c, "", output_format_at(i)->name, "");
    if (strcmp(f->name, "mode") == 0)
        offer_words(c, "", TERM_MODE_NAMES);
    if (strcmp(f->name, "sweep") == 0 && c->first_operand)
        offer_profile_keys(c, c->first_operand);
}

static void offer_flags(completion *c)
{
    for (const flag *f = flags; f->name; f++)
        if (command_takes_flag(c->command, f))
            offer(c, "--", f->name, "");
}

/* Completes `words[last]`, which comes after the command's name. */
static void offer_arguments(completion *c, const char **words, int last)
{
    c->command = command_find(c->all_commands, words[0]);
    for (int i = 1; i < last && !c->first_operand; i++)
        if (*words[i] != '-' && !profile_is_override(words[i]) && !flag_with_value(words[i - 1]))
            c->first_operand = words[i];
    const flag *pending = flag_with_value(words[last - 1]);
    if (pending) {
        offer_value(c, pending);
    } else if (c->command) {
        if (*c->typed == '-')
            offer_flags(c);
        offer_operands(c);
    }
}

static bool complete(const arguments *a, scree_error *error)
{
    int last = a->word_count - 1;
    completion c = {.typed = a->words[last], .all_commands = a->all_commands};
    if (last > 0)
        offer_arguments(&c, a->words, last);
    else
        for (const command *const *each = a->all_commands; *each; each++)
            offer(&c, "", (*each)->name, "");
    *error = (scree_error){SCREE_FAILED}; /* with no completions it fails silently, and the shell offers files */
    return c.offered > 0;
}

const command complete_command = {
    .name = "complete",
    .usage = "complete -- WORD...",
    .summary = "list what may stand for the last word of a command, for the shells' completions",
    .least = 1,
    .most = INT_MAX,
    .run = complete,
};
