/* One output of a plan to a file that the user names, with no run folder around it. */

#ifndef OUTPUT_EXPORT_H
#define OUTPUT_EXPORT_H

#include "host/progress.h"
#include "output/output.h"

typedef struct export_request {
    scree_plan *plan; /* its ranges are fitted first */
    const output *output;

    /* "-" is standard output. Where the output has a file for each frame or plane, their numbers go before the path's
     * ending, or they follow each other on standard output. */
    const char *path;

    /* Each of these may be NULL. */
    const scree_host *host;
    scree_cache *cache;
    progress_meter *progress;
} export_request;

/* An array takes the field's by-products with it. */
bool export_plan(const export_request *request, scree_error *error);

/* Appends a line that names the by-products which the file cannot hold, if there are any. */
void export_warnings(const export_request *request, scree_buffer *lines);

#endif
