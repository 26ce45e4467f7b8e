#include "profile/point.h"

#include "core/hash.h"
#include "core/words.h"
#include "output/output_list.h"
#include "profile/yaml_document.h"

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

/* Appends nothing if the field came from a pipe, or YAML cannot hold the path of a file that it read. */
static void write_profile(const scree_spec *resolved, const scree_plan *plan, int64_t frame, scree_buffer *text)
{
    scree_spec *copy = plan->context.attached ? NULL : scree_spec_copy(resolved);
    bool ready = copy && profile_make_paths_absolute(copy, NULL) && yaml_can_write(copy, NULL);
    if (ready && frame >= 0 && plan->sequence)
        ready = scree_spec_set(copy, "frame", scree_real_text((double)frame).text, NULL);
    if (ready)
        yaml_write(copy, text);
    scree_spec_free(copy);
}

/* Consumes `spec`. */
static bool build(point *p, scree_spec *spec, scree_source *attached, scree_error *error)
{
    p->resolved = scree_spec_of(SCREE_MAP);
    if (!p->resolved || !take_own_keys(p, spec)) {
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
    for (size_t i = 0; p->outputs && i < p->output_count; i++) {
        p->outputs[i].profile = p->resolved;
        p->outputs[i].write_profile = write_profile;
    }
    return p->outputs != NULL;
}

point *point_new(const sweep *s, int64_t index, scree_error *error)
{
    point *p = calloc(1, sizeof *p);
    if (!p) {
        scree_no_memory(error);
        return NULL;
    }
    scree_spec *spec = sweep_spec(s, index, error);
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

bool point_shows_view(const point *p)
{
    for (size_t i = 0; i < p->output_count; i++)
        if (format_shows_view(p->outputs[i].format))
            return true;
    return false;
}

/* The hashes of a map's items are summed, so that their order does not count. What holds only defaults adds nothing. */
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

/* A file's description counts if it has a seed. The first release wrote none, and left the rest out of its digests. */
static uint64_t digest_of_file(scree_source *source, uint64_t key)
{
    if (source->description.has_seed)
        return scree_hash(key, scree_source_digest(source));
    uint32_t crc;
    scree_source_crc(source, &crc, NULL); /* the run will say if it cannot be read */
    return scree_hash(key, crc);
}

uint64_t point_digest(const point *p)
{
    const uint64_t key = scree_hash(0, (uint64_t)p->index);
    uint64_t digest = digest_of(p->resolved, key);
    for (size_t i = 0; i < p->plan->opened_count; i++)
        digest += digest_of_file(p->plan->opened[i].source, key);
    return digest;
}
