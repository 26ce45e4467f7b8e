#include "run/cost.h"

#include "compare/trial.h"
#include "graph/digest.h"
#include "graph/needs.h"
#include "host/thread_pool.h"
#include "output/band_stream.h"

#include <stdlib.h>

/* Rough prices, in samples. They only steer progress bars and the split into shards. */
enum { FILE_WORK = 100000, ENCODING_WORK = 4, WHOLE_WORK = 20, TRIAL_WORK = 30, PERSPECTIVE_WORK = 300 };

/* About what a comparison writes for a trial's records, and for a method's part of the sheets and the report. */
static const double TRIAL_BYTES = 2e3, METHOD_BYTES = 800e3;

/* What the program and its libraries take before any work. */
static const double BASE_MEMORY = 12e6;

static void add_output(cost *c, const output *o, const scree_plan *plan)
{
    c->disk += output_bytes(o, plan, true);
    if (output_is_multi_image(o))
        return;
    const scree_description file = output_layout(o, plan, 0).field;
    const double items = (double)file.width * (double)file.height * (double)file.depth * (double)output_tiles(o, plan);
    c->least_disk += output_bytes(o, plan, false);
    c->work += FILE_WORK + items * (output_file_format(o)->size_is_guess ? ENCODING_WORK : 1);
    c->memory += band_stream_memory(file.width, file.height);
    if (format_shows_view(o->format) && plan->view->reach >= SCREE_WHOLE)
        c->work += items * PERSPECTIVE_WORK;
}

cost cost_of(const point *p)
{
    const scree_plan *plan = p->plan;
    const scree_node *nodes[1 + MAX_OUTPUTS] = {plan->field->node};
    cost c = {.frames = plan->frame_count, .memory = BASE_MEMORY};
    c.samples = (double)plan->window.width * (double)plan->window.height * (double)plan->grid.depth;
    c.work = c.samples;
    for (size_t i = 0; i < p->output_count; i++) {
        nodes[1 + i] = output_node(&p->outputs[i], plan);
        add_output(&c, &p->outputs[i], plan);
    }
    const scree_needs needs = scree_plan_needs(plan, nodes, 1 + p->output_count);
    c.slow_work = WHOLE_WORK * (needs.moving_samples + needs.still_samples / (double)c.frames);
    c.work += c.slow_work;
    c.memory += needs.memory + needs.per_thread * pool_threads();
    c.replays = needs.replays;
    c.has_still_result = needs.still_samples > 0;
    c.shared_bytes = needs.still_results + needs.moving_results * (double)c.frames;
    c.fit_bytes = needs.fit_results;
    return c;
}

void cost_add_digests(cost *c, const point *p)
{
    const scree_plan *plan = p->plan;
    uint64_t *digests = c->shared_bytes > 0 ? scree_plan_digests(plan) : NULL;
    int count = 0;
    for (size_t i = 0; digests && i < plan->node_count; i++) {
        if (!scree_node_is_whole_field(plan->nodes[i]))
            continue;
        if (count < COST_DIGESTS)
            count++;
        c->digests[count - 1] = digests[i];
    }
    free(digests);
}

/* A method that cannot do what is asked, or not in the memory at hand, is skipped when its turn comes. */
cost cost_of_trial(const point *p, int64_t seeds, double memory_at_hand)
{
    if (!p)
        return (cost){.frames = 1, .work = 1};
    cost c = cost_of(p);
    c.work += c.samples * TRIAL_WORK;
    c.memory += trial_memory(p->plan);
    c.disk += TRIAL_BYTES + METHOD_BYTES / (double)seeds;
    c.too_large = c.memory > memory_at_hand;
    c.shared_bytes = c.fit_bytes = 0;
    return c;
}

int cost_shared_digests(const cost *a, const cost *b)
{
    int count = 0;
    while (count < COST_DIGESTS && a->digests[count] && a->digests[count] == b->digests[count])
        count++;
    return count;
}
