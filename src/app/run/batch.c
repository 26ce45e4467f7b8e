#include "run/batch.h"

#include "compare/trial.h"
#include "core/hash.h"
#include "core/spec_path.h"
#include "core/words.h"
#include "host/machine.h"
#include "host/thread_pool.h"
#include "output/band_stream.h"
#include "profile/yaml_document.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* Rough prices, in samples. They only steer progress bars and the split into shards. */
enum { FILE_WORK = 100000, WHOLE_WORK = 20, TRIAL_WORK = 30, PERSPECTIVE_WORK = 300 };

/* About what a comparison writes for a trial's records, and for a method's part of the sheets and the report. */
static const double TRIAL_BYTES = 2e3, METHOD_BYTES = 800e3;

/* What the program and its libraries take before any work. */
static const double BASE_MEMORY = 12e6;

static void add_output(cost *c, const output *o, const scree_plan *plan)
{
    scree_layout layout = output_layout(o, plan);
    double items = (double)layout.shape.width * (double)layout.shape.height * (double)layout.shape.depth *
                   (double)output_tiles(o, plan);
    double least = output_bytes(o, plan, false);
    c->disk += output_bytes(o, plan, true);
    if (output_is_album(o))
        return;
    c->least_disk += least;
    c->work += FILE_WORK + items * (least > 0 ? 1 : 4);
    c->memory += stream_memory(layout.shape.width, layout.shape.height);
    if (!o->layer && plan->view->reach >= SCREE_WHOLE)
        c->work += items * PERSPECTIVE_WORK;
}

cost cost_of(const point *p)
{
    const scree_plan *plan = p->plan;
    const scree_node *nodes[1 + MAX_OUTPUTS] = {plan->field->node};
    cost c = {.frames = plan->frame_count, .memory = BASE_MEMORY};
    c.work = c.samples = (double)plan->window.width * (double)plan->window.height * (double)plan->grid.depth;
    for (size_t i = 0; i < p->output_count; i++) {
        const scree_port *port = output_port(&p->outputs[i], plan);
        nodes[1 + i] = port ? port->node : plan->view;
        add_output(&c, &p->outputs[i], plan);
    }
    scree_needs needs = scree_plan_needs(plan, nodes, 1 + p->output_count);
    c.slow = WHOLE_WORK * (needs.each + needs.once / (double)c.frames);
    c.work += c.slow;
    c.memory += needs.memory + needs.per_band * pool_threads();
    c.replays = needs.replays;
    c.settles = needs.once > 0;
    return c;
}

/* A method that cannot do what is asked, or not in the memory at hand, is skipped when its turn comes. */
static cost trial_cost(const point *p, int64_t seeds, double at_hand)
{
    if (!p)
        return (cost){.frames = 1, .work = 1};
    cost c = cost_of(p);
    c.work += c.samples * TRIAL_WORK;
    c.memory += trial_memory(p->plan);
    c.disk += TRIAL_BYTES + METHOD_BYTES / (double)seeds;
    c.too_large = c.memory > at_hand;
    return c;
}

typedef struct {
    batch *batch;
    double memory; /* at hand */
    atomic_uint_least64_t digest;
    atomic_int_least64_t wrong; /* the first point that is known to be */
} checking;

static bool check_points(void *data, int64_t first, int64_t last)
{
    checking *c = data;
    for (int64_t i = first; i < last && i < c->wrong; i++) {
        point *p = point_new(&c->batch->sweep, i, NULL);
        bool compares = sweep_compares(&c->batch->sweep);
        if (p)
            c->digest += point_digest(p);
        if (p || compares)
            c->batch->costs[i] = compares ? trial_cost(p, c->batch->sweep.comparison.seeds, c->memory) : cost_of(p);
        for (int64_t known = c->wrong;
             !p && !compares && i < known && !atomic_compare_exchange_weak(&c->wrong, &known, i);)
            ;
        point_free(p);
    }
    return true;
}

static bool refuse_point(const batch *b, int64_t index, scree_error *error)
{
    scree_error why;
    scree_no_memory(&why);
    point_free(point_new(&b->sweep, index, &why));
    scree_buffer label = {0};
    sweep_label(&b->sweep, index, &label);
    if (index > 0)
        scree_error_set(error, why.status, "%s (at %s)", why.message, scree_buffer_text(&label));
    else if (error)
        *error = why;
    if (error)
        error->line = why.line;
    scree_buffer_free(&label);
    return false;
}

static bool check(batch *b, const scree_host *host, scree_error *error)
{
    checking c = {b, machine_memory(), 0, INT64_MAX};
    if (!(b->costs = calloc((size_t)b->sweep.points, sizeof *b->costs)))
        return scree_no_memory(error);
    if (!scree_parallel(host, b->sweep.points, 16, check_points, &c, error))
        return false;
    if (c.wrong != INT64_MAX)
        return refuse_point(b, c.wrong, error);

    /* The folders are named after the swept values as they were written, so those count too. */
    scree_buffer folder = {0};
    b->digest = c.digest;
    for (int64_t i = 0; i < b->sweep.points; i++) {
        const cost *one = &b->costs[i];
        b->total.frames += one->frames;
        b->total.samples += one->samples * (double)one->frames;
        b->total.work += one->work * (double)one->frames;
        b->total.disk += one->disk;
        b->total.least_disk += one->least_disk;
        b->total.memory = fmax(b->total.memory, one->too_large ? 0 : one->memory);
        scree_buffer_cut(&folder, 0);
        sweep_folder(&b->sweep, i, &folder);
        b->digest = scree_hash_text(b->digest, scree_buffer_text(&folder));
    }
    b->digest = scree_hash(b->digest, 0);
    bool whole = !folder.failed;
    scree_buffer_free(&folder);
    return whole || scree_no_memory(error);
}

static bool keep_as_written(scree_spec *resolved, const scree_spec *written, const char *key)
{
    const scree_spec *original = scree_spec_get(written, key);
    scree_spec *copy = scree_spec_copy(original), *spelled = scree_spec_get(resolved, key);
    if (copy && spelled)
        scree_spec_replace_value(spelled, copy);
    else if (copy)
        return scree_spec_add(resolved, key, copy);
    else
        scree_spec_remove(spelled);
    return copy || !original;
}

/* The first point's values serve all the others, except where an axis changes what the defaults are. */
static bool add_sweep(const batch *b, scree_spec *resolved)
{
    const scree_spec *written = b->profile->spec;
    scree_spec *axes = scree_spec_add(resolved, "sweep", scree_spec_of(SCREE_MAP));
    for (const sweep_axis *axis = b->sweep.axes; axes && axis < b->sweep.axes + b->sweep.axis_count; axis++) {
        const scree_spec *first = scree_path_find(resolved, axis->path);
        bool plain = first && first->param && first->param->type != SCREE_TREE && first->param->type != SCREE_TEXT;
        scree_short_text section = scree_short_printf("%.*s", (int)strcspn(axis->path, "."), axis->path);
        if (!scree_spec_add(axes, axis->path, scree_spec_copy(axis->given)) ||
            (!plain && !(keep_as_written(resolved, written, section.text) &&
                         keep_as_written(resolved, written, "size") && keep_as_written(resolved, written, "frames"))))
            return false;
    }
    return axes != NULL;
}

/* The field stays as it was written, since its method's defaults would pass to every method that has those keys. */
static bool add_comparison(const batch *b, scree_spec *resolved)
{
    const scree_spec *written = b->profile->spec;
    return keep_as_written(resolved, written, "field") && keep_as_written(resolved, written, "size") &&
           scree_spec_add(resolved, "compare", comparison_resolved(&b->sweep.comparison));
}

static bool spell_out(batch *b, scree_error *error)
{
    point *first =
        yaml_can_write(b->profile->spec, error) ? point_new(&b->sweep, sweep_typical(&b->sweep), error) : NULL;
    if (!first)
        return false;
    b->text.failed =
        b->sweep.axis_count && !(sweep_compares(&b->sweep) ? add_comparison : add_sweep)(b, first->resolved);
    yaml_write(first->resolved, &b->text);
    point_free(first);
    return !b->text.failed || scree_no_memory(error);
}

batch *batch_new(const profile *p, const scree_host *host, scree_error *error)
{
    batch *b = calloc(1, sizeof *b);
    if ((b || scree_no_memory(error)) && (b->profile = profile_copy(p, error)) &&
        sweep_read(&b->sweep, b->profile, error) && spell_out(b, error) && check(b, host, error))
        return b;
    batch_free(b);
    return NULL;
}

void batch_free(batch *b)
{
    if (!b)
        return;
    sweep_free(&b->sweep);
    profile_free(b->profile);
    scree_buffer_free(&b->text);
    free(b->costs);
    free(b);
}

char *batch_folder(const batch *b)
{
    return scree_new_string("runs/%s-%06x", b->profile->name, (unsigned)(b->digest >> 40));
}

bool batch_fits(const batch *b, scree_error *error)
{
    return machine_has_memory(b->total.memory, error);
}
