#include "profile/yaml_splice.h"

#include "profile/yaml_document.h"

#include <string.h>

/* Puts `with`, which it frees, in the place of bytes [from, to). */
static void replace_range(scree_buffer *text, size_t from, size_t to, scree_buffer *replacement)
{
    scree_buffer_add(replacement, scree_buffer_text(text) + to, text->size - to);
    scree_buffer_cut(text, from);
    scree_buffer_add(text, scree_buffer_text(replacement), replacement->size);
    text->failed |= replacement->failed;
    scree_buffer_free(replacement);
}

static const char *line_break(const char *text)
{
    text += strcspn(text, "\r\n");
    return text[0] != '\r' ? "\n" : text[1] == '\n' ? "\r\n" : "\r";
}

static size_t line_start(const char *text, size_t at)
{
    while (at > 0 && !strchr("\r\n", text[at - 1]))
        at--;
    return at;
}

static size_t line_end(const char *text, size_t at)
{
    return at + strcspn(text + at, "\r\n");
}

/* A line break, and the indentation that brings the next line under `at`. */
static void add_line_under(const char *text, size_t at, scree_buffer *out)
{
    scree_buffer_puts(out, line_break(text));
    for (size_t i = line_start(text, at); i < at; i++)
        if ((text[i] & 0xC0) != 0x80)
            scree_buffer_puts(out, text[i] == '\t' ? "\t" : " ");
}

/* A value as it would stand in a flow collection, which is safe anywhere; with `key`, as an item of a mapping. */
static void add_inline(const char *key, const scree_spec *value, scree_buffer *out)
{
    scree_buffer line = {0};
    scree_spec *wrapper = scree_spec_of(key ? SCREE_MAP : SCREE_LIST);
    line.failed = !scree_spec_add(wrapper, key, scree_spec_copy(value));
    if (!line.failed)
        document_write_line(wrapper, &line);
    if (!(out->failed |= line.failed))
        scree_buffer_add(out, line.data + 1, line.size - 2);
    scree_spec_free(wrapper);
    scree_buffer_free(&line);
}

/* A key and its value in lines that stand under `at`. */
static void add_block(const char *text, size_t at, const scree_spec *item, scree_buffer *out)
{
    scree_buffer lines = {0};
    scree_spec *wrapper = scree_spec_of(SCREE_MAP);
    lines.failed = !scree_spec_add(wrapper, item->key, scree_spec_copy(item));
    if (!lines.failed)
        document_write(wrapper, &lines);
    for (size_t i = 0; i + 1 < lines.size; i++) {
        if (lines.data[i] == '\n')
            add_line_under(text, at, out);
        else
            scree_buffer_add(out, lines.data + i, 1);
    }
    out->failed |= lines.failed;
    scree_spec_free(wrapper);
    scree_buffer_free(&lines);
}

/* After a dash, a step reads best as `blur: {radius: 0.01}`. */
static void add_after_dash(const scree_spec *value, scree_buffer *out)
{
    bool pair = value->kind == SCREE_MAP && value->count == 1;
    add_inline(pair ? value->items[0]->key : NULL, pair ? value->items[0] : value, out);
}

void yaml_splice_replace(scree_buffer *text, const yaml_outline *node, const scree_spec *value)
{
    scree_buffer replacement = {0};
    bool in_block = node->parent && !node->parent->flow, is_block = node->kind != SCREE_SCALAR && !node->flow;
    size_t from = node->start;
    if (node->key && in_block && !node->flow && !node->anchor && value->kind >= SCREE_LIST) {
        add_block(text->data, from = node->item_start, value, &replacement);
    } else {
        if (node->key && (is_block || node->start == node->end))
            from = node->key_end;
        scree_buffer_puts(&replacement, from < node->start || node->start == node->end ? node->key ? ": " : " " : "");
        if (node->anchor)
            scree_buffer_printf(&replacement, "&%s ", node->anchor);
        if (in_block && !node->key && !node->anchor)
            add_after_dash(value, &replacement);
        else
            add_inline(NULL, value, &replacement);
    }
    replace_range(text, from, node->end, &replacement);
}

void yaml_splice_append(scree_buffer *text, const yaml_outline *collection, const scree_spec *item)
{
    scree_buffer replacement = {0};
    const yaml_outline *last = collection->last;
    size_t at = collection->flow ? last->end : line_end(text->data, last->end);
    if (collection->flow) {
        scree_buffer_puts(&replacement, last->start == last->end ? " , " : ", ");
        add_inline(item->key, item, &replacement);
    } else if (item->key) {
        add_line_under(text->data, last->item_start, &replacement);
        add_block(text->data, last->item_start, item, &replacement);
    } else {
        add_line_under(text->data, last->item_start, &replacement);
        scree_buffer_puts(&replacement, "- ");
        add_after_dash(item, &replacement);
    }
    replace_range(text, at, at, &replacement);
}

void yaml_splice_begin(scree_buffer *text, const scree_spec *map)
{
    scree_buffer replacement = {0};
    const char *all = scree_buffer_text(text);
    if (line_start(all, text->size) < text->size)
        scree_buffer_puts(&replacement, line_break(all));
    add_block(all, 0, map->items[0], &replacement);
    scree_buffer_puts(&replacement, line_break(all));
    replace_range(text, text->size, text->size, &replacement);
}

/* An item that has its lines to itself takes them along, with the comment at their end. */
void yaml_splice_remove(scree_buffer *text, const yaml_outline *item)
{
    const char *all = text->data;
    size_t from = line_start(all, item->item_start), to = line_end(all, item->end);
    if (!item->parent->flow && from + strspn(all + from, " \t") >= item->item_start) {
        to += all[to] ? strlen(line_break(all + to)) : 0;
    } else {
        from = item->next || !item->previous ? item->item_start : item->previous->end;
        to = item->next ? item->next->item_start : item->end;
    }
    replace_range(text, from, to, &(scree_buffer){0});
}
