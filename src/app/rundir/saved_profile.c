#include "rundir/saved_profile.h"

#include "core/spec_path.h"
#include "profile/point.h"
#include "profile/yaml_document.h"
#include "rundir/record.h"

/* Returns a point's resolved spec, in which defaults are marked. A whole sweep is returned as saved, with none marked,
 * because its defaults may differ from point to point. The caller frees the spec. */
static scree_spec *load_spec(const char *run, int64_t index, scree_error *error)
{
    sweep s = {0};
    profile *p = profile_open(run, error);
    scree_spec *spec = NULL;
    point *made = NULL;
    if (p && sweep_read(&s, p, error)) {
        if (index < 0 && s.axis_count) {
            spec = p->spec;
            p->spec = NULL;
        } else {
            made = point_new(&s, scree_clamp_int(index, 0, s.points - 1), error);
        }
    }
    if (made) {
        spec = made->resolved;
        made->resolved = NULL;
    }
    point_free(made);
    sweep_free(&s);
    profile_free(p);
    return spec;
}

static void drop_defaults(scree_spec *spec)
{
    for (size_t i = spec->count; i-- > 0;) {
        scree_spec *item = spec->items[i];
        if (item->key && item->preset)
            scree_spec_remove(item);
        else
            drop_defaults(item);
    }
}

bool saved_profile_text(const char *run, int64_t index, scree_buffer *text, scree_error *error)
{
    scree_spec *spec = load_spec(run, index, error);
    if (!spec)
        return false;
    drop_defaults(spec);
    yaml_write(spec, text);
    scree_spec_free(spec);
    return !text->failed || scree_no_memory(error);
}

static bool holds_maps(const scree_spec *spec)
{
    for (size_t i = 0; i < spec->count; i++)
        if (spec->items[i]->kind == SCREE_MAP)
            return true;
    return false;
}

/* Flattens a spec into `keys`. A list that holds no maps counts as one value. */
static bool add_keys(const scree_spec *spec, json_t *keys)
{
    bool added = true;
    if (spec->kind == SCREE_MAP || holds_maps(spec)) {
        for (size_t i = 0; added && i < spec->count; i++)
            added = add_keys(spec->items[i], keys);
        return added;
    }
    scree_buffer path = {0}, value = {0};
    scree_path_of(spec, &path);
    yaml_write_line(spec, &value);
    added = !path.failed && !value.failed &&
            record_set(keys, scree_buffer_text(&path), record_text(scree_buffer_text(&value)));
    scree_buffer_free(&path);
    scree_buffer_free(&value);
    return added;
}

json_t *saved_profile_keys(const char *run, int64_t index, scree_error *error)
{
    scree_spec *spec = load_spec(run, index, error);
    json_t *keys = spec ? json_object() : NULL;
    if (spec && !add_keys(spec, keys)) {
        scree_no_memory(error);
        json_decref(keys);
        keys = NULL;
    }
    scree_spec_free(spec);
    return keys;
}

json_t *saved_profile_differences(json_t *first, json_t *second)
{
    json_t *all = json_copy(first), *found = json_array();
    bool added = json_object_update_missing(all, second) == 0;
    const char *path;
    const json_t *value;
    json_object_foreach (all, path, value) {
        const char *one = record_get_text(first, path), *other = record_get_text(second, path);
        if (added && !record_is(second, path, one))
            added = json_array_append_new(found, json_pack("[sss]", path, one, other)) == 0;
    }
    json_decref(all);
    if (added)
        return found;
    json_decref(found);
    return NULL;
}
