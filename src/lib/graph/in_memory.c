#include "graph/in_memory.h"

#include "core/owned_field.h"
#include "graph/carry.h"

static bool add_frame(scree_evaluator *evaluator, int64_t frame, float *samples, const scree_carried *carried,
                      scree_buffer *products, scree_error *error)
{
    const scree_plan *plan = evaluator->plan;
    if (!scree_evaluator_seek(evaluator, plan->field->node, frame, error))
        return false;
    bool added = scree_read_window(plan->field, &evaluator->scene, plan->window, samples, error);
    for (int i = 0; added && i < carried->count; i++)
        added = scree_pack_product(plan, carried->ports[i], &evaluator->scene, products, error);
    return added || scree_evaluator_explain(evaluator, error);
}

scree_field *scree_evaluator_field(scree_evaluator *evaluator, int64_t first, int64_t count, scree_error *error)
{
    const scree_plan *plan = evaluator->plan;
    scree_description description = scree_plan_describe(plan, plan->field, plan->window);
    description.frames = count;
    const scree_carried carried = scree_plan_carry(plan, plan->field, &description);
    scree_packed_products *products;
    scree_field *field = scree_field_described(&description, &products, error);
    if (!field)
        return NULL;

    products->names = carried.names;
    for (int64_t i = 0; i < count; i++) {
        float *samples = field->samples + i * scree_frame_samples(&description);
        if (!add_frame(evaluator, first + i, samples, &carried, &products->bytes, error)) {
            scree_field_free(field);
            return NULL;
        }
    }
    return field;
}
