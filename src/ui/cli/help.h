/* `scree help` and --help. The text is built from the tables of commands, flags and keys. */

#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/support/command.h"
#include "core/buffer.h"

/* Prints the help on a command, method, step, view or output, or the overview if `topic` is NULL. */
bool help_print(const command *const *all_commands, const char *topic, scree_error *error);

/* Appends the names of all topics, separated by spaces. */
void help_topics(const command *const *all_commands, scree_buffer *names);

#endif
