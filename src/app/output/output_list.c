#include "output/output_list.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "output/format_list.h"

#include <string.h>

enum { MAX_TILES = 1 << 16 };

static const scree_format *format_named(const char *name, const scree_spec *item, scree_error *error)
{
    const scree_format *format = name ? output_format_find(name) : NULL;
    if (format)
        return format;
    scree_buffer names = {0};
    output_format_names(&names);
    if (!name)
        scree_spec_refuse(item, error, "an output is one name, with any keys inside it, as in `- raw: {layer: low}`");
    else if (strchr(name, ','))
        scree_spec_refuse(item, error, "a list goes in brackets: [%.100s]", name);
    else
        scree_spec_unknown(item, "output", name, names.data, error);
    scree_buffer_free(&names);
    return NULL;
}

/* Adds an output to the resolved list, and takes its keys. One whose keys are all defaults is spelled as its name. */
static bool add_resolved(const output *o, scree_spec *keys, scree_spec *list)
{
    bool all_defaults = true;
    for (size_t i = 0; i < keys->count; i++)
        all_defaults &= keys->items[i]->preset;
    if (!all_defaults)
        return scree_spec_add(scree_spec_add(list, NULL, scree_spec_of(SCREE_MAP)), o->format->name, keys);
    scree_spec_free(keys);
    return scree_spec_add(list, NULL, scree_spec_scalar(o->format->name));
}

static bool check_against_plan(const output *o, const scree_spec *item, const scree_spec *keys, const scree_plan *plan,
                               scree_error *error)
{
    const scree_format *format = o->format;
    const char *layer = o->options->layer;
    if (layer && !scree_plan_port(plan, layer, scree_spec_get(keys, "layer"), error))
        return false;
    const char *fault = format->size_fault ? format->size_fault(plan->window.width, plan->window.height) : NULL;
    if (fault)
        return scree_spec_refuse(item, error, "%s", fault);
    if (output_tiles(o, plan) > MAX_TILES)
        return scree_spec_refuse(item, error, "there would be more tiles than the limit of %d; make them larger",
                                 MAX_TILES);
    if (format->content == SCREE_WRITES_FOREST && !scree_port_forest(output_port(o, plan)))
        return scree_spec_refuse(item, error, "\"%s\" has no plants to write; add `- plant` to its steps", layer);
    return true;
}

static bool read_one(output *o, const scree_spec *item, const scree_plan *plan, scree_arena *arena, scree_spec *list,
                     scree_error *error)
{
    const scree_spec *keys;
    o->format = format_named(scree_step_name(item, &keys), item, error);
    if (!o->format)
        return false;
    void *options = scree_arena_new(arena, 1, o->format->table.size);
    scree_spec *resolved = options ? scree_spec_of(SCREE_MAP) : NULL;
    if (!resolved)
        return scree_no_memory(error);
    o->options = options;
    if (!scree_bind(keys, &(scree_binding){o->format->table.params, options}, 1, arena, resolved, error) ||
        !check_against_plan(o, item, keys, plan, error)) {
        scree_spec_free(resolved);
        return false;
    }
    return add_resolved(o, resolved, list) || scree_no_memory(error);
}

static bool check_name_is_free(const output *outputs, size_t index, const scree_spec *item, const scree_plan *plan,
                               scree_error *error)
{
    const output_name name = output_file(&outputs[index], plan, (output_part){0});
    for (size_t i = 0; i < index; i++)
        if (strcmp(name.text, output_file(&outputs[i], plan, (output_part){0}).text) == 0)
            return scree_spec_refuse(item, error, "two outputs would both write %s", name.text);
    return true;
}

static bool lacks_pictures(const output *outputs, size_t count)
{
    bool combines = false, has_pictures = false;
    for (size_t i = 0; i < count; i++) {
        combines |= output_is_multi_image(&outputs[i]);
        has_pictures |= outputs[i].format == output_pictures.format;
    }
    return combines && !has_pictures;
}

output *outputs_read(const scree_spec *given, const scree_plan *plan, scree_arena *arena, scree_spec *resolved,
                     size_t *count, scree_error *error)
{
    if (!given)
        given = scree_arena_spec(arena, scree_spec_parse("[png, raw]"));
    const bool is_list = given && given->kind == SCREE_LIST;
    *count = is_list ? given->count : 1;
    output *outputs = scree_arena_new(arena, (int64_t)*count + 1, sizeof *outputs);
    scree_spec *list = scree_spec_add(resolved, "outputs", scree_spec_of(SCREE_LIST));
    bool read = (given && outputs && list) || scree_no_memory(error);
    if (read && *count >= MAX_OUTPUTS)
        read = scree_spec_refuse(given, error, "there are more outputs than the limit of %d", MAX_OUTPUTS - 1);
    for (size_t i = 0; read && i < *count; i++) {
        const scree_spec *item = is_list ? given->items[i] : given;
        read =
            read_one(&outputs[i], item, plan, arena, list, error) && check_name_is_free(outputs, i, item, plan, error);
    }
    if (!read)
        return NULL;
    if (lacks_pictures(outputs, *count)) {
        outputs[*count] = output_pictures;
        *count += 1;
    }
    return outputs;
}
