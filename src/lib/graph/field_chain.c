/* Builds a field's chain of nodes, a method and then its steps, from its part of the spec. Fields are built when they
 * are first read, so their order in the profile is free. */

#include "graph/build.h"

#include "core/hash.h"
#include "core/spec_path.h"
#include "core/words.h"

#include <math.h>
#include <string.h>

static const char MAIN[] = "field";

static bool bind_method(scree_building *building, const scree_node *node, void *options, scree_field_options *common,
                        scree_spec *resolved)
{
    const scree_binding tables[] = {
        {scree_method_key, common},
        {node->op->table.params, options},
        {scree_field_keys, common},
    };
    if (!scree_bind(node->given, tables, SCREE_COUNT(tables), building->builder.arena, resolved,
                    building->builder.error) ||
        !scree_op_write_name(SCREE_METHOD, node->op, resolved, building->builder.error))
        return false;
    scree_range range =
        common->range.count ? (scree_range){common->range.at[0], common->range.at[1]} : (scree_range){0, 1};
    return scree_range_is_usable(range) ||
           scree_node_refuse(node, &building->builder, "range", "a range is [low, high], with the low end first");
}

static bool add_step(scree_building *building, scree_chain *chain, const scree_spec *step, uint64_t seed,
                     scree_spec *resolved_steps)
{
    scree_error *error = building->builder.error;
    const scree_spec *keys;
    const char *name = scree_step_name(step, &keys);
    if (!name)
        return scree_spec_refuse(step, error,
                                 "a step is one name with its keys inside it, as in `- blur: {radius: 0.01}`");
    const scree_op *op = scree_op_named(SCREE_STEP, name, step, error);
    void *options;
    scree_node *node = op ? scree_node_start(building, op, keys, chain->grid, &chain->last->ports[0], &options) : NULL;
    if (!node)
        return false;

    scree_spec *resolved = NULL;
    if (resolved_steps) {
        resolved = scree_spec_add(resolved_steps, NULL, scree_spec_of(SCREE_MAP));
        resolved = scree_spec_add(resolved, op->name, scree_spec_of(SCREE_MAP));
        if (!resolved)
            return scree_no_memory(error);
    }
    if (!scree_bind(keys, &(scree_binding){op->table.params, options}, 1, building->builder.arena, resolved, error))
        return false;
    node->given = keys ? keys : step;
    node->seed = scree_hash_text(seed, op->name);
    if (!scree_node_finish(building, node))
        return false;
    chain->last = node;
    return true;
}

static bool add_steps(scree_building *building, scree_chain *chain, const scree_spec *steps, scree_spec *resolved)
{
    if (steps && steps->kind != SCREE_LIST)
        return scree_spec_refuse(steps, building->builder.error, "steps must be a list; begin each with `- `");
    scree_spec *list = resolved ? scree_spec_add(resolved, "steps", scree_spec_of(SCREE_LIST)) : NULL;
    if (resolved && !list)
        return scree_no_memory(building->builder.error);
    if (list)
        list->param = scree_param_find(scree_field_keys, "steps");
    uint64_t seed = chain->last->seed;
    for (size_t i = 0; steps && i < steps->count; i++)
        if (!add_step(building, chain, steps->items[i], seed, list))
            return false;
    return true;
}

/* The field's rise is the height of its final range. So where a stated range is narrower than the field's own, the
 * steps before it see steeper slopes. A fitted range is found only after the steps have run, and leaves them alone. */
static void set_range(const scree_plan *plan, scree_chain *chain, scree_reals key)
{
    scree_description *result = &chain->last->ports[0].description;
    if (key.count) {
        double steeper = (result->range.high - result->range.low) / (key.at[1] - key.at[0]);
        for (const scree_port *port = chain->last->input; port; port = port->node->input)
            plan->nodes[port->node->index]->ports[0].description.rise *= steeper;
        result->range = (scree_range){key.at[0], key.at[1]};
    }
    chain->unfitted = key.word == SCREE_RANGE_FIT;
    for (size_t i = 0; chain->unfitted && i < plan->fitted_count; i++)
        if (scree_same_word(plan->fitted[i].name, chain->name)) {
            result->range = plan->fitted[i].range;
            chain->unfitted = false;
        }
}

static bool build_chain(scree_building *building, scree_chain *chain, const scree_spec *given, scree_spec *resolved)
{
    const scree_op *op = scree_op_chosen(SCREE_METHOD, given, building->builder.error);
    void *options;
    scree_field_options common;
    scree_node *node = op ? scree_node_start(building, op, given, chain->grid, NULL, &options) : NULL;
    if (!node || !bind_method(building, node, options, &common, resolved))
        return false;

    uint64_t seed = building->plan->options.seed.bits;
    if (!common.seed.automatic)
        seed = common.seed.bits;
    else if (chain->name != MAIN)
        seed = scree_hash_text(scree_hash(0, seed), chain->name);
    node->seed = seed;
    if (!scree_node_finish(building, node))
        return false;
    if (!isnan(common.rise))
        node->ports[0].description.rise = common.rise;
    chain->last = node;
    if (!add_steps(building, chain, common.steps, resolved))
        return false;
    set_range(building->plan, chain, common.range);
    chain->finished = true;
    return true;
}

static scree_chain *find_chain(const scree_plan *plan, const char *name, scree_grid grid)
{
    for (size_t i = 0; i < plan->chain_count; i++) {
        scree_chain *chain = plan->chains[i];
        if (scree_same_word(chain->name, name) && chain->grid.width == grid.width && chain->grid.lead == grid.lead)
            return chain;
    }
    return NULL;
}

static void unknown_field(const scree_plan *plan, const char *name, const scree_spec *where, scree_error *error)
{
    scree_buffer names = {0};
    scree_word_add(&names, MAIN);
    for (size_t i = 0; plan->options.layers && i < plan->options.layers->count; i++)
        scree_word_add(&names, plan->options.layers->items[i]->key);
    scree_spec_unknown(where, "layer", name, names.data, error);
    scree_buffer_free(&names);
}

static scree_chain *add_chain(scree_building *building, const char *name, scree_grid grid, const scree_spec *where)
{
    scree_plan *plan = building->plan;
    scree_error *error = building->builder.error;
    bool is_main = scree_same_word(name, MAIN);
    const scree_spec *given = is_main ? plan->options.field : scree_spec_get(plan->options.layers, name);
    if (!is_main && !given) {
        unknown_field(plan, name, where, error);
        return NULL;
    }
    scree_chain *chain = scree_arena_new(&plan->arena, 1, sizeof *chain);
    if (!chain || !scree_array_grow(&plan->chains, plan->chain_count, sizeof(scree_chain *))) {
        scree_no_memory(error);
        return NULL;
    }
    *chain = (scree_chain){.name = is_main ? MAIN : given->key, .grid = grid};
    plan->chains[plan->chain_count++] = chain;
    scree_spec *resolved = scree_spec_get(is_main ? plan->resolved : scree_spec_get(plan->resolved, "layers"), name);
    if (resolved->count) /* the same field on another grid has spelled out its keys already */
        resolved = NULL;
    return build_chain(building, chain, given, resolved) ? chain : NULL;
}

static void unknown_product(const scree_chain *chain, const char *product, const scree_spec *where, scree_error *error)
{
    scree_buffer known = {0};
    for (const scree_port *port = &chain->last->ports[0]; port; port = port->node->input)
        for (int i = 1; i < port->node->port_count; i++)
            if (port->node->ports[i].type == SCREE_SAMPLES_PORT)
                scree_word_add(&known, port->node->ports[i].name);
    if (scree_word_find(chain->last->ports[0].description.lost.text, product) >= 0)
        scree_spec_refuse(where, error, "\"%s\" comes from a file that does not hold its by-product \"%.40s\"",
                          chain->name, product);
    else if (known.size)
        scree_spec_unknown(where, "by-product", product, known.data, error);
    else
        scree_spec_refuse(where, error, "no step of \"%s\" makes a by-product such as \"%.40s\"", chain->name, product);
    scree_buffer_free(&known);
}

/* The field's result, or a by-product. While a field is being built, its later steps may read only its by-products. */
static const scree_port *port_of(const scree_chain *chain, const char *product, const scree_spec *where,
                                 scree_error *error)
{
    if (!product && !chain->finished) {
        scree_spec_refuse(where, error, "\"%s\" would depend on itself; fields cannot form a cycle", chain->name);
        return NULL;
    }
    if (!product)
        return &chain->last->ports[0];
    const scree_port *found = scree_port_product(&chain->last->ports[0], product);
    if (!found)
        unknown_product(chain, product, where, error);
    return found;
}

/* "low:flow" gives "low", and "flow" as `product`, which is NULL if there is no colon. */
static scree_short_text split_name(const char *name, const char **product)
{
    const char *colon = strchr(name, ':');
    *product = colon ? colon + 1 : NULL;
    return scree_short_printf("%.*s", (int)scree_min((int64_t)strcspn(name, ":"), sizeof(scree_short_text)), name);
}

const scree_port *scree_plan_port(const scree_plan *plan, const char *name, const scree_spec *where, scree_error *error)
{
    const char *product;
    scree_short_text field = split_name(name, &product);
    const scree_chain *chain = find_chain(plan, field.text, plan->grid);
    if (!chain)
        unknown_field(plan, field.text, where, error);
    return chain ? port_of(chain, product, where, error) : NULL;
}

static scree_grid shifted(scree_grid base, scree_grid grid, scree_shift shift)
{
    if (shift.width) {
        double scale = (double)shift.width / (double)base.width;
        grid.width = shift.width;
        grid.height = scree_max(1, llround((double)base.height * scale));
        grid.depth = base.depth > 1 ? scree_max(2, llround((double)base.depth * scale)) : 1;
    }
    grid.lead += shift.lead;
    return grid;
}

const scree_port *scree_link_field(scree_builder *builder, scree_node *node, const char *key, const char *name,
                                   scree_shift shift)
{
    scree_building *building = (scree_building *)builder;
    const scree_plan *plan = building->plan;
    const scree_spec *where = node ? scree_node_key(node, key) : NULL;
    const char *product;
    scree_short_text field = split_name(name, &product);
    scree_grid grid = shifted(plan->grid, node ? node->grid : plan->grid, shift);

    const scree_chain *chain = find_chain(plan, field.text, grid);
    if (!chain)
        chain = add_chain(building, field.text, grid, where);
    const scree_port *port = chain ? port_of(chain, product, where, builder->error) : NULL;
    return port && (!node || scree_node_link(building, node, port)) ? port : NULL;
}
