/* One output of a plan to a file of the user's naming, with no run folder around it. */

#ifndef RUN_EXPORT_H
#define RUN_EXPORT_H

#include "profile/files.h"
#include "run/meter.h"

/* The path "-" is standard output. Where the output has a file for each frame or plane, their numbers go before the
 * path's ending, or they follow each other on standard output. `progress` may be NULL. */
bool export_plan(scree_plan *plan, const output *o, const char *path, const scree_host *host, meter *progress,
                 scree_error *error);

#endif
