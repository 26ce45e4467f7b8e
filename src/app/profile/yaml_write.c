/* Writes a spec as YAML, through libyaml's emitter. */

#include "profile/yaml_document.h"

#include "core/words.h"
#include "profile/text_encoding.h"
#include "profile/yaml_repair.h"

#include <string.h>
#include <yaml.h>

static int to_buffer(void *text, unsigned char *bytes, size_t size)
{
    scree_buffer_add(text, bytes, size);
    return 1;
}

/* Whether the text would read back as something else without quotes, in a way that libyaml does not check. */
static bool needs_quotes(const char *text)
{
    return !*text || scree_word_find("~ null <<", text) >= 0 || strchr(text, '\n') || yaml_repair_may_change(text);
}

/* NULL is written as null. */
static bool emit_scalar(yaml_emitter_t *emitter, const char *text)
{
    yaml_scalar_style_t style = text && needs_quotes(text) ? YAML_DOUBLE_QUOTED_SCALAR_STYLE : YAML_ANY_SCALAR_STYLE;
    const yaml_char_t *value = (const yaml_char_t *)(text ? text : "null");
    yaml_event_t event;
    return yaml_scalar_event_initialize(&event, NULL, NULL, value, -1, 1, 1, style) &&
           yaml_emitter_emit(emitter, &event);
}

/* Whether this is a list of scalars, which is written on one line. */
static bool is_flat_list(const scree_spec *spec)
{
    for (size_t i = 0; i < spec->count; i++)
        if (spec->items[i]->kind >= SCREE_LIST)
            return false;
    return spec->kind == SCREE_LIST;
}

static bool emit_node(yaml_emitter_t *emitter, const scree_spec *spec, bool flow)
{
    if (spec->kind < SCREE_LIST)
        return emit_scalar(emitter, spec->text);
    yaml_event_t event;
    bool map = spec->kind == SCREE_MAP;
    flow |= is_flat_list(spec);
    if (map)
        yaml_mapping_start_event_initialize(&event, NULL, NULL, 1, flow ? YAML_FLOW_MAPPING_STYLE : 0);
    else
        yaml_sequence_start_event_initialize(&event, NULL, NULL, 1, flow ? YAML_FLOW_SEQUENCE_STYLE : 0);
    bool emitted = yaml_emitter_emit(emitter, &event);
    for (size_t i = 0; emitted && i < spec->count; i++)
        emitted = (!map || emit_scalar(emitter, spec->items[i]->key)) && emit_node(emitter, spec->items[i], flow);
    if (!emitted)
        return false;
    if (map)
        yaml_mapping_end_event_initialize(&event);
    else
        yaml_sequence_end_event_initialize(&event);
    return yaml_emitter_emit(emitter, &event);
}

static bool emit_document(yaml_emitter_t *emitter, const scree_spec *spec, bool flow)
{
    yaml_event_t event;
    if (!yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING) || !yaml_emitter_emit(emitter, &event))
        return false;
    if (!yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1) || !yaml_emitter_emit(emitter, &event))
        return false;
    if (!emit_node(emitter, spec, flow))
        return false;
    if (!yaml_document_end_event_initialize(&event, 1) || !yaml_emitter_emit(emitter, &event))
        return false;
    return yaml_emitter_flush(emitter);
}

static void emit(const scree_spec *spec, bool flow, scree_buffer *text)
{
    yaml_emitter_t emitter;
    bool emitted = yaml_emitter_initialize(&emitter);
    if (emitted) {
        yaml_emitter_set_output(&emitter, to_buffer, text);
        yaml_emitter_set_unicode(&emitter, 1);
        yaml_emitter_set_width(&emitter, -1); /* never wrap lines */
        emitted = emit_document(&emitter, spec, flow);
    }
    text->failed |= !emitted;
    yaml_emitter_delete(&emitter);
}

bool yaml_can_write(const scree_spec *spec, scree_error *error)
{
    if (spec->text && !utf8_is_valid(spec->text, strlen(spec->text)))
        return scree_refuse(error, "a profile cannot hold %s, which is not UTF-8; rename it", spec->text);
    for (size_t i = 0; i < spec->count; i++)
        if (!yaml_can_write(spec->items[i], error))
            return false;
    return true;
}

void yaml_write(const scree_spec *spec, scree_buffer *text)
{
    emit(spec, false, text);
}

void yaml_write_line(const scree_spec *spec, scree_buffer *text)
{
    emit(spec, true, text);
    if (!text->failed)
        scree_buffer_cut(text, text->size - 1); /* the final line break */
}
