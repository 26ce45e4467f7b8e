/* Help, all of it made from the tables of commands, flags and keys. */

#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "core/buffer.h"

/* Prints it on a command, method, step, view or output, or the overview if `topic` is NULL. */
bool help_print(const char *topic, scree_error *error);

/* Appends the topics, as a word list. */
void help_topics(scree_buffer *names);

#endif
