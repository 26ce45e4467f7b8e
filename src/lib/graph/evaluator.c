#include "graph/evaluator.h"

#include "graph/digest.h"
#include "graph/fit.h"
#include "graph/needs.h"
#include "graph/schedule.h"

#include <stdlib.h>

/* A pipe is read a whole frame at a time, and gives its own reason when that fails. */
static void explain_source(const scree_source *source, scree_error *error)
{
    if (source && source->seekable && source->lost)
        scree_source_set_error(source, error, "it was cut short, or could no longer be read, after it was opened");
}

bool scree_evaluator_explain(const scree_evaluator *evaluator, scree_error *error)
{
    const scree_plan *plan = evaluator->plan;
    if (!error || error->status != SCREE_FAILED)
        return false;
    explain_source(plan->context.attached, error);
    for (size_t i = 0; i < plan->opened_count; i++)
        explain_source(plan->opened[i].source, error);
    return false;
}

/* Digests cost a pass over each file that the plan reads, so they are taken only where a result may be used again. */
static scree_slot *new_slots(const scree_plan *plan, bool with_digests, scree_error *error)
{
    scree_slot *slots = calloc(plan->node_count, sizeof *slots);
    uint64_t *digests = with_digests ? scree_plan_digests(plan) : NULL;
    if (!slots || (with_digests && !digests)) {
        free(slots);
        free(digests);
        scree_no_memory(error);
        return NULL;
    }
    for (size_t i = 0; i < plan->node_count; i++) {
        scree_slot_start(&slots[i]);
        slots[i].digest = digests ? digests[i] : 0;
    }
    free(digests);
    return slots;
}

scree_evaluator *scree_evaluator_of_fitted(const scree_plan *plan, const scree_host *host, scree_cache *cache,
                                           scree_error *error)
{
    scree_evaluator *evaluator = malloc(sizeof *evaluator);
    if (!evaluator) {
        scree_no_memory(error);
        return NULL;
    }
    scree_slot *slots = new_slots(plan, cache || scree_next_to_fit(plan), error);
    if (!slots) {
        free(evaluator);
        return NULL;
    }
    *evaluator = (scree_evaluator){plan, plan->sequence, {.host = host, .cache = cache, .slots = slots}};
    return evaluator;
}

void scree_evaluator_reset(scree_evaluator *evaluator)
{
    scree_scene *scene = &evaluator->scene;
    for (size_t i = evaluator->plan->node_count; scene->slots && i-- > 0;)
        scree_slot_clear(&scene->slots[i], evaluator->plan->nodes[i], scene->cache);
}

void scree_evaluator_free(scree_evaluator *evaluator)
{
    if (!evaluator)
        return;
    scree_evaluator_reset(evaluator);
    free(evaluator->scene.slots);
    free(evaluator);
}

/* Gives each whole field of a rebuilt plan the result that a node with its digest had before. */
static void carry_over(const scree_plan *plan, scree_slot *slots, scree_slot *old, size_t old_count)
{
    for (size_t i = 0; i < plan->node_count; i++) {
        if (!slots[i].digest || !scree_node_is_whole_field(plan->nodes[i]))
            continue;
        size_t same = 0;
        while (same < old_count && old[same].digest != slots[i].digest)
            same++;
        if (same < old_count)
            scree_slot_move(&slots[i], &old[same]);
    }
}

/* A fitted range changes the nodes that read the field, so the graph is built again around it. */
static bool rebuild(scree_evaluator *evaluator, scree_plan *plan, scree_error *error)
{
    scree_slot *old = evaluator->scene.slots;
    const size_t old_count = plan->node_count;
    scree_slot *slots = scree_plan_rebuild(plan, error) ? new_slots(plan, true, error) : NULL;
    if (slots)
        carry_over(plan, slots, old, old_count);
    for (size_t i = 0; i < old_count; i++)
        scree_slot_clear(&old[i], NULL, NULL);
    free(old);
    evaluator->scene.slots = slots;
    return slots != NULL;
}

scree_evaluator *scree_evaluator_new(scree_plan *plan, const scree_host *host, scree_cache *cache, scree_error *error)
{
    scree_evaluator *evaluator = scree_evaluator_of_fitted(plan, host, cache, error);
    while (evaluator && scree_next_to_fit(plan)) {
        if (scree_fit_next_range(plan, &evaluator->scene, error) && rebuild(evaluator, plan, error))
            continue;
        scree_evaluator_explain(evaluator, error);
        scree_evaluator_free(evaluator);
        return NULL;
    }
    return evaluator;
}

/* Computes the still fields that a sequence reads at every frame. */
static bool hold_still_fields(scree_evaluator *evaluator, const scree_node *node, scree_error *error)
{
    const scree_plan *plan = evaluator->plan;
    scree_demand *demands = scree_plan_demands(plan, &node, 1);
    bool held = demands || scree_no_memory(error);
    for (size_t i = 0; held && i < plan->node_count; i++)
        if (demands[i].held)
            held = scree_scene_hold(&evaluator->scene, plan->node_count, plan->nodes[i],
                                    scree_demand_window(demands[i]), error);
    free(demands);
    return held;
}

/* A view may point into the results of the fields that it shows, and those of a moving field are replaced at each
 * frame. So once any field leaves the view's frame, the view must be computed again even if it comes back. */
static void leave_view_frame(scree_evaluator *evaluator, int64_t frame)
{
    const scree_node *view = evaluator->plan->view;
    scree_store *store = &evaluator->scene.slots[view->index].own;
    if (view->moves && store->frame != frame)
        store->frame = -1;
}

bool scree_evaluator_seek(scree_evaluator *evaluator, const scree_node *node, int64_t frame, scree_error *error)
{
    if (frame < 0 || frame > SCREE_LAST_FRAME)
        return scree_refuse(error, "frames are numbered from 0 to %d", SCREE_LAST_FRAME);
    leave_view_frame(evaluator, frame);
    if ((!evaluator->many_frames || hold_still_fields(evaluator, node, error)) &&
        scree_scene_seek(&evaluator->scene, evaluator->plan->node_count, node, frame, error))
        return true;
    return scree_evaluator_explain(evaluator, error);
}

bool scree_evaluator_read(scree_evaluator *evaluator, const scree_port *port, int64_t frame, scree_patch patch,
                          scree_error *error)
{
    if (!scree_evaluator_seek(evaluator, port->node, frame, error))
        return false;
    return scree_read_plane(port, &evaluator->scene, patch, error) || scree_evaluator_explain(evaluator, error);
}

typedef struct {
    const scree_node *view;
    const scree_scene *scene;
    scree_picture *picture;
} painting;

static bool paint_rows(void *data, int64_t first, int64_t last)
{
    const painting *p = data;
    return p->view->op->paint(p->view, p->scene, first, last, p->picture->pixels + first * p->picture->width);
}

scree_picture *scree_evaluator_picture(scree_evaluator *evaluator, int64_t frame, scree_error *error)
{
    const scree_node *view = evaluator->plan->view;
    const scree_scene *scene = &evaluator->scene;
    if (!scree_evaluator_seek(evaluator, view, frame, error))
        return NULL;
    painting p = {view, scene, scree_picture_new(view->picture.width, view->picture.height, error)};
    if (p.picture && scree_parallel(scene->host, p.picture->height, scree_view_rows(view), paint_rows, &p, error))
        return p.picture;
    scree_picture_free(p.picture);
    scree_evaluator_explain(evaluator, error);
    return NULL;
}
