/* An edit is made to the profile's tree first. The text is then brought to that tree one splice at a time, each at the
 * deepest place that the text spells out. So a value that came by an alias or a merge gets text of its own. */

#include "profile/edit.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "graph/plan.h"
#include "profile/text_encoding.h"
#include "profile/yaml_document.h"
#include "profile/yaml_splice.h"

#include <string.h>

enum { MAX_SPLICES = 1000 };

static const char ERROR_PREFIX[] = "the profile";

/* A key with no value is the same as none. */
static bool specs_equal(const scree_spec *a, const scree_spec *b)
{
    if (!a || !b)
        return (!a || a->kind == SCREE_EMPTY) && (!b || b->kind == SCREE_EMPTY);
    if (a->kind != b->kind || (a->text && strcmp(a->text, b->text) != 0) ||
        (a->kind == SCREE_LIST && a->count != b->count))
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (!specs_equal(a->items[i], a->kind == SCREE_MAP ? scree_spec_get(b, a->items[i]->key) : b->items[i]))
            return false;
    for (size_t i = 0; b->kind == SCREE_MAP && i < b->count; i++)
        if (!scree_spec_get(a, b->items[i]->key))
            return false;
    return true;
}

static const yaml_outline *find_written_key(const yaml_outline *map, const char *key)
{
    const yaml_outline *item = map->first;
    while (item && !(item->key && scree_same_word(item->key, key)))
        item = item->next;
    return item;
}

static void splice_towards(scree_buffer *text, const yaml_outline *node, const scree_spec *old,
                           const scree_spec *wanted);

/* Keys are added before any is removed, so that the mapping is never empty on the way. */
static void splice_map_towards(scree_buffer *text, const yaml_outline *map, const scree_spec *old,
                               const scree_spec *wanted)
{
    for (size_t i = 0; i < wanted->count; i++) {
        const scree_spec *item = wanted->items[i], *old_item = scree_spec_get(old, item->key);
        const yaml_outline *node = find_written_key(map, item->key);
        if (old_item && specs_equal(old_item, item))
            continue;
        node ? splice_towards(text, node, old_item, item) : yaml_splice_append(text, map, item);
        return;
    }
    for (size_t i = 0; i < old->count; i++) {
        char *key = old->items[i]->key;
        const yaml_outline *node = find_written_key(map, key);
        if (scree_spec_get(wanted, key) || old->items[i]->kind == SCREE_EMPTY)
            continue;
        node ? yaml_splice_remove(text, node)
             : yaml_splice_append(text, map, &(scree_spec){.key = key}); /* hides a merged one */
        return;
    }
}

static void splice_list_towards(scree_buffer *text, const yaml_outline *list, const scree_spec *old,
                                const scree_spec *wanted)
{
    const yaml_outline *node = list->first;
    size_t i = 0;
    for (; node && i < wanted->count && specs_equal(old->items[i], wanted->items[i]); i++)
        node = node->next;
    if (!node)
        yaml_splice_append(text, list, wanted->items[i]);
    else if (old->count > wanted->count)
        yaml_splice_remove(text, node);
    else
        splice_towards(text, node, old->items[i], wanted->items[i]);
}

/* Makes one splice towards `wanted`, which differs from `old`. */
static void splice_towards(scree_buffer *text, const yaml_outline *node, const scree_spec *old,
                           const scree_spec *wanted)
{
    if (node->kind == SCREE_EMPTY)
        yaml_splice_begin(text, wanted);
    else if (node->kind != wanted->kind || !node->first || (wanted->count == 0 && node->parent))
        yaml_splice_replace(text, node, wanted);
    else
        (node->kind == SCREE_MAP ? splice_map_towards : splice_list_towards)(text, node, old, wanted);
}

static scree_spec *parse_profile(const scree_buffer *text, scree_error *error)
{
    scree_spec *spec = document_read(scree_buffer_text(text), text->size, ERROR_PREFIX, error);
    if (spec && spec->kind == SCREE_EMPTY)
        spec->kind = SCREE_MAP;
    if (!spec || ((spec->kind == SCREE_MAP || scree_spec_refuse(spec, error, "it is not a mapping")) &&
                  scree_spec_expand(spec, error)))
        return spec;
    scree_spec_free(spec);
    return NULL;
}

static bool splice_until_equal(scree_buffer *text, const scree_spec *wanted, scree_error *error)
{
    for (int splices = 0; splices < MAX_SPLICES; splices++) {
        scree_arena arena = {0};
        const scree_spec *old = scree_arena_spec(&arena, parse_profile(text, error));
        bool read = old != NULL, arrived = read && specs_equal(old, wanted);
        const yaml_outline *root = read && !arrived ? yaml_outline_read(text, &arena) : NULL;
        if (root)
            splice_towards(text, root, old, wanted);
        scree_arena_free(&arena);
        if (!root || text->failed)
            return arrived || (read && scree_no_memory(error));
    }
    return scree_refuse(error, "this cannot be changed in place; change it in an editor");
}

/* Takes `wanted`, which is NULL after a failure. */
static bool rewrite(scree_buffer *bytes, scree_spec *wanted, scree_error *error)
{
    scree_buffer text = {0}, result = {0};
    text_encoding e = text_encoding_decode(scree_buffer_text(bytes), bytes->size, &text);
    bool done = wanted && splice_until_equal(&text, wanted, error);
    text_encoding_encode(e, &text, &result);
    done = done && (!result.failed || scree_no_memory(error));
    scree_buffer_free(done ? bytes : &result);
    if (done)
        *bytes = result;
    scree_buffer_free(&text);
    scree_spec_free(wanted);
    return done;
}

static const char *swept_key(const char *path)
{
    size_t length = scree_path_prefix(path, "sweep");
    return length && path[length] ? path + length + 1 : NULL;
}

static scree_spec *find_item(const scree_spec *root, const char *path)
{
    scree_spec *axis = swept_key(path) ? scree_spec_get(scree_spec_get(root, "sweep"), swept_key(path)) : NULL;
    return axis ? axis : scree_path_find(root, path);
}

/* Takes the value. */
static bool put_item(scree_spec *root, const char *path, scree_spec *value, scree_error *error)
{
    if (!swept_key(path))
        return scree_path_put(root, path, value, error);
    scree_spec *axis = find_item(root, path), *axes = scree_spec_get(root, "sweep");
    if (axis) {
        scree_spec_become(axis, value);
        return true;
    }
    if (!axes || axes->kind != SCREE_MAP)
        axes = scree_path_put(root, "sweep", scree_spec_of(SCREE_MAP), error) ? scree_spec_get(root, "sweep") : NULL;
    return scree_spec_add(axes, swept_key(path), value) || scree_no_memory(error);
}

bool edit_set(scree_buffer *text, const char *path, const char *value, scree_error *error)
{
    scree_spec *wanted = parse_profile(text, error), *item = wanted ? document_value(value, path, error) : NULL;
    if (item && put_item(wanted, path, item, error) && scree_spec_expand(wanted, error))
        return rewrite(text, wanted, error);
    scree_spec_free(wanted);
    return false;
}

/* A layer, a list's item and a step's keys mean something even when they are empty; so does a list of no outputs, and a
 * comparison with no keys. */
static bool may_be_empty(const scree_spec *spec)
{
    const scree_spec *parent = spec->parent;
    if (!parent || !spec->key)
        return true;
    if (!parent->parent)
        return scree_word_find("outputs compare", spec->key) >= 0;
    return scree_word_find("layers steps outputs", parent->key           ? parent->key
                                                   : parent->parent->key ? parent->parent->key
                                                                         : "") >= 0;
}

bool edit_remove(scree_buffer *text, const char *path, scree_error *error)
{
    scree_spec *wanted = parse_profile(text, error), *item = wanted ? find_item(wanted, path) : NULL;
    while (item && item->parent->count == 1 && !may_be_empty(item->parent))
        item = item->parent;
    scree_spec_remove(item);
    return rewrite(text, wanted, error);
}
