#include "core/parallel.h"

#include <stdatomic.h>

typedef struct {
    const scree_host *host;
    int64_t count, grain;
    scree_span *span;
    void *data;
    atomic_int status;
} loop;

bool scree_check_cancel(const scree_host *host, scree_error *error)
{
    return !(host && host->cancelled && host->cancelled(host->context)) || scree_cancel(error);
}

static void run_part(void *data, int64_t part)
{
    loop *l = data;
    if (atomic_load_explicit(&l->status, memory_order_relaxed) != SCREE_OK)
        return;
    if (!scree_check_cancel(l->host, NULL))
        l->status = SCREE_CANCELLED;
    else if (!l->span(l->data, part * l->grain, scree_min((part + 1) * l->grain, l->count)))
        l->status = SCREE_FAILED;
}

bool scree_parallel(const scree_host *host, int64_t count, int64_t grain, scree_span *span, void *data,
                    scree_error *error)
{
    loop l = {host, count, grain, span, data, SCREE_OK};
    int64_t parts = scree_ceil_div(count, grain);
    if (parts > 1 && host && host->parallel)
        host->parallel(host->context, parts, run_part, &l);
    else
        for (int64_t part = 0; part < parts; part++)
            run_part(&l, part);
    if (l.status == SCREE_CANCELLED)
        return scree_cancel(error);
    return l.status == SCREE_OK || scree_no_memory(error);
}
