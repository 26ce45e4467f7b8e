/* A command, and its arguments once they have been sorted. */

#ifndef CLI_SUPPORT_COMMAND_H
#define CLI_SUPPORT_COMMAND_H

#include "profile/profile.h"

typedef struct flag {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* what it takes, as help shows that; NULL if it takes nothing */
    const char *help;
} flag;

/* Every flag of every command, so that a name means one thing. It ends with {0}. */
extern const flag flags[];

typedef struct argument {
    const flag *flag; /* NULL for a word or an override */
    const char *text; /* "" for a flag that takes nothing */
    bool overrides;
} argument;

typedef struct arguments {
    const struct command *command;
    argument *all;      /* in order, ending with {0} */
    const char **words; /* those that are neither flags nor overrides, ending with NULL */
    int word_count;
} arguments;

typedef struct command {
    const char *name, *usage, *summary;
    const char *details; /* for its own help; may be NULL */
    const char *flags;   /* a word list */
    const char *verbs;   /* a word list, if its first word is one of a few */
    int least, most;     /* words */
    bool takes_keys;
    bool (*run)(const arguments *a, scree_error *error);
} command;

/* The commands, ending with NULL; and the workstation, which has no name. */
extern const command *const commands[];
extern const command workstation_command;

const command *command_find(const char *name);
bool command_takes_flag(const command *c, const flag *f);

/* `argv` ends with NULL. Either way the arguments are to be freed. */
bool arguments_read(arguments *a, const command *c, char **argv, scree_error *error);
void arguments_free(arguments *a);

/* What a flag was last given, or NULL. */
const char *argument_of(const arguments *a, const char *name);

/* Leaves `value` alone if the flag was not given. */
bool flag_integer(const arguments *a, const char *name, int64_t least, int64_t most, int64_t *value,
                  scree_error *error);

/* Applies the overrides and sweeps, in their order. */
bool arguments_apply(const arguments *a, profile *p, scree_error *error);

/* Opens a profile, and does that. The caller frees it. */
profile *arguments_open_profile(const arguments *a, const char *name, scree_error *error);

#endif
