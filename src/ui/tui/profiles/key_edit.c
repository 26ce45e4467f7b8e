#include "tui/profiles/key_edit.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "graph/plan.h"
#include "profile/edit.h"
#include "profile/yaml_document.h"

#include <stdlib.h>
#include <string.h>

scree_spec *key_edit_parse(const scree_buffer *text, scree_error *error)
{
    scree_spec *root = document_read(scree_buffer_text(text), text->size, "the profile", error);
    if (root && root->kind == SCREE_EMPTY)
        root->kind = SCREE_MAP;
    if (root && (root->kind == SCREE_MAP || scree_refuse(error, "a profile must be a mapping")) &&
        scree_spec_expand(root, error))
        return root;
    scree_spec_free(root);
    return NULL;
}

scree_spec *key_edit_list_items(const scree_spec *map, const char *key)
{
    const scree_spec *given = scree_spec_get(map, key);
    if (!given || given->kind == SCREE_EMPTY) {
        bool default_outputs = strcmp(key, "outputs") == 0 && !scree_spec_get(map, "compare");
        return scree_spec_parse(default_outputs ? "[png, raw]" : "[]");
    }
    if (given->kind == SCREE_LIST)
        return scree_spec_copy(given);
    scree_spec *list = scree_spec_of(SCREE_LIST);
    if (scree_spec_add(list, NULL, scree_spec_copy(given)))
        return list;
    scree_spec_free(list);
    return NULL;
}

bool key_edit_check_value(const scree_param *param, const scree_spec *value, scree_error *error)
{
    scree_param table[2] = {*param};
    table[0].offset = 0;
    max_align_t member[4];
    scree_arena arena = {0};
    scree_spec *map = scree_arena_spec(&arena, scree_spec_of(SCREE_MAP));
    bool ok = (scree_spec_add(map, param->name, scree_spec_copy(value)) || scree_no_memory(error)) &&
              scree_bind(map, &(scree_binding){table, member}, 1, &arena, NULL, error);
    scree_arena_free(&arena);
    return ok;
}

/* The length of the path of the list that `path` is in, or 0. */
static size_t list_path_length(const char *path)
{
    for (const char *dot = strchr(path, '.'); dot && !scree_path_prefix(path, "sweep"); dot = strchr(dot + 1, '.')) {
        size_t digits = strspn(dot + 1, "0123456789");
        bool layer_name = dot == strchr(path, '.') && scree_path_prefix(path, "layers");
        if (digits && !layer_name && (dot[digits + 1] == '.' || !dot[digits + 1]))
            return (size_t)(dot - path);
    }
    return 0;
}

static bool set_spec(scree_buffer *text, const char *path, const scree_spec *value, scree_error *error)
{
    scree_buffer line = {0};
    document_write_line(value, &line);
    bool ok = (!line.failed || scree_no_memory(error)) && edit_set(text, path, line.data, error);
    scree_buffer_free(&line);
    return ok;
}

/* An item can be edited only in a list that is written as one. */
static bool expand_list(scree_buffer *text, const scree_spec *root, const char *path, scree_error *error)
{
    scree_short_text list = scree_short_printf("%.*s", (int)list_path_length(path), path);
    const scree_spec *given = scree_path_find(root, list.text);
    bool absent = !given || given->kind == SCREE_EMPTY;
    if (!*list.text || (absent ? strcmp(list.text, "outputs") != 0 : given->kind == SCREE_LIST))
        return true;
    scree_spec *items = key_edit_list_items(given ? given->parent : root, scree_path_last(list.text));
    bool ok = (items || scree_no_memory(error)) && set_spec(text, list.text, items, error);
    scree_spec_free(items);
    return ok;
}

static bool remove_in(scree_buffer *text, const char *section, const char *key, scree_error *error)
{
    char *path = scree_new_string("%s.%s", section, key);
    bool ok = path ? edit_remove(text, path, error) : scree_no_memory(error);
    free(path);
    return ok;
}

static bool remove_axes(scree_buffer *text, const scree_spec *root, const char *path, scree_error *error)
{
    const scree_spec *sweep = scree_spec_get(root, "sweep");
    for (size_t i = 0; sweep && sweep->kind == SCREE_MAP && i < sweep->count; i++)
        if (scree_path_prefix(sweep->items[i]->key, path) && !remove_in(text, "sweep", sweep->items[i]->key, error))
            return false;
    return true;
}

/* Of the keys of the op that `section` had, drops those that `op` does not know or whose values it refuses. */
static bool drop_keys(scree_buffer *text, const scree_spec *root, const char *section, scree_role role,
                      const scree_op *op, scree_error *error)
{
    const scree_spec *given = scree_path_find(root, section);
    const scree_op *before = scree_op_chosen(role, given, NULL);
    bool ok = true;
    for (const scree_param *old = before ? before->table.params : NULL; ok && old && old->name; old++) {
        const scree_param *kept = scree_param_find(op->table.params, old->name);
        const scree_spec *value = scree_spec_get(given, old->name);
        if (kept && (!value || op == before || key_edit_check_value(kept, value, NULL)))
            continue;
        char *path = scree_new_string("%s.%s", section, old->name);
        ok = (path || scree_no_memory(error)) && edit_remove(text, path, error) && remove_axes(text, root, path, error);
        free(path);
    }
    return ok;
}

static scree_role role_named_at(const char *path)
{
    const char *last = scree_path_last(path);
    if (scree_same_word(path, "view.kind"))
        return SCREE_VIEW;
    bool of_field = scree_path_prefix(path, "field") || scree_path_prefix(path, "layers");
    return of_field && !list_path_length(path) && scree_same_word(last, "method") ? SCREE_METHOD : SCREE_ROLES;
}

static bool set_op(scree_buffer *text, const scree_spec *root, const char *path, const char *name, scree_error *error)
{
    scree_role role = role_named_at(path);
    const scree_op *op = scree_op_named(role, name, NULL, error);
    char *section = strndup(path, (size_t)(scree_path_last(path) - path - 1));
    bool ok = op && (section || scree_no_memory(error)) && edit_set(text, path, op->name, error) &&
              drop_keys(text, root, section, role, op, error);
    free(section);
    return ok;
}

bool key_edit_set(scree_buffer *text, const char *path, const char *value, scree_error *error)
{
    scree_spec *root = key_edit_parse(text, error);
    bool ok = root && expand_list(text, root, path, error) &&
              (role_named_at(path) == SCREE_ROLES ? edit_set(text, path, value, error)
                                                  : set_op(text, root, path, value, error));
    scree_spec_free(root);
    return ok;
}

/* Without its last item the list of outputs would be the default again, so it is left empty. */
static bool keep_outputs_empty(scree_buffer *text, const char *removed, scree_error *error)
{
    if (!scree_path_prefix(removed, "outputs") || !list_path_length(removed))
        return true;
    scree_spec *root = key_edit_parse(text, error);
    bool ok = root && (scree_spec_get(root, "outputs") || edit_set(text, "outputs", "[]", error));
    scree_spec_free(root);
    return ok;
}

bool key_edit_remove(scree_buffer *text, const char *path, scree_error *error)
{
    scree_role role = role_named_at(path);
    if (role != SCREE_ROLES && !key_edit_set(text, path, scree_op_chosen(role, NULL, NULL)->name, error))
        return false;
    scree_spec *root = key_edit_parse(text, error);
    bool ok = root && expand_list(text, root, path, error) && edit_remove(text, path, error) &&
              remove_axes(text, root, path, error) && keep_outputs_empty(text, path, error);
    scree_spec_free(root);
    return ok;
}

/* Renames the axes inside one item for the other, and the reverse. Their order stays, since it numbers the points. */
static bool swap_axes(scree_buffer *text, scree_spec *sweep, const scree_short_text items[2], scree_error *error)
{
    bool renamed = false;
    for (size_t i = 0; sweep && sweep->kind == SCREE_MAP && i < sweep->count; i++) {
        char **key = &sweep->items[i]->key;
        size_t from = scree_path_prefix(*key, items[0].text) ? 0 : 1,
               length = scree_path_prefix(*key, items[from].text);
        if (!length)
            continue;
        char *moved = scree_new_string("%s%s", items[1 - from].text, *key + length);
        if (!moved)
            return scree_no_memory(error);
        free(*key);
        *key = moved;
        renamed = true;
    }
    return !renamed || (edit_set(text, "sweep", "{}", error) && set_spec(text, "sweep", sweep, error));
}

bool key_edit_swap(scree_buffer *text, const char *list, size_t first, size_t second, scree_error *error)
{
    scree_short_text paths[] = {scree_short_printf("%s.%zu", list, first), scree_short_printf("%s.%zu", list, second)};
    scree_spec *root = key_edit_parse(text, error);
    const scree_spec *given = root ? scree_path_find(root, list) : NULL;
    scree_spec *items = root ? key_edit_list_items(given ? given->parent : root, scree_path_last(list)) : NULL;
    bool ok = root && (items || scree_no_memory(error)) && expand_list(text, root, paths[0].text, error) &&
              set_spec(text, paths[0].text, items->items[second], error) &&
              set_spec(text, paths[1].text, items->items[first], error) &&
              swap_axes(text, scree_spec_get(root, "sweep"), paths, error);
    scree_spec_free(items);
    scree_spec_free(root);
    return ok;
}
