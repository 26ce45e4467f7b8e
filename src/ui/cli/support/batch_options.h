/* What `run`, `submit`, `compare` and `check` share: building a batch, reading its flags, and running it. */

#ifndef CLI_SUPPORT_BATCH_OPTIONS_H
#define CLI_SUPPORT_BATCH_OPTIONS_H

#include "cli/support/command.h"
#include "cli/support/console.h"

/* Builds a batch, which checks every point, and frees the profile. A NULL profile gives NULL and leaves `error` as it
 * is. The caller frees the batch. */
batch *batch_from_profile(profile *p, scree_error *error);

/* Reads --shard and --gather. */
bool batch_read_shard_flags(const arguments *a, run_request *request, scree_error *error);

/* The folder that -o names, with no trailing slash, or else the batch's default. The caller frees it. */
char *batch_output_folder(const arguments *a, const batch *b, scree_error *error);

/* Appends a summary such as "8 points, 128 frames, 71 MB of memory, 1.2 GB of disk". */
void batch_describe(const batch *b, scree_buffer *text);

/* Adds the same figures to a JSON object, and returns it. When memory is short it frees the object and returns NULL. */
json_t *batch_describe_json(const batch *b, json_t *object);

/* Runs a batch with a progress bar, and leaves in `progress` how far it came. */
bool batch_run_with_bar(const batch *b, run_request request, run_progress *progress, scree_error *error);

#endif
