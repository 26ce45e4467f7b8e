/* An edit is first made to the parsed tree. The text is then changed one splice at a time until it parses to that tree.
 * Each splice is made at the deepest node that is written out in the text, so a value that came from an alias or a
 * merge key gets text of its own. */

#include "profile/edit.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "graph/plan.h"
#include "profile/text_encoding.h"
#include "profile/yaml_document.h"
#include "profile/yaml_splice.h"

#include <string.h>

enum { MAX_SPLICES = 1000 };

/* Stands in for a file name in error messages. */
static const char ERROR_PREFIX[] = "the profile";

/* A key with no value counts as a missing key. */
static bool is_absent(const scree_spec *spec)
{
    return !spec || spec->kind == SCREE_EMPTY;
}

/* Compares two trees, ignoring the order of keys. */
static bool specs_equal(const scree_spec *a, const scree_spec *b)
{
    if (is_absent(a) || is_absent(b))
        return is_absent(a) && is_absent(b);
    if (a->kind != b->kind || (a->text && strcmp(a->text, b->text) != 0))
        return false;
    if (a->kind == SCREE_LIST && a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++) {
        const scree_spec *other = a->kind == SCREE_MAP ? scree_spec_get(b, a->items[i]->key) : b->items[i];
        if (!specs_equal(a->items[i], other))
            return false;
    }
    for (size_t i = 0; b->kind == SCREE_MAP && i < b->count; i++)
        if (!scree_spec_get(a, b->items[i]->key))
            return false;
    return true;
}

/* Returns NULL if the text of the map does not have the key, even if a merge key supplies it. */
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
        if (node)
            splice_towards(text, node, old_item, item);
        else
            yaml_splice_append(text, map, item);
        return;
    }
    for (size_t i = 0; i < old->count; i++) {
        char *key = old->items[i]->key;
        const yaml_outline *node = find_written_key(map, key);
        if (scree_spec_get(wanted, key) || old->items[i]->kind == SCREE_EMPTY)
            continue;
        if (node)
            yaml_splice_remove(text, node);
        else /* The key comes from a merge, so override it with null. */
            yaml_splice_append(text, map, &(scree_spec){.key = key});
        return;
    }
}

/* Changes the first item that differs. */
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

/* Makes one splice towards `wanted`, which differs from `old`. That is NULL if the key has no value. */
static void splice_towards(scree_buffer *text, const yaml_outline *node, const scree_spec *old,
                           const scree_spec *wanted)
{
    if (node->kind == SCREE_EMPTY)
        yaml_splice_begin(text, wanted);
    else if (!old || node->kind != wanted->kind || !node->first || (wanted->count == 0 && node->parent))
        yaml_splice_replace(text, node, wanted);
    else if (node->kind == SCREE_MAP)
        splice_map_towards(text, node, old, wanted);
    else
        splice_list_towards(text, node, old, wanted);
}

/* Parses the text and expands its short forms. The caller frees the result. */
static scree_spec *parse_profile(const scree_buffer *text, scree_error *error)
{
    scree_spec *spec = yaml_read(scree_buffer_text(text), text->size, ERROR_PREFIX, error);
    if (!spec)
        return NULL;
    if (spec->kind == SCREE_EMPTY)
        spec->kind = SCREE_MAP;
    if (spec->kind != SCREE_MAP)
        scree_spec_refuse(spec, error, "it is not a mapping");
    else if (scree_spec_expand(spec, error))
        return spec;
    scree_spec_free(spec);
    return NULL;
}

static bool splice_once(scree_buffer *text, const scree_spec *old, const scree_spec *wanted, scree_error *error)
{
    scree_arena arena = {0};
    const yaml_outline *root = yaml_outline_read(text, &arena);
    if (root)
        splice_towards(text, root, old, wanted);
    bool spliced = root && !text->failed;
    scree_arena_free(&arena);
    return spliced || scree_no_memory(error);
}

static bool splice_until_equal(scree_buffer *text, const scree_spec *wanted, scree_error *error)
{
    for (int splices = 0; splices < MAX_SPLICES; splices++) {
        scree_spec *old = parse_profile(text, error);
        if (!old)
            return false;
        bool equal = specs_equal(old, wanted);
        bool spliced = !equal && splice_once(text, old, wanted, error);
        scree_spec_free(old);
        if (!spliced)
            return equal;
    }
    return scree_refuse(error, "this cannot be changed in place; change it in an editor");
}

/* Changes a file's bytes so that they parse to `wanted`, keeping their encoding. Frees `wanted`. If that is NULL, an
 * error has already been set and this fails too. */
static bool rewrite(scree_buffer *bytes, scree_spec *wanted, scree_error *error)
{
    scree_buffer text = {0}, result = {0};
    text_encoding e = text_encoding_decode(scree_buffer_text(bytes), bytes->size, &text);
    bool done = wanted && splice_until_equal(&text, wanted, error);
    text_encoding_encode(e, &text, &result);
    done = done && (!result.failed || scree_no_memory(error));
    if (done) {
        scree_buffer_free(bytes);
        *bytes = result;
    } else {
        scree_buffer_free(&result);
    }
    scree_buffer_free(&text);
    scree_spec_free(wanted);
    return done;
}

/* The part of the path after "sweep.", or NULL if it does not start so. */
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

/* Takes ownership of `value`. */
static bool put_item(scree_spec *root, const char *path, scree_spec *value, scree_error *error)
{
    if (!swept_key(path))
        return scree_path_put(root, path, value, error);
    scree_spec *axis = find_item(root, path), *axes = scree_spec_get(root, "sweep");
    if (axis) {
        scree_spec_replace_value(axis, value);
        return true;
    }
    if (!axes || axes->kind != SCREE_MAP)
        axes = scree_path_put(root, "sweep", scree_spec_of(SCREE_MAP), error) ? scree_spec_get(root, "sweep") : NULL;
    return scree_spec_add(axes, swept_key(path), value) || scree_no_memory(error);
}

bool edit_set(scree_buffer *text, const char *path, const char *value, scree_error *error)
{
    scree_spec *wanted = parse_profile(text, error);
    scree_spec *item = wanted ? yaml_read_value(value, path, error) : NULL;
    if (item && put_item(wanted, path, item, error) && scree_spec_expand(wanted, error))
        return rewrite(text, wanted, error);
    scree_spec_free(wanted);
    return false;
}

/* Whether a collection means something even when it is empty. That is so for a layer, a list item, the keys of a step
 * or an output, the list of outputs, and `compare`. */
static bool may_be_empty(const scree_spec *spec)
{
    const scree_spec *parent = spec->parent;
    if (!parent || !spec->key)
        return true;
    if (!parent->parent)
        return scree_word_find("outputs compare", spec->key) >= 0;
    const char *section = parent->key ? parent->key : parent->parent->key;
    return section && scree_word_find("layers steps outputs", section) >= 0;
}

bool edit_remove(scree_buffer *text, const char *path, scree_error *error)
{
    scree_spec *wanted = parse_profile(text, error);
    scree_spec *item = wanted ? find_item(wanted, path) : NULL;
    while (item && item->parent->count == 1 && !may_be_empty(item->parent))
        item = item->parent;
    scree_spec_remove(item);
    return rewrite(text, wanted, error);
}
