/* Finding the file behind a failure. */

#include "graph/plan.h"

/* A pipe is read by whole frames, which give their own reason. */
static void blame(const scree_source *source, scree_error *error)
{
    if (source && source->seekable && source->lost)
        scree_source_set_error(source, error, "it was cut short, or could no longer be read, after it was opened");
}

bool scree_plan_blame(const scree_plan *plan, scree_error *error)
{
    if (!error || error->status != SCREE_FAILED)
        return false;
    blame(plan->setting.attached, error);
    for (size_t i = 0; i < plan->opened_count; i++)
        blame(plan->opened[i].source, error);
    return false;
}
