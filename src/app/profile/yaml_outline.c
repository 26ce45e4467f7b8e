#include "profile/yaml_outline.h"

#include "profile/yaml_repair.h"

#include <stdlib.h>
#include <string.h>
#include <yaml.h>

typedef struct {
    const char *text;
    repaired_yaml repaired;
    yaml_parser_t parser;
    yaml_event_t event;
    scree_arena *arena;
} reader;

static bool next_event(reader *r)
{
    yaml_event_delete(&r->event);
    return yaml_parser_parse(&r->parser, &r->event) && r->event.type != YAML_NO_EVENT;
}

static char *copy_to_arena(reader *r, const yaml_char_t *text)
{
    return text ? scree_arena_own(r->arena, strdup((const char *)text), free) : NULL;
}

static yaml_outline *read_node(reader *r, yaml_outline *parent);

/* The offset of the dash before an item of a block list, for which libyaml has no event. It is where the list starts,
 * or else the first dash that begins a line after the previous item or the list's anchor. 0xE2 is the first byte of the
 * Unicode dashes that yaml_repair accepts. */
static size_t find_dash(const reader *r, const yaml_outline *item)
{
    size_t at = item->previous ? item->previous->end : item->parent->start;
    if (!item->previous && !item->parent->anchor)
        return at;
    while (at < item->start && !strchr("-\xE2", r->text[at])) {
        at += strcspn(r->text + at, "\r\n");
        at += strspn(r->text + at, "\r\n \t");
    }
    return at;
}

static yaml_outline *read_item(reader *r, yaml_outline *parent)
{
    size_t item_start = repaired_yaml_offset(&r->repaired, r->event.start_mark.index);
    size_t key_end = repaired_yaml_offset(&r->repaired, r->event.end_mark.index);
    bool keyed = parent->kind == SCREE_MAP;
    char *key = keyed && r->event.type == YAML_SCALAR_EVENT ? copy_to_arena(r, r->event.data.scalar.value) : NULL;
    if (keyed && !next_event(r))
        return NULL;
    yaml_outline *item = read_node(r, parent);
    if (!item)
        return NULL;
    item->key = key;
    item->key_end = key_end;
    item->previous = parent->last;
    item->item_start = keyed || parent->flow ? item_start : find_dash(r, item);
    if (parent->last)
        parent->last->next = item;
    else
        parent->first = item;
    parent->last = item;
    return item;
}

static yaml_outline *read_node(reader *r, yaml_outline *parent)
{
    const yaml_event_t *event = &r->event;
    yaml_outline *node = scree_arena_new(r->arena, 1, sizeof *node);
    if (!node)
        return NULL;
    *node = (yaml_outline){.kind = SCREE_SCALAR,
                           .start = repaired_yaml_offset(&r->repaired, event->start_mark.index),
                           .end = repaired_yaml_offset(&r->repaired, event->end_mark.index),
                           .parent = parent};
    node->anchor = event->type == YAML_ALIAS_EVENT ? NULL : copy_to_arena(r, event->data.scalar.anchor);
    if (event->type == YAML_ALIAS_EVENT || event->type == YAML_SCALAR_EVENT) {
        /* A block scalar includes the white space after it. Leave that out. */
        while (node->end > node->start && strchr(" \t\r\n", r->text[node->end - 1]))
            node->end--;
        return node;
    }
    node->kind = event->type == YAML_MAPPING_START_EVENT ? SCREE_MAP : SCREE_LIST;
    node->flow = node->kind == SCREE_MAP ? event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE
                                         : event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    while (next_event(r) && event->type != YAML_MAPPING_END_EVENT && event->type != YAML_SEQUENCE_END_EVENT)
        if (!read_item(r, node))
            return NULL;

    /* A bare pair is a mapping with no braces in a flow list, as in `[blur: 1]`. Like a block, it has no closing
     * bracket. */
    bool bare = node->flow && node->first && node->first->item_start <= node->start;
    node->end = node->last && (!node->flow || bare) ? node->last->end
                                                    : repaired_yaml_offset(&r->repaired, event->end_mark.index);
    if (bare)
        node->kind = SCREE_SCALAR;
    return node;
}

yaml_outline *yaml_outline_read(const scree_buffer *text, scree_arena *arena)
{
    reader r = {.text = scree_buffer_text(text), .arena = arena};
    yaml_outline *root = NULL;
    if (yaml_repair(&r.repaired, text) && yaml_parser_initialize(&r.parser)) {
        yaml_parser_set_input_string(&r.parser, (const yaml_char_t *)scree_buffer_text(&r.repaired.yaml),
                                     r.repaired.yaml.size);
        while (next_event(&r) && r.event.type != YAML_MAPPING_START_EVENT)
            ;
        if (r.event.type == YAML_MAPPING_START_EVENT)
            root = read_node(&r, NULL);
        else
            root = scree_arena_new(arena, 1, sizeof *root); /* an empty document */
    }
    yaml_event_delete(&r.event);
    yaml_parser_delete(&r.parser);
    repaired_yaml_free(&r.repaired);
    return arena->failed ? NULL : root;
}
