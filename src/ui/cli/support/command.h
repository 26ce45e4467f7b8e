/* The descriptors of commands and flags, and a parsed command line. */

#ifndef CLI_SUPPORT_COMMAND_H
#define CLI_SUPPORT_COMMAND_H

#include "profile/profile.h"

typedef struct flag {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* the placeholder for its value in the help; NULL if it takes none */
    const char *help;
} flag;

/* Every flag of every command, in one table so that a name always means the same. It ends with {0}. */
extern const flag flags[];

/* One flag with its value, one KEY=VALUE override, or one plain word. */
typedef struct argument {
    const flag *flag; /* NULL for a word or an override */
    const char *text; /* "" for a flag that takes no value */
    bool overrides;   /* whether it is KEY=VALUE */
} argument;

typedef struct arguments {
    const struct command *command;
    const struct command *const *all_commands; /* for help and completion; ends with NULL */
    argument *all;                             /* in order, ending with {0} */
    const char **words;                        /* those that are neither flags nor overrides, ending with NULL */
    int word_count;
} arguments;

typedef struct command {
    const char *name, *usage, *summary;
    const char *details; /* further text for `scree help NAME`; may be NULL */
    const char *flags;   /* the names of the flags that it takes, separated by spaces */
    const char *verbs;   /* its subcommands, separated by spaces; may be NULL */
    int least, most;     /* how many plain words it takes */
    bool takes_keys;     /* whether KEY=VALUE is an override, and not a plain word */
    bool (*run)(const arguments *a, scree_error *error);
} command;

/* What runs when no command is named. Its name is NULL, and it is in no list. */
extern const command workstation_command;

/* The command of that name in a list that ends with NULL; or NULL. */
const command *command_find(const command *const *list, const char *name);
bool command_takes_flag(const command *c, const flag *f);

/* Parses the words after the name of `c`, which end with NULL. Free the arguments even if this fails. */
bool arguments_read(arguments *a, const command *c, const command *const *all_commands, char **argv,
                    scree_error *error);
void arguments_free(arguments *a);

/* The value that a flag was last given: "" if it takes none, and NULL if it is not on the command line. */
const char *flag_value(const arguments *a, const char *name);

/* Reads a flag's value as an integer in a range. Leaves `value` alone if the flag was not given. */
bool flag_integer(const arguments *a, const char *name, int64_t least, int64_t most, int64_t *value,
                  scree_error *error);

/* Applies the overrides and sweeps, in their order. */
bool arguments_apply(const arguments *a, profile *p, scree_error *error);

/* Opens a profile, and applies the overrides and sweeps to it. The caller frees it. */
profile *arguments_open_profile(const arguments *a, const char *name, scree_error *error);

#endif
