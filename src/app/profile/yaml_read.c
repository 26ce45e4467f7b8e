/* Parses YAML into a spec. libyaml's own loader has no limits, and aliases can multiply a small file into a huge tree.
 * So the tree is built here from the parser's events, and its size is checked as it grows. */

#include "profile/yaml_document.h"

#include "core/words.h"
#include "profile/text_encoding.h"
#include "profile/yaml_repair.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

enum { MAX_EXPANDED_TEXT = 8 * YAML_MAX_BYTES }; /* bytes of text once aliases are expanded */

typedef struct {
    int64_t nodes;
    int64_t text; /* bytes */
    int depth;
} tree_size;

typedef struct {
    const scree_spec *spec; /* NULL while the anchored node is still being read */
    char name[];
} anchor;

typedef struct {
    yaml_parser_t parser;
    yaml_event_t event;
    const char *text, *written_in;
    bool has_lines; /* false for a value from the command line */
    tree_size total;
    void *anchors;        /* a tsearch tree */
    scree_spec *detached; /* owns the keys and merged maps, which are not in the tree but may be anchored */
    scree_error *error;
} reader;

static scree_text_position place_of(const reader *r, yaml_mark_t mark)
{
    return r->has_lines ? (scree_text_position){(int)mark.line + 1, (int)mark.column + 1} : (scree_text_position){0};
}

/* Reports an error at a position in the text, by blaming a temporary spec that has that position. */
#define refuse_at(r, at, ...) \
    scree_spec_refuse((&(scree_spec){.written_in = (r)->detached->written_in, .place = (at)}), (r)->error, __VA_ARGS__)
#define refuse_here(r, ...) refuse_at(r, place_of(r, (r)->event.start_mark), __VA_ARGS__)

/* A hint to add to one of libyaml's messages, or "". */
static const char *advice_on(const char *problem)
{
    if (strstr(problem, "mapping values are not allowed"))
        return "; line the key up with those beside it, or put quotes around a value that holds \": \"";
    if (strstr(problem, "expected key") || strstr(problem, "expected '-'"))
        return "; line it up with those beside it";
    if (strstr(problem, "expected ':'"))
        return "; write `key: value`, with a space after the colon";
    if (strstr(problem, "cannot start any token"))
        return "; put the value in quotes";
    return "";
}

/* The line and column of a byte offset, counted from 0. Columns count characters. */
static yaml_mark_t mark_at_offset(const char *text, size_t offset)
{
    yaml_mark_t mark = {0};
    for (size_t i = 0; i < offset; i++) {
        if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n')) {
            mark.line++;
            mark.column = 0;
        } else if (!utf8_is_trailing(text[i])) {
            mark.column++;
        }
    }
    return mark;
}

static bool refuse_syntax(reader *r)
{
    const yaml_parser_t *p = &r->parser;
    if (p->error == YAML_MEMORY_ERROR)
        return scree_no_memory(r->error);
    /* For an invalid character, libyaml gives only an offset. */
    yaml_mark_t mark = p->error == YAML_READER_ERROR ? mark_at_offset(r->text, p->problem_offset) : p->problem_mark;
    if (strstr(p->problem, "expected ':'"))
        mark = p->context_mark;
    scree_short_text context = {""};
    if (p->context && r->has_lines && p->context_mark.line != mark.line)
        context = scree_short_printf(" %s from line %zu", p->context, p->context_mark.line + 1);
    return refuse_at(r, place_of(r, mark), "not valid YAML: %s%s%s", p->problem, context.text, advice_on(p->problem));
}

static bool next_event(reader *r)
{
    yaml_event_delete(&r->event);
    return yaml_parser_parse(&r->parser, &r->event) || refuse_syntax(r);
}

/* Counts more nodes and text into the document's size, and fails if that passes a limit. */
static bool add_to_total(reader *r, tree_size more)
{
    r->total.nodes += more.nodes;
    r->total.text += more.text;
    if (r->total.depth + more.depth > SCREE_MAX_NESTING)
        return refuse_here(r, "this is nested deeper than the limit of %d", SCREE_MAX_NESTING);
    if (r->total.nodes > YAML_MAX_NODES)
        return refuse_here(r, "there are more nodes, with aliases written out, than the limit of %d", YAML_MAX_NODES);
    return r->total.text <= MAX_EXPANDED_TEXT ||
           refuse_here(r, "there is more text, with aliases written out, than the limit of %d MiB",
                       MAX_EXPANDED_TEXT >> 20);
}

static tree_size tree_size_of(const scree_spec *spec)
{
    tree_size total = {
        .nodes = 1, .text = spec->text ? (int64_t)strlen(spec->text) : 0, .depth = spec->kind >= SCREE_LIST};
    for (size_t i = 0; i < spec->count; i++) {
        tree_size item = tree_size_of(spec->items[i]);
        total.nodes += item.nodes;
        total.text += item.text + (spec->items[i]->key ? (int64_t)strlen(spec->items[i]->key) : 0);
        total.depth = (int)scree_max(total.depth, item.depth + 1);
    }
    return total;
}

static int compare_anchors(const void *a, const void *b)
{
    return strcmp(((const anchor *)a)->name, ((const anchor *)b)->name);
}

/* Returns the anchor with this name, adding it if need be. `known` tells whether it existed. Returns NULL when out of
 * memory. */
static anchor *find_or_add_anchor(reader *r, const yaml_char_t *name, bool *known)
{
    size_t size = strlen((const char *)name) + 1;
    anchor *added = calloc(1, sizeof *added + size), **found = NULL;
    if (added) {
        memcpy(added->name, name, size);
        found = tsearch(added, &r->anchors, compare_anchors);
    }
    *known = found && *found != added;
    if (!found || *known)
        free(added);
    if (!found)
        scree_no_memory(r->error);
    return found ? *found : NULL;
}

static bool read_alias(reader *r, scree_spec *spec)
{
    bool known;
    const anchor *named = find_or_add_anchor(r, r->event.data.alias.anchor, &known);
    if (!named)
        return false;
    if (!known)
        return refuse_here(r, "there is no anchor &%.60s before this alias", named->name);
    if (!named->spec)
        return refuse_here(r, "the alias *%.60s is inside its own anchor, which is a cycle", named->name);
    if (!add_to_total(r, tree_size_of(named->spec)))
        return false;
    scree_spec *copy = scree_spec_copy(named->spec);
    if (!copy)
        return scree_no_memory(r->error);
    free(copy->written_in);
    copy->written_in = NULL;
    copy->key_place = spec->key_place;
    scree_spec_replace_value(spec, copy);
    return true;
}

static bool read_scalar(reader *r, scree_spec *spec)
{
    const char *text = (const char *)r->event.data.scalar.value;
    if (strlen(text) != r->event.data.scalar.length)
        return refuse_here(r, "text may not hold a NUL character");
    if (r->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE && (!*text || scree_word_find("~ null", text) >= 0))
        return true;
    spec->kind = SCREE_SCALAR;
    spec->text = strdup(text);
    return spec->text || scree_no_memory(r->error);
}

static bool read_node(reader *r, scree_spec *spec);

/* Reads the node that starts at the current event into a new item of `parent`. */
static scree_spec *read_item(reader *r, scree_spec *parent, const scree_spec *key)
{
    scree_spec *item = scree_spec_add(parent, key ? key->text : NULL, scree_spec_of(SCREE_EMPTY));
    if (!item) {
        scree_no_memory(r->error);
        return NULL;
    }
    if (key)
        item->key_place = key->place;
    return read_node(r, item) ? item : NULL;
}

static bool read_list(reader *r, scree_spec *list)
{
    list->kind = SCREE_LIST;
    while (next_event(r)) {
        if (r->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        if (!read_item(r, list, NULL))
            return false;
    }
    return false;
}

/* Appends copies of the items of `from`, the value of a merge key. Duplicates are removed afterwards. */
static bool merge(reader *r, scree_spec *map, const scree_spec *from)
{
    if (from->kind != SCREE_MAP)
        return refuse_at(r, from->place, "<< takes a mapping, or a list of them");
    if (!add_to_total(r, (tree_size){.nodes = tree_size_of(from).nodes - 1, .text = tree_size_of(from).text}))
        return false;
    for (size_t i = 0; i < from->count; i++) {
        scree_spec *copy = scree_spec_add(map, from->items[i]->key, scree_spec_copy(from->items[i]));
        if (!copy)
            return scree_no_memory(r->error);
        free(copy->written_in);
        copy->written_in = NULL;
    }
    return true;
}

/* Orders pointers into a map's array of items by key, and equal keys by their position in the array. */
static int compare_keys(const void *a, const void *b)
{
    scree_spec **left = *(scree_spec * *const *)a, **right = *(scree_spec * *const *)b;
    int order = scree_word_compare((*left)->key, (*right)->key);
    return order ? order : (left > right) - (left < right);
}

/* The first `own_count` items were written in the map itself, where a duplicate key is an error. The rest came from
 * merge keys, and are dropped if an earlier item has their key. */
static bool drop_duplicate_keys(reader *r, scree_spec *map, size_t own_count)
{
    scree_spec ***sorted = scree_alloc((int64_t)map->count, sizeof *sorted);
    if (!sorted)
        return scree_no_memory(r->error);
    for (size_t i = 0; i < map->count; i++)
        sorted[i] = &map->items[i];
    qsort(sorted, map->count, sizeof *sorted, compare_keys);

    bool unique = true;
    for (size_t i = 1, first = 0; unique && i < map->count; i++) {
        scree_spec *item = *sorted[i], *earlier = *sorted[first];
        if (!scree_same_word(item->key, earlier->key)) {
            first = i;
        } else if (sorted[i] < map->items + own_count) {
            scree_short_text line = scree_short_printf(" on line %d", earlier->key_place.line);
            unique = refuse_at(r, item->key_place, "duplicate key \"%.60s\": it is already set%s; keep only one",
                               item->key, r->has_lines ? line.text : "");
        } else {
            scree_spec_free(item);
            *sorted[i] = NULL;
        }
    }
    free(sorted);
    size_t kept = 0;
    for (size_t i = 0; i < map->count; i++)
        if (map->items[i])
            map->items[kept++] = map->items[i];
    map->count = kept;
    return unique;
}

/* Applies the values of the map's merge keys, which are listed in `merged` (or NULL), and checks for duplicates. */
static bool end_map(reader *r, scree_spec *map, const scree_spec *merged)
{
    size_t own_count = map->count;
    for (size_t i = 0; merged && i < merged->count; i++) {
        const scree_spec *value = merged->items[i];
        bool several = value->kind == SCREE_LIST;
        for (size_t k = 0; k < (several ? value->count : 1); k++)
            if (!merge(r, map, several ? value->items[k] : value))
                return false;
    }
    return drop_duplicate_keys(r, map, own_count);
}

static bool read_map(reader *r, scree_spec *map)
{
    map->kind = SCREE_MAP;
    for (scree_spec *merged = NULL; next_event(r);) {
        if (r->event.type == YAML_MAPPING_END_EVENT)
            return end_map(r, map, merged);
        const scree_spec *key = read_item(r, r->detached, NULL);
        if (!key || !next_event(r))
            return false;
        if (key->kind != SCREE_SCALAR)
            return refuse_at(r, key->place, "a key must be a word");
        r->total.nodes--; /* a key and its value are one node */
        bool merges = strcmp(key->text, "<<") == 0;
        if (merges && !merged)
            merged = scree_spec_add(r->detached, NULL, scree_spec_of(SCREE_LIST));
        if (merges && !merged)
            return scree_no_memory(r->error);
        const scree_spec *value = merges ? read_item(r, merged, NULL) : read_item(r, map, key);
        if (!value)
            return false;
    }
    return false;
}

static bool read_node(reader *r, scree_spec *spec)
{
    const yaml_event_t *event = &r->event;
    spec->place = place_of(r, event->start_mark);
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(r, spec);

    /* Scalar, sequence and mapping events all begin with an anchor and a tag, so `data.scalar` serves for each. */
    bool scalar = event->type == YAML_SCALAR_EVENT, known;
    const char *tag = (const char *)event->data.scalar.tag;
    if (tag && tag[0] == '!' && tag[1])
        return refuse_here(r, "a profile has no tags such as %.60s", tag);
    anchor *named = event->data.scalar.anchor ? find_or_add_anchor(r, event->data.scalar.anchor, &known) : NULL;
    if (event->data.scalar.anchor && !named)
        return false;
    if (named)
        named->spec = NULL;
    if (!add_to_total(
            r, (tree_size){.nodes = 1, .text = scalar ? (int64_t)event->data.scalar.length : 0, .depth = !scalar}))
        return false;

    r->total.depth++;
    bool read;
    if (scalar)
        read = read_scalar(r, spec);
    else if (event->type == YAML_MAPPING_START_EVENT)
        read = read_map(r, spec);
    else
        read = read_list(r, spec);
    r->total.depth--;
    if (named)
        named->spec = spec;
    return read;
}

/* Reads the only document in the stream. Empty documents, such as the one after a trailing `---`, are skipped. */
static bool read_stream(reader *r, scree_spec *root)
{
    for (scree_text_position start = {0}; next_event(r);) {
        yaml_event_type_t type = r->event.type;
        if (type == YAML_STREAM_END_EVENT)
            return true;
        if (type == YAML_DOCUMENT_START_EVENT)
            start = place_of(r, r->event.start_mark);
        bool blank = type == YAML_SCALAR_EVENT && r->event.start_mark.index == r->event.end_mark.index;
        bool starts_node = type >= YAML_ALIAS_EVENT; /* the stream and document events come before it */
        if (!starts_node || blank)
            continue;
        if (root->kind != SCREE_EMPTY)
            return refuse_at(r, start, "a second document starts here, and a profile is one; use `sweep` or two files");
        if (!read_node(r, root))
            return false;
    }
    return false;
}

static scree_spec *parse(reader r, size_t size)
{
    scree_spec *root = scree_spec_of(SCREE_EMPTY);
    r.detached = scree_spec_of(SCREE_LIST);
    if (r.detached)
        r.detached->written_in = strdup(r.written_in);
    bool read = root && r.detached && r.detached->written_in && yaml_parser_initialize(&r.parser);
    if (read) {
        yaml_parser_set_input_string(&r.parser, (const yaml_char_t *)r.text, size);
        read = read_stream(&r, root);
        root->written_in = r.detached->written_in;
        r.detached->written_in = NULL;
    } else {
        scree_no_memory(r.error);
    }
    yaml_event_delete(&r.event);
    yaml_parser_delete(&r.parser);
    tdestroy(r.anchors, free);
    scree_spec_free(r.detached);
    if (read)
        return root;
    scree_spec_free(root);
    return NULL;
}

static scree_spec *repair_and_parse(const char *bytes, size_t size, reader r)
{
    scree_buffer text = {0};
    repaired_yaml repaired = {0};
    text_encoding_decode(bytes, size, &text);
    bool whole = yaml_repair(&repaired, &text) || scree_no_memory(r.error);
    r.text = scree_buffer_text(&repaired.yaml);
    scree_spec *spec = whole ? parse(r, repaired.yaml.size) : NULL;
    repaired_yaml_free(&repaired);
    scree_buffer_free(&text);
    return spec;
}

scree_spec *yaml_read(const char *bytes, size_t size, const char *written_in, scree_error *error)
{
    if (size <= YAML_MAX_BYTES)
        return repair_and_parse(bytes, size, (reader){.written_in = written_in, .has_lines = true, .error = error});
    scree_refuse(error, "%s: it is larger than a profile's limit of 1 MiB", written_in);
    return NULL;
}

scree_spec *yaml_read_value(const char *text, const char *written_in, scree_error *error)
{
    return repair_and_parse(text, strlen(text), (reader){.written_in = written_in, .error = error});
}
