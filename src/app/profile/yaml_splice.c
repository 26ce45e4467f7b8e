#include "profile/yaml_splice.h"

#include "profile/text_encoding.h"
#include "profile/yaml_document.h"

#include <string.h>

/* Replaces bytes [from, to) of the text, and frees `replacement`. */
static void replace_range(scree_buffer *text, size_t from, size_t to, scree_buffer *replacement)
{
    scree_buffer_add(replacement, scree_buffer_text(text) + to, text->size - to);
    scree_buffer_cut(text, from);
    scree_buffer_add(text, scree_buffer_text(replacement), replacement->size);
    text->failed |= replacement->failed;
    scree_buffer_free(replacement);
}

/* The kind of line break that ends the first line of `text`, or "\n" if there is none. */
static const char *line_break(const char *text)
{
    text += strcspn(text, "\r\n");
    if (text[0] != '\r')
        return "\n";
    return text[1] == '\n' ? "\r\n" : "\r";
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

/* Appends a line break, and indentation up to the column of offset `at`. */
static void add_line_under(const char *text, size_t at, scree_buffer *out)
{
    scree_buffer_puts(out, line_break(text));
    for (size_t i = line_start(text, at); i < at; i++)
        if (!utf8_is_trailing(text[i]))
            scree_buffer_puts(out, text[i] == '\t' ? "\t" : " ");
}

/* Appends a value, or `key: value` if there is a key, in flow style, which is valid anywhere. It is written inside a
 * collection so that it gets the quotes needed there, and the brackets are then cut off. */
static void add_inline(const char *key, const scree_spec *value, scree_buffer *out)
{
    scree_buffer line = {0};
    scree_spec *wrapper = scree_spec_of(key ? SCREE_MAP : SCREE_LIST);
    line.failed = !scree_spec_add(wrapper, key, scree_spec_copy(value));
    if (!line.failed)
        yaml_write_line(wrapper, &line);
    out->failed |= line.failed;
    if (!out->failed)
        scree_buffer_add(out, line.data + 1, line.size - 2);
    scree_spec_free(wrapper);
    scree_buffer_free(&line);
}

/* Appends a key and its value in block style, with later lines indented to the column of offset `at`. */
static void add_block(const char *text, size_t at, const scree_spec *item, scree_buffer *out)
{
    scree_buffer lines = {0};
    scree_spec *wrapper = scree_spec_of(SCREE_MAP);
    lines.failed = !scree_spec_add(wrapper, item->key, scree_spec_copy(item));
    if (!lines.failed)
        yaml_write(wrapper, &lines);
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

/* Appends an item of a block list. A map with one key loses its braces, so that a step reads `- blur: {radius: 0.01}`.
 */
static void add_after_dash(const scree_spec *value, scree_buffer *out)
{
    if (value->kind == SCREE_MAP && value->count == 1)
        add_inline(value->items[0]->key, value->items[0], out);
    else
        add_inline(NULL, value, out);
}

void yaml_splice_replace(scree_buffer *text, const yaml_outline *node, const scree_spec *value)
{
    scree_buffer replacement = {0};
    bool in_block = node->parent && !node->parent->flow;
    if (node->key && in_block && !node->flow && !node->anchor && value->kind >= SCREE_LIST) {
        add_block(text->data, node->item_start, value, &replacement);
        replace_range(text, node->item_start, node->end, &replacement);
        return;
    }

    /* The new value goes on the key's line. If the old one was a block or was empty, the separator is written anew. */
    bool was_block = node->kind != SCREE_SCALAR && !node->flow, was_empty = node->start == node->end;
    size_t from = node->key && (was_block || was_empty) ? node->key_end : node->start;
    if (from < node->start || was_empty)
        scree_buffer_puts(&replacement, node->key ? ": " : " ");
    if (node->anchor)
        scree_buffer_printf(&replacement, "&%s ", node->anchor);
    if (in_block && !node->key && !node->anchor)
        add_after_dash(value, &replacement);
    else
        add_inline(NULL, value, &replacement);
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

/* An item on lines of its own is removed with those lines, including a comment at their end. Any other item is removed
 * with the separator on one side of it. */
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
