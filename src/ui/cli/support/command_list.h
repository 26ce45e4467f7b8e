/* The list of commands. Only main uses it directly. A command that needs it reads it from its arguments, so that no
 * command depends on all the others. */

#ifndef CLI_SUPPORT_COMMAND_LIST_H
#define CLI_SUPPORT_COMMAND_LIST_H

#include "cli/support/command.h"

/* In the order of the help, ending with NULL. */
extern const command *const commands[];

#endif
