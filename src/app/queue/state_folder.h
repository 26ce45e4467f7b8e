/* The folder that holds a user's queue on one host. */

#ifndef QUEUE_STATE_FOLDER_H
#define QUEUE_STATE_FOLDER_H

#include "core/base.h"

/* The folder's absolute path: SCREE_STATE, or else XDG_STATE_HOME/scree/HOST. The folder need not exist. The caller
 * frees the path. */
char *state_folder_path(scree_error *error);

/* Opens a file in that folder for reading and writing, and returns its descriptor, which is negative on failure. The
 * file and the folder are created with private permissions if they are missing. Another user's file is refused. */
int state_folder_open_file(const char *path, scree_error *error);

#endif
