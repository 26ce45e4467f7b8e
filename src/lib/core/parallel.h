/* Loops on the host's threads. */

#ifndef SCREE_CORE_PARALLEL_H
#define SCREE_CORE_PARALLEL_H

#include "core/base.h"

/* Does items [first, last). Returns false only when memory is short. */
typedef bool scree_span(void *data, int64_t first, int64_t last);

/* Covers [0, count) in spans of `grain` items. The spans are the same whatever the host, and the rest are skipped
 * once one fails or the host cancels. */
bool scree_parallel(const scree_host *host, int64_t count, int64_t grain, scree_span *span, void *data,
                    scree_error *error);

/* False, with the error set, if the host has cancelled. For long serial loops to call now and then. */
bool scree_check_cancel(const scree_host *host, scree_error *error);

#endif
