#include "core/spec_path.h"

#include "core/words.h"

#include <stdlib.h>
#include <string.h>

const char *scree_step_name(const scree_spec *step, const scree_spec **keys)
{
    *keys = step->kind == SCREE_MAP && step->count == 1 ? step->items[0] : NULL;
    return *keys ? (*keys)->key : scree_spec_text(step, NULL);
}

/* Moves `*path` past its first part, which it returns. */
static scree_short_text take_part(const char **path)
{
    size_t length = strcspn(*path, ".");
    scree_short_text part =
        scree_short_printf("%.*s", (int)scree_min((int64_t)length, sizeof(scree_short_text)), *path);
    *path += length + ((*path)[length] == '.');
    return part;
}

static bool is_index(const char *part, int64_t *index)
{
    return part[strspn(part, "0123456789")] == '\0' && scree_parse_integer(part, index);
}

static scree_spec *child(const scree_spec *spec, const char *part)
{
    int64_t index;
    if (spec->kind == SCREE_LIST)
        return is_index(part, &index) && (size_t)index < spec->count ? spec->items[index] : NULL;
    scree_spec *found = scree_spec_get(spec, part);
    if (!found && scree_spec_is_step(spec) && spec->count == 1)
        return scree_spec_get(spec->items[0], part);
    return found;
}

scree_spec *scree_path_find(const scree_spec *root, const char *path)
{
    scree_spec *found = root ? child(root, take_part(&path).text) : NULL;
    return found && *path ? scree_path_find(found, path) : found;
}

/* Adds an empty part that a path needs. It takes its place from `value`, so that an error about a mistyped
 * part points at the argument that made it. */
static scree_spec *add_missing(scree_spec *parent, const char *key, const scree_spec *value)
{
    scree_spec *added = scree_spec_add(parent, key, scree_spec_of(SCREE_EMPTY));
    if (added && value->written_in) {
        added->written_in = strdup(value->written_in);
        added->place = value->place;
        added->key_place = value->key_place;
    }
    return added;
}

/* The map that holds a step's keys; `- blur` becomes `- blur: {}`. */
static scree_spec *step_keys(scree_spec *step)
{
    if (step->kind == SCREE_SCALAR) {
        scree_spec *keys = scree_spec_add(step, step->text, scree_spec_of(SCREE_EMPTY));
        if (!keys)
            return NULL;
        keys->key_place = keys->place = step->place;
        free(step->text);
        step->text = NULL;
        step->kind = SCREE_MAP;
    }
    return step->count == 1 ? step->items[0] : step;
}

/* Returns the child that `part` names, which it creates if need be. NULL with `error` untouched means that memory is
 * short. */
static scree_spec *find_or_add(scree_spec *spec, const char *part, const scree_spec *value, scree_error *error)
{
    if (scree_spec_is_step(spec)) {
        spec = step_keys(spec);
        if (!spec || (spec->key && scree_same_word(spec->key, part)))
            return spec;
    }
    int64_t index = 0;
    bool numbered = is_index(part, &index);
    if (spec->kind == SCREE_EMPTY)
        spec->kind = numbered ? SCREE_LIST : SCREE_MAP;

    scree_spec *found = child(spec, part);
    const char *name = spec->key ? spec->key : "that";
    if (found)
        return found;
    if (*part == '\0')
        scree_spec_refuse(value, error, "the key has an empty part");
    else if (spec->kind == SCREE_SCALAR)
        scree_spec_refuse(value, error, "%s is a single value, with no \"%s\" inside it", name, part);
    else if (spec->kind == SCREE_LIST && !(numbered && (size_t)index == spec->count))
        scree_spec_refuse(value, error, "%s is a list of %zu, numbered from 0, and has no item \"%s\"", name,
                          spec->count, part);
    else
        return add_missing(spec, spec->kind == SCREE_MAP ? part : NULL, value);
    return NULL;
}

bool scree_path_put(scree_spec *root, const char *path, scree_spec *value, scree_error *error)
{
    scree_error failure;
    scree_no_memory(&failure);
    scree_spec *spec = value ? root : NULL;
    for (int depth = 1; spec && (*path || depth == 1); depth++) {
        spec = find_or_add(spec, take_part(&path).text, value, &failure);
        if (spec && depth > SCREE_MAX_NESTING) {
            scree_spec_refuse(value, &failure, "the key is nested deeper than the limit of %d", SCREE_MAX_NESTING);
            spec = NULL;
        }
    }
    if (spec) {
        scree_spec_replace_value(spec, value);
        return true;
    }
    scree_spec_free(value);
    if (error)
        *error = failure;
    return false;
}

bool scree_spec_set(scree_spec *spec, const char *path, const char *value, scree_error *error)
{
    return scree_path_put(spec, path, scree_spec_parse(value), error);
}

size_t scree_path_prefix(const char *path, const char *start)
{
    size_t length = strlen(start);
    while (*start)
        if (!*path || !scree_same_word(take_part(&path).text, take_part(&start).text))
            return 0;
    return length;
}

const char *scree_path_last(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot ? dot + 1 : path;
}
