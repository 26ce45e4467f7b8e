/* The functions of scree/plan.h that run a plan. */

#include "graph/fit.h"
#include "graph/in_memory.h"

/* The bytes that a plan may keep of the whole fields that its first passes computed. */
static const double FIT_CACHE_BYTES = 256e6;

static bool fit_ranges(scree_plan *plan, const scree_host *host, scree_error *error)
{
    if (!scree_next_to_fit(plan))
        return true;
    plan->fit_cache = scree_cache_new(FIT_CACHE_BYTES);
    scree_evaluator *evaluator = scree_evaluator_new(plan, host, plan->fit_cache, error);
    const bool fitted = evaluator != NULL;
    scree_evaluator_free(evaluator);
    return fitted;
}

scree_plan *scree_plan_new(const scree_spec *spec, const scree_host *host, scree_error *error)
{
    scree_plan *plan = scree_plan_build(scree_spec_copy(spec), NULL, error);
    if (!plan || fit_ranges(plan, host, error))
        return plan;
    scree_plan_free(plan);
    return NULL;
}

static scree_evaluator *evaluator_for_one_frame(const scree_plan *plan, const scree_host *host, scree_error *error)
{
    scree_evaluator *evaluator = scree_evaluator_of_fitted(plan, host, plan->fit_cache, error);
    if (evaluator)
        evaluator->many_frames = false;
    return evaluator;
}

scree_field *scree_plan_field(const scree_plan *plan, int64_t frame, const scree_host *host, scree_error *error)
{
    scree_evaluator *evaluator = evaluator_for_one_frame(plan, host, error);
    scree_field *field = evaluator ? scree_evaluator_field(evaluator, frame, 1, error) : NULL;
    scree_evaluator_free(evaluator);
    return field;
}

scree_picture *scree_plan_picture(const scree_plan *plan, int64_t frame, const scree_host *host, scree_error *error)
{
    scree_evaluator *evaluator = evaluator_for_one_frame(plan, host, error);
    scree_picture *picture = evaluator ? scree_evaluator_picture(evaluator, frame, error) : NULL;
    scree_evaluator_free(evaluator);
    return picture;
}
