/* One output of a plan to a file of the user's naming, with no run folder around it. */

#ifndef OUTPUT_EXPORT_H
#define OUTPUT_EXPORT_H

#include "host/progress.h"
#include "profile/output_files.h"

/* The path "-" is standard output. Where the output has a file for each frame or plane, their numbers go before the
 * path's ending, or they follow each other on standard output. `progress` may be NULL. */
bool export_plan(scree_plan *plan, const output *o, const char *path, const scree_host *host, progress_meter *progress,
                 scree_error *error);

#endif
