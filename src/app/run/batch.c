#include "run/batch.h"

#include "core/hash.h"
#include "core/spec_path.h"
#include "graph/warnings.h"
#include "host/cache_limit.h"
#include "host/machine.h"
#include "host/thread_pool.h"
#include "profile/yaml_document.h"
#include "run/point_order.h"

#include <inttypes.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { POINTS_TO_A_TASK = 16, MAX_WARNING_BYTES = 2048 };

typedef struct {
    batch *batch;
    double memory_at_hand;
    atomic_uint_least64_t digest;
    atomic_int_least64_t first_wrong; /* the lowest point that is known to be wrong, or INT64_MAX */
    pthread_mutex_t warnings_lock;
} point_check;

static void note_wrong_point(point_check *check, int64_t index)
{
    int64_t known = check->first_wrong;
    while (index < known && !atomic_compare_exchange_weak(&check->first_wrong, &known, index))
        continue; /* another thread changed it, and `known` now holds the new value */
}

static void note_warnings(point_check *check, const point *p)
{
    if (p->plan->opened_count == 0)
        return;
    pthread_mutex_lock(&check->warnings_lock);
    if (check->batch->warnings.size < MAX_WARNING_BYTES)
        scree_plan_warnings(p->plan, point_shows_view(p), &check->batch->warnings);
    pthread_mutex_unlock(&check->warnings_lock);
}

static void check_point(point_check *check, int64_t index)
{
    batch *b = check->batch;
    point *p = point_new(&b->sweep, index, NULL);
    if (p) {
        check->digest += point_digest(p);
        note_warnings(check, p);
    }
    if (sweep_compares(&b->sweep)) {
        b->costs[index] = cost_of_trial(p, b->sweep.comparison.seeds, check->memory_at_hand);
    } else if (p) {
        b->costs[index] = cost_of(p);
        cost_add_digests(&b->costs[index], p);
    } else {
        note_wrong_point(check, index);
    }
    point_free(p);
}

static bool check_points(void *data, int64_t first, int64_t last)
{
    point_check *check = data;
    for (int64_t i = first; i < last && i < check->first_wrong; i++)
        check_point(check, i);
    return true;
}

/* Builds a wrong point again, this time for its message. */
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

static void add_up_costs(batch *b)
{
    for (const cost *one = b->costs; one < b->costs + b->sweep.points; one++) {
        b->total.frames += one->frames;
        b->total.samples += one->samples * (double)one->frames;
        b->total.work += one->work * (double)one->frames;
        b->total.disk += one->disk;
        b->total.least_disk += one->least_disk;
        b->total.memory = fmax(b->total.memory, one->too_large ? 0 : one->memory);
    }
}

/* The cache is only as large as is useful. For each point in progress it must hold the results that it shares, and as
 * much again so that its own do not push those out. It takes no memory that a point needs. */
static double cache_bytes_for(const batch *b, double memory_at_hand)
{
    double wanted = 0;
    for (const cost *one = b->costs; one < b->costs + b->sweep.points; one++) {
        const int64_t in_progress = cost_is_small(one) ? scree_min(pool_threads(), b->sweep.points) : 1;
        const double each = fmax(b->order ? 2 * one->shared_bytes : 0, one->fit_bytes);
        wanted = fmax(wanted, (double)in_progress * each);
    }
    return fmin(cache_limit(wanted), fmax(memory_at_hand - b->total.memory, 0));
}

/* The points' folders are named after the swept values as they were written, so those count in the digest too. */
static bool set_digest(batch *b, uint64_t of_points)
{
    scree_buffer name = {0};
    b->digest = of_points;
    for (int64_t i = 0; i < b->sweep.points; i++) {
        scree_buffer_cut(&name, 0);
        sweep_folder(&b->sweep, i, &name);
        b->digest = scree_hash_text(b->digest, scree_buffer_text(&name));
    }
    b->digest = scree_hash(b->digest, 0);
    const bool named = !name.failed;
    scree_buffer_free(&name);
    return named;
}

static bool check_all_points(batch *b, const scree_host *host, scree_error *error)
{
    point_check check = {b, machine_memory(), 0, INT64_MAX, PTHREAD_MUTEX_INITIALIZER};
    b->costs = calloc((size_t)b->sweep.points, sizeof *b->costs);
    if (!b->costs)
        return scree_no_memory(error);
    if (!scree_parallel(host, b->sweep.points, POINTS_TO_A_TASK, check_points, &check, error))
        return false;
    if (check.first_wrong != INT64_MAX)
        return refuse_point(b, check.first_wrong, error);

    add_up_costs(b);
    if (!set_digest(b, check.digest) || !point_order(b->costs, b->sweep.points, &b->order))
        return scree_no_memory(error);
    b->cache_bytes = cache_bytes_for(b, check.memory_at_hand);
    return true;
}

/* Puts a key back in a resolved profile as the user wrote it, or takes it out if they did not. Returns false only when
 * memory is short, as do the next three. */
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

/* An axis that sweeps a name or a whole section can change what the other keys' defaults are. Then the section stays as
 * it was written, and so do the keys that take their defaults from a file. */
static bool keep_defaults_open(scree_spec *resolved, const scree_spec *written, const char *path)
{
    const scree_spec *swept = scree_path_find(resolved, path);
    if (swept && swept->param && swept->param->type != SCREE_TREE && swept->param->type != SCREE_TEXT)
        return true;
    const scree_short_text section = scree_short_printf("%.*s", (int)strcspn(path, "."), path);
    const char *const keys[] = {section.text, "size", "frames", "seed"};
    for (size_t i = 0; i < SCREE_COUNT(keys); i++)
        if (!keep_as_written(resolved, written, keys[i]))
            return false;
    return true;
}

/* The first point's values serve all the others. */
static bool add_sweep(const batch *b, scree_spec *resolved)
{
    scree_spec *axes = scree_spec_add(resolved, "sweep", scree_spec_of(SCREE_MAP));
    for (const sweep_axis *axis = b->sweep.axes; axes && axis < b->sweep.axes + b->sweep.axis_count; axis++)
        if (!scree_spec_add(axes, axis->path, scree_spec_copy(axis->given)) ||
            !keep_defaults_open(resolved, b->profile->spec, axis->path))
            return false;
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
    if (!yaml_can_write(b->profile->spec, error))
        return false;
    point *first = point_new(&b->sweep, sweep_typical(&b->sweep), error);
    if (!first)
        return false;
    if (sweep_compares(&b->sweep))
        b->text.failed = !add_comparison(b, first->resolved);
    else if (b->sweep.axis_count)
        b->text.failed = !add_sweep(b, first->resolved);
    yaml_write(first->resolved, &b->text);
    point_free(first);
    return !b->text.failed || scree_no_memory(error);
}

batch *batch_new(const profile *p, const scree_host *host, scree_error *error)
{
    batch *b = calloc(1, sizeof *b);
    if (!b) {
        scree_no_memory(error);
        return NULL;
    }
    b->profile = profile_copy(p, error);
    if (b->profile && sweep_read(&b->sweep, b->profile, error) && spell_out(b, error) &&
        check_all_points(b, host, error))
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
    scree_buffer_free(&b->warnings);
    free(b->costs);
    free(b->order);
    free(b);
}

run_identity batch_identity(const batch *b)
{
    return (run_identity){b->profile->name, scree_short_printf("%016" PRIx64, b->digest), &b->sweep, &b->text,
                          b->total.frames};
}

char *batch_folder(const batch *b)
{
    return scree_new_string("runs/%s-%.6s", b->profile->name, batch_identity(b).digest.text);
}

bool batch_fits(const batch *b, scree_error *error)
{
    return machine_has_memory(b->total.memory, error);
}
