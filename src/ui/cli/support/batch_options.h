/* What the commands that take a whole profile share. */

#ifndef CLI_SUPPORT_BATCH_OPTIONS_H
#define CLI_SUPPORT_BATCH_OPTIONS_H

#include "cli/support/command.h"
#include "cli/support/console.h"

/* Checks every point. Takes the profile, which is NULL if it could not be opened. The caller frees the batch. */
batch *batch_from_profile(profile *p, scree_error *error);

/* Reads --shard and --gather. */
bool batch_read_shard_flags(const arguments *a, run_order *order, scree_error *error);

/* The folder that -o names, or the batch's own. The caller frees it. */
char *batch_output_folder(const arguments *a, const batch *b, scree_error *error);

/* "8 points, 128 frames, 71 MB of memory, 1.2 GB of disk" */
void batch_describe(const batch *b, scree_buffer *text);

/* The same as members of an object, which is returned. NULL when memory is short. */
json_t *batch_describe_json(const batch *b, json_t *object);

/* Runs it with a progress bar, and leaves in `progress` how far it came. */
bool batch_run_with_bar(const batch *b, run_order order, run_progress *progress, scree_error *error);

#endif
