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
    scree_spec *root = yaml_read(scree_buffer_text(text), text->size, "the profile", error);
    if (!root)
        return NULL;
    if (root->kind == SCREE_EMPTY)
        root->kind = SCREE_MAP;
    if (root->kind != SCREE_MAP)
        scree_error_set(error, SCREE_REFUSED, "a profile must be a mapping");
    else if (scree_spec_expand(root, error))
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

/* Binds the value to a table that has only this key, and throws the result away. */
bool key_edit_check_value(const scree_param *param, const scree_spec *value, scree_error *error)
{
    scree_param table[2] = {*param};
    table[0].offset = 0;
    max_align_t member[4]; /* room for a value of any key's type */
    scree_arena arena = {0};
    scree_spec *map = scree_arena_spec(&arena, scree_spec_of(SCREE_MAP));
    bool ok = scree_spec_add(map, param->name, scree_spec_copy(value)) || scree_no_memory(error);
    ok = ok && scree_bind(map, &(scree_binding){table, member}, 1, &arena, NULL, error);
    scree_arena_free(&arena);
    return ok;
}

/* If `path` lies in an item of a list, returns the length of that list's own path: for "field.steps.2.mask", the length
 * of "field.steps". Otherwise returns 0. Numbers in a sweep's axes and in a layer's name are not indices. */
static size_t list_path_length(const char *path)
{
    if (scree_path_prefix(path, "sweep"))
        return 0;
    const char *first_dot = strchr(path, '.');
    for (const char *dot = first_dot; dot; dot = strchr(dot + 1, '.')) {
        size_t digits = strspn(dot + 1, "0123456789");
        bool is_number = digits && (dot[digits + 1] == '.' || dot[digits + 1] == '\0');
        bool is_layer_name = dot == first_dot && scree_path_prefix(path, "layers");
        if (is_number && !is_layer_name)
            return (size_t)(dot - path);
    }
    return 0;
}

static bool set_spec(scree_buffer *text, const char *path, const scree_spec *value, scree_error *error)
{
    scree_buffer line = {0};
    yaml_write_line(value, &line);
    bool ok = (!line.failed || scree_no_memory(error)) && edit_set(text, path, line.data, error);
    scree_buffer_free(&line);
    return ok;
}

/* An item can be edited only if its list is written as a list. If `path` lies in one that is written as its single
 * item, or in the default outputs, this writes that list out in full. */
static bool expand_list(scree_buffer *text, const scree_spec *root, const char *path, scree_error *error)
{
    scree_short_text list = scree_short_printf("%.*s", (int)list_path_length(path), path);
    const scree_spec *given = scree_path_find(root, list.text);
    bool absent = !given || given->kind == SCREE_EMPTY;
    bool default_outputs = absent && strcmp(list.text, "outputs") == 0;
    bool single_item = !absent && given->kind != SCREE_LIST;
    if (!*list.text || !(default_outputs || single_item))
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

/* Removes the sweep's axes for `path` and for anything inside it. */
static bool remove_axes(scree_buffer *text, const scree_spec *root, const char *path, scree_error *error)
{
    const scree_spec *sweep = scree_spec_get(root, "sweep");
    for (size_t i = 0; sweep && sweep->kind == SCREE_MAP && i < sweep->count; i++)
        if (scree_path_prefix(sweep->items[i]->key, path) && !remove_in(text, "sweep", sweep->items[i]->key, error))
            return false;
    return true;
}

/* Removes a key of a section, and its axes in the sweep. */
static bool drop_key(scree_buffer *text, const scree_spec *root, const char *section, const char *key,
                     scree_error *error)
{
    char *path = scree_new_string("%s.%s", section, key);
    if (!path)
        return scree_no_memory(error);
    bool ok = edit_remove(text, path, error) && remove_axes(text, root, path, error);
    free(path);
    return ok;
}

/* `section` is changing to the op `op`. Removes each key of its old op that the new one does not know, or whose value
 * the new one refuses. */
static bool drop_keys(scree_buffer *text, const scree_spec *root, const char *section, scree_role role,
                      const scree_op *op, scree_error *error)
{
    const scree_spec *given = scree_path_find(root, section);
    const scree_op *old_op = scree_op_chosen(role, given, NULL);
    for (const scree_param *old = old_op ? old_op->table.params : NULL; old && old->name; old++) {
        const scree_param *namesake = scree_param_find(op->table.params, old->name);
        const scree_spec *value = scree_spec_get(given, old->name);
        bool keep = namesake && (!value || op == old_op || key_edit_check_value(namesake, value, NULL));
        if (!keep && !drop_key(text, root, section, old->name, error))
            return false;
    }
    return true;
}

/* The role of the op that the key at `path` names, or SCREE_ROLES if that key is neither a method nor a view's kind. */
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
    if (!op)
        return false;
    char *section = strndup(path, (size_t)(scree_path_last(path) - path - 1));
    if (!section)
        return scree_no_memory(error);
    bool ok = edit_set(text, path, op->name, error) && drop_keys(text, root, section, role, op, error);
    free(section);
    return ok;
}

bool key_edit_set(scree_buffer *text, const char *path, const char *value, scree_error *error)
{
    scree_spec *root = key_edit_parse(text, error);
    bool ok = root && expand_list(text, root, path, error);
    if (ok && role_named_at(path) == SCREE_ROLES)
        ok = edit_set(text, path, value, error);
    else if (ok)
        ok = set_op(text, root, path, value, error);
    scree_spec_free(root);
    return ok;
}

/* Removing the last output removes the key `outputs`, which would bring back the default outputs. So the key is set to
 * an empty list instead. */
static bool keep_outputs_empty(scree_buffer *text, const char *removed, scree_error *error)
{
    if (!scree_path_prefix(removed, "outputs") || !list_path_length(removed))
        return true;
    scree_spec *root = key_edit_parse(text, error);
    bool ok = root && (scree_spec_get(root, "outputs") || edit_set(text, "outputs", "[]", error));
    scree_spec_free(root);
    return ok;
}

/* A method or view is first set to the default one, so that keys which the default cannot take are removed too. */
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

/* Renames the sweep's axes that lie in either item to lie in the other. The axes keep their order, since that decides
 * how the points are numbered. */
static bool swap_axes(scree_buffer *text, scree_spec *sweep, const scree_short_text items[2], scree_error *error)
{
    bool renamed = false;
    for (size_t i = 0; sweep && sweep->kind == SCREE_MAP && i < sweep->count; i++) {
        scree_spec *axis = sweep->items[i];
        bool in_first = scree_path_prefix(axis->key, items[0].text) > 0;
        const char *from = in_first ? items[0].text : items[1].text;
        const char *to = in_first ? items[1].text : items[0].text;
        size_t length = scree_path_prefix(axis->key, from);
        if (!length)
            continue;
        char *key = scree_new_string("%s%s", to, axis->key + length);
        if (!key)
            return scree_no_memory(error);
        free(axis->key);
        axis->key = key;
        renamed = true;
    }
    if (!renamed)
        return true;
    return edit_set(text, "sweep", "{}", error) && set_spec(text, "sweep", sweep, error);
}

bool key_edit_swap(scree_buffer *text, const char *list, size_t first, size_t second, scree_error *error)
{
    scree_short_text paths[] = {scree_short_printf("%s.%zu", list, first), scree_short_printf("%s.%zu", list, second)};
    scree_spec *root = key_edit_parse(text, error);
    if (!root)
        return false;
    const scree_spec *given = scree_path_find(root, list);
    scree_spec *items = key_edit_list_items(given ? given->parent : root, scree_path_last(list));
    bool ok = items || scree_no_memory(error);
    ok = ok && expand_list(text, root, paths[0].text, error);
    ok = ok && set_spec(text, paths[0].text, items->items[second], error);
    ok = ok && set_spec(text, paths[1].text, items->items[first], error);
    ok = ok && swap_axes(text, scree_spec_get(root, "sweep"), paths, error);
    scree_spec_free(items);
    scree_spec_free(root);
    return ok;
}
