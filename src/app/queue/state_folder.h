/* The folder that holds a user's queue on one host. */

#ifndef QUEUE_STATE_FOLDER_H
#define QUEUE_STATE_FOLDER_H

#include "core/base.h"

/* SCREE_STATE, or XDG_STATE_HOME/scree/HOST; absolute. It need not exist. The caller frees it. */
char *state_folder_path(scree_error *error);

/* Opens one of its files to read and write, making the file and the folder private if they are new. Refuses a file that
 * is another user's. Negative on failure. */
int state_folder_open_file(const char *path, scree_error *error);

#endif
