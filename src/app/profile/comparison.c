#include "profile/comparison.h"

#include "core/words.h"
#include "graph/keys.h"
#include "profile/yaml_document.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LABEL_LENGTH = 200 };

static const char DEFAULT_METHODS[] =
    "[{label: superposition cubic, method: superposition, interpolation: cubic},"
    " {label: superposition rotated, method: superposition, interpolation: cubic,"
    "  rotation: random},"
    " {label: superposition linear aligned, method: superposition, interpolation: linear,"
    "  offset: aligned, rotation: none},"
    " subdivision, triangle, centroid, diamond-square, spectral, exact]";

const scree_param comparison_keys[] = {
    {SCREE_PARAM(comparison, methods),
     .help = "a list: each item is a method's name, or a mapping of field keys with an optional label"},
    {SCREE_PARAM(comparison, seeds), .initial = "8", .min = 1, .max = 10000,
     .help = "how many seeds each method gets, counted from the profile's"},
    {0},
};

static const scree_param label_key[] = {{"label"}, {0}};

/* Turns an item of `methods` into a map of field keys. An item that names no method gets that of the profile's `field`.
 * Returns NULL when out of memory. */
static scree_spec *new_entry(const scree_spec *item, const scree_spec *field)
{
    bool is_name = item->kind == SCREE_SCALAR;
    scree_spec *entry = is_name ? scree_spec_of(SCREE_MAP) : scree_spec_copy(item);
    if (scree_spec_get(entry, "method"))
        return entry;
    const scree_spec *given = is_name ? item : scree_spec_get(field, "method");
    scree_spec *method = given ? scree_spec_copy(given) : scree_spec_scalar(scree_method_key->initial);
    if (scree_spec_add(entry, "method", method))
        return entry;
    scree_spec_free(entry);
    return NULL;
}

static bool check_entry(const scree_spec *entry, scree_error *error)
{
    const scree_op *op = scree_op_chosen(SCREE_METHOD, entry, error);
    const scree_spec *label = scree_spec_get(entry, "label"), *seed = scree_spec_get(entry, "seed");
    if (!op)
        return false;
    if (label && (!label->text || strlen(label->text) > MAX_LABEL_LENGTH))
        return scree_spec_refuse(label, error, "a label is a line of up to %d characters", MAX_LABEL_LENGTH);
    if (seed)
        return scree_spec_refuse(seed, error, "a comparison's methods share their seeds; set the profile's `seed`");
    const scree_binding tables[] = {{label_key}, {scree_method_key}, {op->table.params}, {scree_field_keys}};
    return scree_check_keys(entry, tables, SCREE_COUNT(tables), error);
}

/* Appends the method and the other keys, as in "superposition, hurst 0.5". A path is shortened to its file name. */
static void append_default_label(const scree_spec *entry, scree_buffer *text)
{
    scree_buffer_puts(text, scree_spec_text(scree_spec_get(entry, "method"), ""));
    for (size_t i = 0; i < entry->count; i++) {
        const scree_spec *item = entry->items[i];
        if (scree_same_word(item->key, "method"))
            continue;
        scree_buffer_printf(text, ", %s ", item->key);
        if (item->text)
            scree_buffer_puts(text, *item->text == '/' ? basename(item->text) : item->text);
        else
            yaml_write_line(item, text);
    }
}

/* Moves the entry's label to c->labels, or makes one up. A label that is already taken gets the entry's number added.
 */
static bool add_label(comparison *c, scree_spec *entry)
{
    scree_buffer text = {0};
    scree_spec *given = scree_spec_get(entry, "label");
    scree_buffer_puts(&text, scree_spec_text(given, ""));
    scree_spec_remove(given);
    if (text.size == 0)
        append_default_label(entry, &text);
    for (size_t i = 0; i < c->labels->count; i++)
        if (strcmp(c->labels->items[i]->text, scree_buffer_text(&text)) == 0)
            scree_buffer_printf(&text, " (%zu)", c->labels->count + 1);
    bool added = !text.failed && scree_spec_add(c->labels, NULL, scree_spec_scalar(scree_buffer_text(&text)));
    scree_buffer_free(&text);
    return added;
}

static bool add_entries(comparison *c, const scree_spec *field, scree_error *error)
{
    const scree_spec *list = c->methods;
    if (list->kind != SCREE_LIST || list->count < 1 || list->count > COMPARISON_MAX_METHODS)
        return scree_spec_refuse(list, error, "methods must be a list of 1 to %d, as in [superposition, subdivision]",
                                 COMPARISON_MAX_METHODS);
    for (size_t i = 0; i < list->count; i++) {
        const scree_spec *item = list->items[i];
        if (item->kind != SCREE_SCALAR && item->kind != SCREE_MAP)
            return scree_spec_refuse(item, error, "each of the methods is a name, or a mapping of field keys");
        scree_spec *entry = scree_spec_add(c->entries, NULL, new_entry(item, field));
        if (entry && !check_entry(entry, error))
            return false;
        if (!entry || !add_label(c, entry))
            return scree_no_memory(error);
    }
    return true;
}

/* The field's seed, or else the profile's, or else 1. An invalid seed is ignored here, because the plan reports it
 * later. */
static int64_t first_seed(const scree_spec *profile)
{
    uint64_t bits = 1;
    scree_parse_bits(scree_spec_text(scree_spec_get(profile, "seed"), ""), &bits);
    scree_parse_bits(scree_spec_text(scree_spec_get(scree_spec_get(profile, "field"), "seed"), ""), &bits);
    return (int64_t)bits;
}

bool comparison_read(comparison *c, const scree_spec *profile, scree_arena *arena, scree_error *error)
{
    *c = (comparison){0};
    const scree_spec *given = scree_spec_get(profile, "compare"), *swept = scree_spec_get(profile, "sweep");
    if (!given)
        return true;
    if (swept && swept->count)
        return scree_spec_refuse(swept, error,
                                 "a comparison sweeps its own methods and seeds; list other values in compare.methods");
    if (!scree_bind(given, &(scree_binding){comparison_keys, c}, 1, arena, NULL, error))
        return false;
    if (!c->methods)
        c->methods = scree_arena_spec(arena, yaml_read_value(DEFAULT_METHODS, "compare.methods", error));
    c->first_seed = first_seed(profile);
    c->entries = scree_arena_spec(arena, scree_spec_of(SCREE_LIST));
    c->labels = scree_arena_spec(arena, scree_spec_of(SCREE_LIST));
    if (!c->methods || !c->entries || !c->labels)
        return scree_no_memory(error);
    return add_entries(c, scree_spec_get(profile, "field"), error);
}

static bool method_has_key(const scree_spec *field, const char *key)
{
    const scree_op *op = scree_op_chosen(SCREE_METHOD, field, NULL);
    return op && scree_param_find(op->table.params, key);
}

/* Removes from `field` the keys that another method of the comparison accepts but `entry`'s does not. A key that no
 * method accepts is kept, so that the plan reports it. */
static void drop_other_methods_keys(const comparison *c, const scree_spec *entry, scree_spec *field)
{
    for (size_t i = field->count; i-- > 0;) {
        const char *key = field->items[i]->key;
        bool known = method_has_key(field, key);
        for (size_t k = 0; k < c->entries->count; k++)
            known |= method_has_key(c->entries->items[k], key);
        if (known && !method_has_key(entry, key))
            scree_spec_remove(field->items[i]);
    }
}

static bool add_default(scree_spec *profile, const char *key, const char *value)
{
    return scree_spec_get(profile, key) || scree_spec_add(profile, key, scree_spec_parse(value));
}

bool comparison_apply(const comparison *c, int64_t index, scree_spec *profile, scree_error *error)
{
    scree_spec *field = scree_spec_get(profile, "field");
    if (!field)
        field = scree_spec_add(profile, "field", scree_spec_of(SCREE_MAP));
    if (!field || !add_default(profile, "outputs", "[]") || !add_default(profile, "frame", "0"))
        return scree_no_memory(error);
    if (field->kind == SCREE_LIST) /* the plan reports this error */
        return true;
    field->kind = SCREE_MAP;
    const scree_spec *entry = index < 0 ? field : c->entries->items[index];
    drop_other_methods_keys(c, entry, field);
    if (index < 0)
        return true;
    scree_spec_remove(scree_spec_get(field, "seed"));
    for (size_t i = 0; i < entry->count; i++) {
        scree_spec_remove(scree_spec_get(field, entry->items[i]->key));
        if (!scree_spec_add(field, entry->items[i]->key, scree_spec_copy(entry->items[i])))
            return scree_no_memory(error);
    }
    return true;
}

scree_spec *comparison_resolved(const comparison *c)
{
    scree_spec *spelled = scree_spec_of(SCREE_MAP);
    if (scree_spec_add(spelled, "methods", scree_spec_copy(c->methods)) &&
        scree_spec_add(spelled, "seeds", scree_spec_scalar(scree_real_text((double)c->seeds).text)))
        return spelled;
    scree_spec_free(spelled);
    return NULL;
}
