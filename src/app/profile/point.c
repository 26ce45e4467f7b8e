#include "profile/point.h"

#include "core/hash.h"
#include "core/words.h"

#include <stdlib.h>

void point_free(point *p)
{
    if (!p)
        return;
    scree_plan_free(p->plan);
    scree_spec_free(p->resolved);
    scree_spec_free(p->own);
    scree_arena_free(&p->arena);
    free(p);
}

/* Moves the keys that are not the plan's from `spec` to the point. */
static bool take_own_keys(point *p, scree_spec *spec)
{
    p->own = scree_spec_of(SCREE_MAP);
    for (const scree_param *key = profile_keys; key->name; key++) {
        scree_spec *item = scree_spec_get(spec, key->name);
        if (item && !scree_spec_add(p->own, key->name, scree_spec_copy(item)))
            return false;
        scree_spec_remove(item);
    }
    return p->own != NULL;
}

static bool build(point *p, scree_spec *spec, scree_source *attached, scree_error *error)
{
    if (!take_own_keys(p, spec) || !(p->resolved = scree_spec_of(SCREE_MAP))) {
        scree_spec_free(spec);
        return scree_no_memory(error);
    }
    profile_options options;
    p->plan = scree_plan_build(spec, &(scree_plan_context){profile_keys, attached}, error);
    if (!p->plan || !scree_bind(p->own, &(scree_binding){profile_keys, &options}, 1, &p->arena, p->resolved, error))
        return false;
    const scree_spec *planned = p->plan->resolved;
    for (size_t i = 0; i < planned->count; i++)
        if (!scree_spec_add(p->resolved, planned->items[i]->key, scree_spec_copy(planned->items[i])))
            return scree_no_memory(error);
    p->outputs = outputs_read(options.outputs, p->plan, &p->arena, p->resolved, &p->output_count, error);
    return p->outputs != NULL;
}

point *point_new(const sweep *s, int64_t index, scree_error *error)
{
    point *p = calloc(1, sizeof *p);
    scree_spec *spec = p || scree_no_memory(error) ? sweep_spec(s, index, error) : NULL;
    if (spec && build(p, spec, s->profile->attached, error)) {
        p->index = index;
        return p;
    }
    point_free(p);
    return NULL;
}

point *point_first(const profile *p, scree_error *error)
{
    sweep s;
    point *first = sweep_read(&s, p, error) ? point_new(&s, sweep_typical(&s), error) : NULL;
    sweep_free(&s);
    return first;
}

/* The items of a map are added, so that their order does not count. What holds only defaults adds nothing. */
static uint64_t digest_of(const scree_spec *spec, uint64_t key)
{
    if (spec->preset)
        return 0;
    if (spec->text)
        return scree_hash_text(key, spec->text);
    bool stated = !spec->param && spec->parent; /* a layer, a step or a row counts even with no keys of its own */
    uint64_t sum = stated ? key : 0;
    for (size_t i = 0; i < spec->count; i++) {
        const scree_spec *item = spec->items[i];
        if (spec->parent || !scree_same_word(item->key, "description"))
            sum += digest_of(item, item->key ? scree_hash_text(key, item->key) : scree_hash(key, i));
    }
    return sum;
}

uint64_t point_digest(const point *p)
{
    uint64_t key = scree_hash(0, (uint64_t)p->index), digest = digest_of(p->resolved, key);
    for (size_t i = 0; i < p->plan->opened_count; i++) {
        scree_checksum checksum;
        scree_source_checksum(p->plan->opened[i].source, &checksum, NULL); /* the run will say if it cannot be read */
        digest += scree_hash(key, checksum.crc);
    }
    return digest;
}
