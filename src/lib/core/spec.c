#include "core/spec.h"

#include "core/words.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_QUOTE = 400, /* characters of a file name or argument that an error quotes */
    LONGEST_LOCATION = sizeof((scree_error *)NULL)->message / 2,
};

scree_spec *scree_spec_of(scree_spec_kind kind)
{
    scree_spec *spec = calloc(1, sizeof *spec);
    if (spec)
        spec->kind = kind;
    return spec;
}

scree_spec *scree_spec_new(scree_error *error)
{
    scree_spec *spec = scree_spec_of(SCREE_MAP);
    if (!spec)
        scree_no_memory(error);
    return spec;
}

static void release_value(scree_spec *spec)
{
    for (size_t i = 0; i < spec->count; i++)
        scree_spec_free(spec->items[i]);
    free(spec->items);
    free(spec->text);
    free(spec->written_in);
}

void scree_spec_free(scree_spec *spec)
{
    if (!spec)
        return;
    release_value(spec);
    free(spec->key);
    free(spec);
}

static void release_spec(void *spec)
{
    scree_spec_free(spec);
}

scree_spec *scree_arena_spec(scree_arena *arena, scree_spec *spec)
{
    return scree_arena_own(arena, spec, release_spec);
}

/* Frees a spec that could not be completed, and returns NULL. */
static scree_spec *discard(scree_spec *spec)
{
    scree_spec_free(spec);
    return NULL;
}

static scree_spec *scalar_of(const char *text, size_t length)
{
    scree_spec *spec = scree_spec_of(SCREE_SCALAR);
    if (!spec)
        return NULL;
    spec->text = strndup(text, length);
    return spec->text ? spec : discard(spec);
}

scree_spec *scree_spec_scalar(const char *text)
{
    return scalar_of(text, strlen(text));
}

scree_spec *scree_spec_parse(const char *text)
{
    size_t length = strlen(text);
    if (length < 2 || text[0] != '[' || text[length - 1] != ']')
        return scalar_of(text, length);

    scree_spec *list = scree_spec_of(SCREE_LIST);
    const char *end = text + length - 1;
    text++;
    text += strspn(text, " ");
    while (text < end) {
        size_t span = (size_t)scree_min((int64_t)strcspn(text, ","), end - text), used = span;
        while (used && text[used - 1] == ' ')
            used--;
        if (!scree_spec_add(list, NULL, scalar_of(text, used)))
            return discard(list);
        text += span + 1;
        text += strspn(text, " ");
    }
    return list;
}

/* The file or argument that `spec` came from, or NULL. */
static const char *file_or_argument_of(const scree_spec *spec)
{
    while (spec && !spec->written_in)
        spec = spec->parent;
    return spec ? spec->written_in : NULL;
}

static scree_spec *copy_written_in(const scree_spec *spec, const char *written_in)
{
    scree_spec *copy = spec->text ? scree_spec_scalar(spec->text) : scree_spec_of(spec->kind);
    if (!copy)
        return NULL;
    copy->key_place = spec->key_place;
    copy->place = spec->place;
    copy->param = spec->param;
    copy->preset = spec->preset;
    copy->written_in = written_in ? strdup(written_in) : NULL;
    if (written_in && !copy->written_in)
        return discard(copy);
    for (size_t i = 0; i < spec->count; i++) {
        const scree_spec *item = spec->items[i];
        if (!scree_spec_add(copy, item->key, copy_written_in(item, item->written_in)))
            return discard(copy);
    }
    return copy;
}

scree_spec *scree_spec_copy(const scree_spec *spec)
{
    return spec ? copy_written_in(spec, file_or_argument_of(spec)) : NULL;
}

scree_spec *scree_spec_add(scree_spec *parent, const char *key, scree_spec *item)
{
    if (!parent || !item || !scree_array_grow(&parent->items, parent->count, sizeof(scree_spec *)))
        return discard(item);
    if (key) {
        item->key = strdup(key);
        if (!item->key)
            return discard(item);
    }
    item->parent = parent;
    parent->items[parent->count++] = item;
    return item;
}

void scree_spec_replace_value(scree_spec *spec, scree_spec *value)
{
    release_value(spec);
    free(value->key);
    value->key = spec->key;
    value->parent = spec->parent;
    *spec = *value;
    for (size_t i = 0; i < spec->count; i++)
        spec->items[i]->parent = spec;
    free(value);
}

void scree_spec_remove(scree_spec *item)
{
    if (!item)
        return;
    scree_spec *parent = item->parent;
    size_t kept = 0;
    for (size_t i = 0; i < parent->count; i++)
        if (parent->items[i] != item)
            parent->items[kept++] = parent->items[i];
    parent->count = kept;
    scree_spec_free(item);
}

scree_spec *scree_spec_get(const scree_spec *map, const char *key)
{
    for (size_t i = 0; map && map->kind == SCREE_MAP && i < map->count; i++)
        if (scree_same_word(map->items[i]->key, key))
            return map->items[i];
    return NULL;
}

const char *scree_spec_text(const scree_spec *spec, const char *otherwise)
{
    return spec && spec->kind == SCREE_SCALAR ? spec->text : otherwise;
}

const scree_spec *scree_spec_key(const scree_spec *map, const char *key)
{
    const scree_spec *value = scree_spec_get(map, key);
    return value ? value : map;
}

bool scree_spec_is_step(const scree_spec *spec)
{
    const scree_spec *list = spec ? spec->parent : NULL;
    return list && list->kind == SCREE_LIST && list->key && scree_word_find("steps outputs", list->key) >= 0;
}

void scree_path_of(const scree_spec *spec, scree_buffer *path)
{
    const scree_spec *parent = spec->parent;
    if (!parent)
        return;
    scree_path_of(parent, path);
    if (scree_spec_is_step(parent))
        return;
    if (parent->parent)
        scree_buffer_puts(path, ".");
    if (spec->key) {
        scree_buffer_puts(path, spec->key);
        return;
    }
    size_t index = 0;
    while (parent->items[index] != spec)
        index++;
    scree_buffer_printf(path, "%zu", index);
}

static scree_text_position position_of(const scree_spec *spec, bool key)
{
    if (!spec)
        return (scree_text_position){0};
    return key && spec->key_place.line ? spec->key_place : spec->place;
}

void scree_spec_set_error(const scree_spec *spec, bool key, scree_error *error, const char *format, ...)
{
    scree_buffer text = {0};
    const char *written_in = file_or_argument_of(spec);
    const scree_text_position place = position_of(spec, key);
    if (written_in && place.line)
        scree_buffer_printf(&text, "%.*s:%d:%d", LONGEST_QUOTE, written_in, place.line, place.column);
    else if (written_in)
        scree_buffer_printf(&text, "%.*s", LONGEST_QUOTE, written_in);
    else if (spec)
        scree_path_of(spec, &text);
    if (text.size)
        scree_buffer_puts(&text, ": ");
    int cause = text.failed ? 0 : (int)scree_min((int64_t)text.size, LONGEST_LOCATION);

    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    scree_error_set(error, SCREE_REFUSED, "%s", scree_buffer_text(&text));
    if (error) {
        error->line = place.line;
        error->cause = cause;
    }
    scree_buffer_free(&text);
}

void scree_spec_unknown(const scree_spec *spec, const char *what, const char *typed, const char *words,
                        scree_error *error)
{
    scree_buffer text = {0};
    scree_word_unknown(&text, what, typed, words);
    scree_spec_set_error(spec, strcmp(what, "key") == 0, error, "%s", scree_buffer_text(&text));
    scree_buffer_free(&text);
}
