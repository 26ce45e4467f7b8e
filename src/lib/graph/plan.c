/* A spec to a plan: the grid, the fields and the view. */

#include "graph/build.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "kernel/kernel.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LAYERS = 256, LONGEST_NAME = 40 };

static void release_source(void *source)
{
    scree_source_free(source);
}

static scree_source *open_source(scree_builder *builder, const char *path, const scree_read_options *options)
{
    scree_plan *plan = ((scree_building *)builder)->plan;
    if (strcmp(path, "-") == 0) {
        if (!plan->context.attached)
            scree_refuse(builder->error, "a profile cannot read standard input; give a file's path");
        return plan->context.attached;
    }
    for (size_t i = 0; i < plan->opened_count; i++)
        if (strcmp(plan->opened[i].path, path) == 0 && scree_same_read_options(&plan->opened[i].options, options))
            return plan->opened[i].source;

    scree_source *source = scree_source_open(path, options, builder->error);
    if (!source)
        return NULL;
    if (!scree_arena_own(&plan->lasting, source, release_source) ||
        !scree_array_grow(&plan->opened, plan->opened_count, sizeof *plan->opened)) {
        scree_no_memory(builder->error);
        return NULL;
    }
    scree_opened *opened = &plan->opened[plan->opened_count++];
    *opened = (scree_opened){source->name, *options, source};
    opened->options.void_value.at = &source->void_value; /* the key's own number is freed when the plan is rebuilt */
    return source;
}

static bool has_layer(const scree_builder *builder, const char *name)
{
    return scree_spec_get(((const scree_building *)builder)->plan->options.layers, name) != NULL;
}

static bool set_grid(scree_plan *plan, scree_error *error)
{
    const scree_plan_options *o = &plan->options;
    const double *window = o->window.at;
    plan->grid = (scree_grid){o->size.width, o->size.height, o->size.depth, o->frames};
    plan->window = scree_grid_window(plan->grid);
    if (window)
        plan->window = (scree_window){(int64_t)window[0], (int64_t)window[1], (int64_t)window[2], (int64_t)window[3]};
    plan->sequence = o->frame == SCREE_WORD && o->frames > 1;
    plan->first_frame = o->frame == SCREE_WORD ? 0 : o->frame;
    plan->frame_count = plan->sequence ? o->frames : 1;

    const scree_spec *size = scree_spec_get(plan->spec, "size");
    const scree_spec *sides = window ? scree_spec_get(plan->spec, "window") : size;
    if (plan->window.width < 1 || plan->window.height < 1)
        return scree_spec_refuse(sides, error, "a window is [x, y, width, height], at least one sample each way");
    if (plan->window.width > SCREE_LONGEST_SIDE || plan->window.height > SCREE_LONGEST_SIDE)
        return scree_spec_refuse(sides, error, "at most %d samples a side can be written; choose a part with `window`",
                                 SCREE_LONGEST_SIDE);
    if (plan->grid.depth > SCREE_LONGEST_SIDE)
        return scree_spec_refuse(size, error, "at most %d samples a side can be written", SCREE_LONGEST_SIDE);
    return true;
}

static bool is_layer_name(const char *name)
{
    static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    size_t length = strlen(name);
    return length > strspn(name, "0123456789") && length <= LONGEST_NAME && strspn(name, allowed) == length &&
           !scree_same_word(name, "field") && !scree_same_word(name, "none");
}

static scree_spec *add_section(scree_plan *plan, const char *key)
{
    scree_spec *section = scree_spec_add(plan->resolved, key, scree_spec_of(SCREE_MAP));
    if (section)
        section->param = scree_param_find(scree_plan_keys, key);
    return section;
}

static bool add_fields(scree_building *building)
{
    scree_plan *plan = building->plan;
    scree_error *error = building->builder.error;
    const scree_spec *layers = plan->options.layers;
    size_t count = layers ? layers->count : 0;
    if (layers && layers->kind != SCREE_MAP)
        return scree_spec_refuse(layers, error,
                                 "layers must be a mapping from names to fields, as in `low: {evolve: 1}`");
    if (count > MAX_LAYERS)
        return scree_spec_refuse(layers, error, "there are more layers than the limit of %d", MAX_LAYERS);

    scree_spec *resolved = add_section(plan, "field") ? add_section(plan, "layers") : NULL;
    for (size_t i = 0; resolved && i < count; i++) {
        if (!is_layer_name(layers->items[i]->key)) {
            scree_spec_set_error(
                layers->items[i], true, error,
                "a layer's name is up to %d letters, digits and dashes, and not a number, field or none", LONGEST_NAME);
            return false;
        }
        if (!scree_spec_add(resolved, layers->items[i]->key, scree_spec_of(SCREE_MAP)))
            resolved = NULL;
    }
    if (!resolved)
        return scree_no_memory(error);

    plan->field = scree_link_field(&building->builder, NULL, NULL, "field", (scree_shift){0});
    for (size_t i = 0; plan->field && i < count; i++)
        if (!scree_link_field(&building->builder, NULL, NULL, layers->items[i]->key, (scree_shift){0}))
            return false;
    return plan->field != NULL;
}

static bool add_view(scree_building *building)
{
    scree_plan *plan = building->plan;
    scree_error *error = building->builder.error;
    const scree_spec *given = plan->options.view;
    const scree_op *op = scree_op_chosen(SCREE_VIEW, given, error);
    void *options;
    scree_node *node = op ? scree_node_start(building, op, given, plan->grid, plan->field, &options) : NULL;
    if (!node)
        return false;

    scree_view_options common;
    const scree_binding tables[] = {{scree_kind_key, &common}, {op->table.params, options}, {scree_view_keys, &common}};
    scree_spec *resolved = add_section(plan, "view");
    if (!resolved)
        return scree_no_memory(error);
    if (!scree_bind(given, tables, SCREE_COUNT(tables), &plan->arena, resolved, error) ||
        !scree_op_write_name(SCREE_VIEW, op, resolved, error))
        return false;
    node->seed = plan->options.seed.bits;
    node->window = plan->window;
    node->picture = (scree_size){plan->window.width, plan->window.height, 1};
    node->section = common.section == SCREE_WORD ? plan->grid.depth / 2 : common.section;
    if (node->section >= plan->grid.depth)
        return scree_node_refuse(node, &building->builder, "section", "the last section of this size is %lld",
                                 (long long)plan->grid.depth - 1);
    plan->view = node;
    return scree_node_finish(building, node);
}

/* Turns the scalar `name` into the mapping `{key: name}`. */
static bool expand_name(scree_spec *spec, const char *key, scree_error *error)
{
    if (!spec || spec->kind != SCREE_SCALAR)
        return true;
    if (!scree_spec_add(spec, key, scree_spec_copy(spec)))
        return scree_no_memory(error);
    free(spec->text);
    spec->text = NULL;
    spec->kind = SCREE_MAP;
    return true;
}

bool scree_spec_expand(scree_spec *spec, scree_error *error)
{
    return expand_name(scree_spec_get(spec, "field"), "method", error) &&
           expand_name(scree_spec_get(spec, "view"), "kind", error);
}

/* Checks the top-level keys. The other tables are there so that a misplaced key gets a useful suggestion. */
static bool bind_top(scree_plan *plan, scree_error *error)
{
    const scree_op *method = scree_op_chosen(SCREE_METHOD, scree_spec_get(plan->spec, "field"), NULL);
    const scree_op *view = scree_op_chosen(SCREE_VIEW, scree_spec_get(plan->spec, "view"), NULL);
    const scree_binding tables[] = {
        {scree_plan_keys, &plan->options},
        {plan->context.host_keys, .elsewhere = ""},
        {scree_method_key, .elsewhere = "field."},
        {scree_field_keys, .elsewhere = "field."},
        {method ? method->table.params : NULL, .elsewhere = "field."},
        {view ? view->table.params : NULL, .elsewhere = "view."},
    };
    plan->resolved = scree_spec_new(error);
    return plan->resolved && scree_bind(plan->spec, tables, SCREE_COUNT(tables), &plan->arena, plan->resolved, error);
}

static void clear(scree_plan *plan)
{
    scree_arena_free(&plan->arena);
    scree_spec_free(plan->resolved);
    free(plan->nodes);
    free(plan->chains);
    plan->resolved = NULL;
    plan->nodes = NULL;
    plan->chains = NULL;
    plan->node_count = plan->chain_count = 0;
}

/* Sets a key that the spec leaves out. */
static bool set_default(scree_plan *plan, const char *key, scree_short_text value, bool *changed, scree_error *error)
{
    const scree_spec *stated = scree_path_find(plan->spec, key);
    if (stated && stated->kind != SCREE_EMPTY)
        return true;
    *changed = true;
    return scree_spec_set(plan->spec, key, value.text, error);
}

/* The file that the main field begins with, or NULL. It is known even if a step has refused the plan's size. */
static const scree_source *main_source(const scree_plan *plan)
{
    const scree_node *node = plan->chain_count ? plan->chains[0]->last : NULL;
    while (node && node->input)
        node = node->input->node;
    return node ? node->source : NULL;
}

/* A plan whose main field is a file takes the file's size, frames and seed, unless it states its own. A file with no
 * header that was read at the plan's size gets that as its `shape`, so that a preview at another size can read it. */
static bool take_defaults_from_file(scree_plan *plan, bool *changed, scree_error *error)
{
    const scree_source *source = main_source(plan);
    if (!source)
        return true;
    const scree_description *file = &source->description;
    const scree_short_text size = scree_size_text((scree_size){file->width, file->height, file->depth});
    if (!set_default(plan, "size", size, changed, error) ||
        !set_default(plan, "frames", scree_real_text((double)file->frames), changed, error))
        return false;
    if (file->has_seed && !set_default(plan, "seed", scree_short_printf("%" PRIu64, file->seed), changed, error))
        return false;
    return !source->sized_by_plan || set_default(plan, "field.shape", size, changed, error);
}

bool scree_plan_rebuild(scree_plan *plan, scree_error *error)
{
    scree_building building = {{&plan->arena, error, scree_link_field, open_source, has_layer}, plan};
    clear(plan);
    if (!bind_top(plan, error) || !set_grid(plan, error))
        return false;

    /* A failure counts only once the file's defaults are in, since a step may have refused a size that will change. */
    const bool built = add_fields(&building);
    bool changed = false;
    if (!take_defaults_from_file(plan, &changed, error))
        return false;
    if (changed)
        return scree_plan_rebuild(plan, error);
    return built && add_view(&building);
}

scree_plan *scree_plan_build(scree_spec *spec, const scree_plan_context *context, scree_error *error)
{
    scree_plan *plan = spec ? calloc(1, sizeof *plan) : NULL;
    if (!plan) {
        scree_spec_free(spec);
        scree_no_memory(error);
        return NULL;
    }
    plan->spec = spec;
    if (context)
        plan->context = *context;
    if (scree_kernels_check(error) && scree_spec_expand(spec, error) && scree_plan_rebuild(plan, error))
        return plan;
    scree_plan_free(plan);
    return NULL;
}

void scree_plan_free(scree_plan *plan)
{
    if (!plan)
        return;
    clear(plan);
    scree_arena_free(&plan->lasting);
    scree_cache_free(plan->fit_cache);
    scree_spec_free(plan->spec);
    free(plan->opened);
    free(plan->fitted);
    free(plan);
}
